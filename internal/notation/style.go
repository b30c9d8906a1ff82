package notation

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// listSeparators stand between whole letters, however long those are.
const listSeparators = ",;*·"

// newParser strips what surrounds a word and settles how its letters are read.
func newParser(text string) (*parser, error) {
	p := &parser{text: norm.NFC.String(text)}
	p.end = len(p.text)
	if p.unwrap("<identity", ">") {
		p.at = p.end
	}
	p.unwrap("word:", "")
	_ = p.unwrap("", "_w") || p.unwrap("", "_p")
	if body := p.rest(); strings.Count(body, `"`)+strings.Count(body, "'") == 2 {
		_ = p.unwrap(`"`, `"`) || p.unwrap("'", "'")
	}
	_ = p.unwrap("“", "”") || p.unwrap("$", "$")
	p.spelling.bracketed = p.unwrap("[", "]")
	p.unwrap("", "")
	body := p.rest()
	if at := max(strings.Index(body, "..."), strings.Index(body, "…")); at >= 0 {
		return nil, p.errorAt(p.at+at, "the dots show that the word was cut short; give all of it (in Sage, print list(w))")
	}
	return p, p.chooseKind(body)
}

// unwrap drops white space, and then a prefix and a suffix if both are there.
func (p *parser) unwrap(prefix, suffix string) bool {
	p.skipSpace()
	p.end = p.at + len(strings.TrimRightFunc(p.rest(), unicode.IsSpace))
	inner, hasPrefix := strings.CutPrefix(p.rest(), prefix)
	if !hasPrefix || !strings.HasSuffix(inner, suffix) {
		return false
	}
	p.at, p.end = p.at+len(prefix), p.end-len(suffix)
	return true
}

func (p *parser) chooseKind(body string) error {
	s := &p.spelling
	s.separator = firstSeparator(body)
	listed := s.bracketed || strings.ContainsAny(body, listSeparators)
	letter := strings.IndexFunc(body, isLetter)
	switch {
	case !listed && s.separator == "" && !strings.Contains(body, "_"):
		return p.refuseLoneGenerator(body)
	case letter < 0 || isDigit(firstAlphanumeric(body)):
		s.kind = numbers
	case listed:
		s.kind = names
	case strings.Contains(body, "_"):
		s.kind, p.subscripts = names, true
	case hasIndexedLetter(body):
		s.kind = names
	case !strings.Contains(body, "^"):
		if err := p.refusePhrase(body); err != nil {
			return err
		}
	}
	if s.bracketed {
		s.separator = cmp.Or(s.separator, ", ")
	}
	return nil
}

// firstSeparator returns the first list separator with the space after it, or
// else a space if there is one.
func firstSeparator(body string) string {
	at := strings.IndexAny(body, listSeparators)
	if at < 0 {
		if strings.ContainsFunc(body, unicode.IsSpace) {
			return " "
		}
		return ""
	}
	_, size := utf8.DecodeRuneInString(body[at:])
	if strings.HasPrefix(body[at+size:], " ") {
		size++
	}
	return body[at : at+size]
}

func firstAlphanumeric(body string) rune {
	r, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(body, func(r rune) bool { return !isLetter(r) && !isDigit(r) }))
	return r
}

// hasIndexedLetter reports whether a digit follows a letter, as in x1.
func hasIndexedLetter(body string) bool {
	previous := ' '
	for _, r := range body {
		if isDigit(r) && isLetter(previous) {
			return true
		}
		previous = r
	}
	return false
}

// refuseLoneGenerator refuses m1^2, which GAP means as a power of m1.
func (p *parser) refuseLoneGenerator(body string) error {
	base, exponent, _ := strings.Cut(body, "^")
	if index := strings.TrimLeftFunc(base, isLetter); index != base && allDigits(index) && allDigits(exponent) {
		return p.errorAt(p.at, "%s may be one letter or several; write [%s] for one, or leave out the exponent", shorten(base), shorten(body))
	}
	return nil
}

// refusePhrase refuses text such as a title, whose parts could be letters or runs of them.
func (p *parser) refusePhrase(body string) error {
	previous := ' '
	for at, r := range body {
		if isLetter(r) && isLetter(previous) {
			return p.errorAt(p.at+at, "with spaces, each part must be one letter; leave the spaces out, or put commas between longer names")
		}
		previous = r
	}
	return nil
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func allDigits(s string) bool { return s != "" && strings.TrimLeftFunc(s, isDigit) == "" }

// isLetter reports whether r can be a letter, and is no digit.
func isLetter(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|' ' && r|' ' <= 'z'
	}
	return r != utf8.RuneError && unicode.In(r, unicode.Letter, unicode.So)
}
