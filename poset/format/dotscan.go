package format

import (
	"strings"
	"unicode/utf8"
)

// A dotScanner yields the tokens of https://graphviz.org/doc/info/lang.html.
type dotScanner struct {
	source string
	at     int // the end of the token
	start  int
	token  string // an ID's text, or else the punctuation; "" at the end
	isID   bool
	quoted bool // an ID in quotes or angle brackets, which is no keyword
	err    error
}

func isDOT(source string) bool {
	s := dotScanner{source: source}
	s.next()
	s.keyword("strict")
	if !s.keyword("digraph") && !s.keyword("graph") {
		return false
	}
	if s.isID {
		s.next()
	}
	return s.is("{")
}

func (s *dotScanner) is(punctuation string) bool { return !s.isID && s.token == punctuation }

// take passes the token if it is the given punctuation.
func (s *dotScanner) take(punctuation string) bool {
	found := s.is(punctuation)
	if found {
		s.next()
	}
	return found
}

// keyword passes the token if it is the given keyword.
func (s *dotScanner) keyword(word string) bool {
	found := s.isID && !s.quoted && strings.EqualFold(s.token, word)
	if found {
		s.next()
	}
	return found
}

// fail keeps the first error, and moves to the end so that every loop stops.
func (s *dotScanner) fail(err error) {
	if s.err == nil {
		s.err = err
	}
	s.at, s.token, s.isID = len(s.source), "", false
}

func (s *dotScanner) expected(what string) {
	if s.err != nil {
		return
	}
	if s.start == len(s.source) {
		s.fail(damaged(lineAt(s.source, len(strings.TrimSpace(s.source))), "the DOT text ends where %s should follow", what))
	} else {
		s.fail(damaged(lineAt(s.source, s.start), "expected %s at %s", what, excerpt(s.source[s.start:])))
	}
}

// identifier returns the token, which must be an ID, and passes it.
func (s *dotScanner) identifier() string {
	text := s.token
	if !s.isID {
		s.expected("a name")
	}
	s.next()
	return text
}

func (s *dotScanner) skipSpace() {
	for s.at < len(s.source) {
		switch rest := s.source[s.at:]; {
		case isBlank(rest[0]) || rest[0] == '\n':
			s.at++
		case wideSpace(rest) > 0:
			s.at += wideSpace(rest)
		case rest[0] == '#' || strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			s.at += len(comment)
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
			s.at += strings.Index(rest[2:], "*/") + len("/**/")
		default:
			return
		}
	}
}

func (s *dotScanner) next() {
	s.skipSpace()
	rest := s.source[s.at:]
	s.start, s.isID, s.quoted = s.at, false, false
	length := min(len(rest), 1)
	switch {
	case rest == "":
	case strings.HasPrefix(rest, "->"), strings.HasPrefix(rest, "--"):
		length = 2
	case rest[0] == '"':
		s.quotedID()
		return
	case rest[0] == '<':
		s.htmlID()
		return
	case isDigit(rest[0]) || rest[0] == '-' || rest[0] == '.':
		for length < len(rest) && (isDigit(rest[length]) || rest[length] == '.') {
			length++
		}
		if s.isID = true; length < len(rest) && isIDByte(rest[length]) || rest[:length] == "-" || rest[:length] == "." {
			s.expected(`"quotes" around the name`)
			return
		}
	case isIDByte(rest[0]):
		for length < len(rest) && isIDByte(rest[length]) && wideSpace(rest[length:]) == 0 {
			length++
		}
		if s.isID = true; length+1 < len(rest) && (rest[length] == '-' || rest[length] == '.') && isDigit(rest[length+1]) {
			s.expected(`"quotes" around the name`) // Graphviz would see two nodes in a-1
			return
		}
	}
	s.token, s.at = rest[:length], s.at+length
}

func isIDByte(c byte) bool {
	return c == '_' || isDigit(c) || 'a' <= c|' ' && c|' ' <= 'z' || c >= utf8.RuneSelf
}

// quotedID reads strings joined by +. Only \" and a \ before a line end are escapes.
func (s *dotScanner) quotedID() {
	var text []byte
	for more := true; more; {
		for s.at++; s.at < len(s.source) && s.source[s.at] != '"'; s.at++ {
			switch s.source[s.at:min(s.at+2, len(s.source))] {
			case `\"`:
				text, s.at = append(text, '"'), s.at+1
			case `\\`:
				text, s.at = append(text, `\\`...), s.at+1
			case "\\\n":
				s.at++
			default:
				text = append(text, s.source[s.at])
			}
		}
		if s.at == len(s.source) {
			s.expected("a quotation mark to close the name")
			return
		}
		s.at++
		s.skipSpace()
		if more = strings.HasPrefix(s.source[s.at:], "+"); more {
			s.at++
			if s.skipSpace(); !strings.HasPrefix(s.source[s.at:], `"`) {
				s.expected("a string after the +")
				return
			}
		}
	}
	s.token, s.isID, s.quoted = string(text), true, true
}

func (s *dotScanner) htmlID() {
	for depth := 0; s.at < len(s.source); {
		if s.at++; s.source[s.at-1] == '<' {
			depth++
		} else if s.source[s.at-1] == '>' {
			if depth--; depth == 0 {
				s.token, s.isID, s.quoted = s.source[s.start+1:s.at-1], true, true
				return
			}
		}
	}
	s.expected("a > to close the name")
}
