package format

import (
	"strconv"
	"strings"
	"unicode/utf16"
)

// A value is a piece of JSON, or of the wider notation in which Python and Sage
// print lists, tuples, sets and dictionaries.
type value struct {
	text   string  // a string's content, or else the value as it was written
	items  []value // of a dictionary: key, value, key, value and so on
	offset int32
	kind   kind
}

type kind byte

const (
	atom kind = iota // a number, True, or a name such as s1*s2
	quotedString
	list // in any brackets
	dictionary
)

func (v value) isScalar() bool { return v.kind == atom || v.kind == quotedString }

// name spells a value as the name of an element, whatever its spacing was.
func (v value) name() string {
	if v.kind != list {
		return v.text
	}
	names := make([]string, len(v.items))
	for i, item := range v.items {
		if names[i] = item.name(); item.kind == quotedString {
			names[i] = "'" + strings.ReplaceAll(item.text, "'", `\'`) + "'"
		}
	}
	return v.text[:1] + strings.Join(names, ", ") + v.text[len(v.text)-1:]
}

// field returns the value of the first of the keys that a dictionary has.
func (v value) field(keys ...string) (value, bool) {
	for _, key := range keys {
		for i := 0; v.kind == dictionary && i < len(v.items); i += 2 {
			if v.items[i].text == key {
				return v.items[i+1], true
			}
		}
	}
	return value{}, false
}

// isLiteral tells a literal from a table whose names are in brackets, such as
// "(0, 0) (0, 1)": there, more follows on the line where the first bracket closes.
func isLiteral(source string) bool {
	body := skipCall(skipComments(source))
	if body == "" || strings.IndexByte("([{", body[0]) < 0 || isBracketedMatrix(source) {
		return false
	}
	if strings.HasPrefix(strings.TrimLeft(body, "([{ "), `"`) || strings.HasPrefix(body, "[['") {
		return true // its strings may hold brackets
	}
	length := bracketed(body)
	rest, _, _ := strings.Cut(body[length:], "\n")
	return length == 0 || strings.Trim(rest, ",;) \t") == "" || strings.HasPrefix(strings.TrimSpace(rest), "#")
}

// skipCall drops the name from a call around a literal, such as array([...]).
func skipCall(s string) string {
	for _, name := range []string{"array", "matrix", "Poset", "DiGraph", "OutEdgeView"} {
		if rest, found := strings.CutPrefix(s, name); found && strings.HasPrefix(rest, "(") {
			return rest
		}
	}
	return s
}

type literalParser struct {
	source string
	at     int
	values int
	stack  []value // the items of the brackets that are open
}

// parseLiteral returns the one value of a text, or a list if it has several.
func parseLiteral(source string) (value, error) {
	p := literalParser{source: source, at: len(source) - len(skipCall(skipComments(source)))}
	whole := value{kind: list, text: "[]"}
	for p.skipSpace(); p.at < len(source); p.skipSpace() {
		v, err := p.value(0)
		if err != nil {
			return value{}, err
		}
		whole.items = appendDoubling(whole.items, v)
		if p.skipSpace(); !p.take(',') {
			p.take(';')
		}
	}
	if len(whole.items) == 1 {
		whole = whole.items[0]
	}
	for whole.kind == list && whole.text[0] == '(' && len(whole.items) == 1 { // the brackets of a call
		whole = whole.items[0]
	}
	return whole, nil
}

func (p *literalParser) skipSpace() {
	for p.at < len(p.source) {
		switch p.source[p.at] {
		case ' ', '\t', '\n':
			p.at++
		case '#':
			comment, _, _ := strings.Cut(p.source[p.at:], "\n")
			p.at += len(comment)
		default:
			return
		}
	}
}

func (p *literalParser) take(c byte) bool {
	found := p.at < len(p.source) && p.source[p.at] == c
	if found {
		p.at++
	}
	return found
}

func (p *literalParser) expected(what string) error {
	if p.at == len(p.source) {
		return damaged(lineAt(p.source, len(strings.TrimSpace(p.source))), "the input ends where %s should follow", what)
	}
	return damaged(lineAt(p.source, p.at), "expected %s at %s", what, excerpt(p.source[p.at:]))
}

func (p *literalParser) value(depth int) (value, error) {
	if p.values++; p.values > maxCells {
		return value{}, checkCells(p.values)
	}
	if p.skipSpace(); p.at == len(p.source) {
		return value{}, p.expected("a value")
	}
	switch c := p.source[p.at]; c {
	case '(', '[', '{':
		return p.bracket(depth+1, ")]}"[strings.IndexByte("([{", c)])
	case '"', '\'':
		return p.quoted(c)
	}
	start := p.at
	for p.at < len(p.source) && strings.IndexByte(",:)]}\n\"#", p.source[p.at]) < 0 {
		p.at += max(bracketed(p.source[p.at:]), 1)
	}
	text := strings.TrimSpace(p.source[start:p.at])
	if text == "" || text == "..." {
		p.at = start
		return value{}, p.expected("a value")
	}
	return value{text: text, offset: int32(start)}, nil
}

func (p *literalParser) bracket(depth int, closer byte) (value, error) {
	if err := checkNesting(depth, p.source, p.at); err != nil {
		return value{}, err
	}
	v, base := value{kind: list, offset: int32(p.at)}, len(p.stack)
	p.at++
	for p.skipSpace(); !p.take(closer); p.skipSpace() {
		item, err := p.value(depth)
		if err != nil {
			return value{}, err
		}
		p.stack = appendDoubling(p.stack, item)
		p.skipSpace()
		if closer == '}' && len(p.stack) == base+1 && strings.HasPrefix(p.source[p.at:], ":") {
			v.kind = dictionary
		}
		if isKey := v.kind == dictionary && (len(p.stack)-base)%2 == 1; isKey {
			if !p.take(':') {
				return value{}, p.expected("a colon")
			}
		} else if !p.take(',') && (p.at == len(p.source) || p.source[p.at] != closer) {
			return value{}, p.expected("a comma or " + string(closer))
		}
	}
	if v.kind == dictionary && (len(p.stack)-base)%2 == 1 {
		p.at--
		return value{}, p.expected("a value")
	}
	v.text, v.items = p.source[v.offset:p.at], append([]value(nil), p.stack[base:]...)
	p.stack = p.stack[:base]
	return v, nil
}

func (p *literalParser) quoted(mark byte) (value, error) {
	start := p.at
	for p.at++; p.at < len(p.source) && p.source[p.at] != mark && p.source[p.at] != '\n'; p.at++ {
		if p.source[p.at] == '\\' && p.at+1 < len(p.source) {
			p.at++
		}
	}
	if !p.take(mark) {
		return value{}, p.expected("a closing quotation mark")
	}
	return value{kind: quotedString, text: unescape(p.source[start+1 : p.at-1]), offset: int32(start)}, nil
}

// unescape resolves the escapes of JSON and Python, and keeps unknown ones.
func unescape(s string) string {
	if !strings.Contains(s, `\`) {
		return s
	}
	var units []uint16 // JSON spells a rare character as two of these
	for s != "" {
		r, _, rest, err := strconv.UnquoteChar(s, 0)
		if unit, hexErr := strconv.ParseUint(s[min(2, len(s)):min(6, len(s))], 16, 16); strings.HasPrefix(s, `\u`) && len(s) >= 6 && hexErr == nil {
			units, s = append(units, uint16(unit)), s[6:]
			continue
		} else if err != nil && len(s) > 1 && strings.IndexByte(`"'/`, s[1]) >= 0 {
			r, rest = rune(s[1]), s[2:]
		} else if err != nil {
			r, rest = rune(s[0]), s[1:]
		}
		units, s = utf16.AppendRune(units, r), rest
	}
	return string(utf16.Decode(units))
}
