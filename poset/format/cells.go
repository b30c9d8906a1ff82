package format

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A cellScanner reads the cells of a table. It is laxer than encoding/csv: it
// knows comments, runs of blanks, R's quoting, and names such as (0, 1).
type cellScanner struct {
	rest       string
	line       int
	separator  byte
	sawComment bool
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// skipLine passes a line that is empty, a comment or a rule.
func (s *cellScanner) skipLine() (bool, error) {
	if c := s.rest[0]; isDigit(c) || 'a' <= c|' ' && c|' ' <= 'z' {
		return false, nil
	}
	line, rest, _ := strings.Cut(s.rest, "\n")
	line = strings.TrimSpace(line)
	if len(line) > 1 && line[0] == '#' && (isDigit(line[1]) || isSheetError(line)) {
		return false, s.commentOrName(line)
	}
	if line != "" && !isComment(line) && !isRule(line) {
		return false, nil
	}
	s.rest, s.sawComment = rest, s.sawComment || isComment(line)
	s.line++
	return true, nil
}

func isSheetError(cell string) bool {
	return !all([]string{"#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!"},
		func(code string) bool { return !strings.HasPrefix(cell, code) })
}

func (s *cellScanner) commentOrName(text string) error {
	text, _, _ = strings.Cut(text, "\n")
	return damaged(s.line, `%s may be a comment or a name; put a space after the # of a comment, and a name in "quotes"`, excerpt(text))
}

// skipBlanks passes blanks, but not a tab that separates cells.
func (s *cellScanner) skipBlanks() {
	for s.rest != "" {
		c := s.rest[0]
		if c == ' ' || c == '\t' && s.separator != '\t' {
			s.rest = s.rest[1:]
		} else if size := wideSpace(s.rest); size > 0 {
			s.rest = s.rest[size:]
		} else {
			return
		}
	}
}

// wideSpace returns the length of a no-break space or the like at the start of s.
func wideSpace(s string) int {
	if s[0] < utf8.RuneSelf {
		return 0
	}
	if r, size := utf8.DecodeRuneInString(s); unicode.IsSpace(r) || r == '\u200b' {
		return size
	}
	return 0
}

// cell reads one cell, and stops before the separator, comment or line end.
func (s *cellScanner) cell() (text string, quoted bool, err error) {
	if s.skipBlanks(); s.rest == "" || startsComment(s.rest) {
		return "", false, nil
	}
	switch s.rest[0] {
	case '#':
		return "", false, s.commentOrName(s.rest)
	case '"':
		text, length := unquoteCell(s.rest)
		if length < 0 {
			return "", false, damaged(s.line, "a quotation mark opens %s and none closes it", excerpt(s.rest))
		}
		s.line += strings.Count(s.rest[:length], "\n")
		s.rest = s.rest[length:]
		spaced := s.separator == ' ' && s.rest != "" && (isBlank(s.rest[0]) || wideSpace(s.rest) > 0)
		if s.skipBlanks(); !spaced && s.rest != "" && s.rest[0] != s.separator && s.rest[0] != '\n' && s.rest[0] != '#' {
			return "", false, damaged(s.line, `text follows the closing quotation mark of %s; write a mark inside a name as ""`, excerpt(text))
		}
		return text, true, nil
	}
	end, err := s.endOfBareCell()
	text, s.rest = s.rest[:end], s.rest[end:]
	if s.separator != ' ' {
		text = strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' })
	}
	return text, false, err
}

func (s *cellScanner) endOfBareCell() (int, error) {
	rest := s.rest
	for end := bracketed(rest); end < len(rest); end++ {
		switch c := rest[end]; {
		case c == s.separator || c == '\n':
			return end, nil
		case c > '#' && c < utf8.RuneSelf:
		case s.separator == ' ' && (c == '\t' || wideSpace(rest[end:]) > 0):
			return end, nil
		case c == '#' && isBlank(rest[end-1]) && startsComment(rest[end:]):
			return end, nil
		case c == '#' && isBlank(rest[end-1]) && !isDigit(rest[end+1]):
			return end, s.commentOrName(rest[end:])
		}
	}
	return len(rest), nil
}

func startsComment(s string) bool {
	return s[0] == '#' && (len(s) == 1 || isBlank(s[1]) || s[1] == '\n' || s[1] == '#')
}

// advance moves to the next cell, and reports whether it is in the same row.
func (s *cellScanner) advance() bool {
	if s.skipBlanks(); s.rest == "" {
		return false
	}
	if s.rest[0] == '\n' || s.rest[0] == '#' && startsComment(s.rest) {
		_, s.rest, _ = strings.Cut(s.rest, "\n")
		s.line++
		return false
	}
	if s.separator != ' ' && s.rest[0] == s.separator {
		s.rest = s.rest[1:]
	}
	return true
}

// unquoteCell reads the quoted text at the start of s, and returns its length in
// s, or -1 if it has no end. An inner mark is "" as in CSV, or \" as in R.
func unquoteCell(s string) (text string, length int) {
	for _, inner := range []string{`""`, `\"`} {
		end := 1
		for end < len(s) && (s[end] != '"' || strings.HasPrefix(s[end:], inner)) {
			if end++; s[end-1] == inner[0] && strings.HasPrefix(s[end-1:], inner) {
				end++
			}
		}
		if end >= len(s) {
			break
		}
		text, length = strings.ReplaceAll(s[1:end], inner, `"`), end+1
		if !strings.Contains(s[:length], `\"`) || length == len(s) || strings.IndexByte(" \t\n,;|", s[length]) >= 0 {
			break
		}
	}
	if length == 0 {
		return "", -1
	}
	return text, length
}

// bracketed returns the length of the bracket at the start of s, or 0 if there is
// none that closes soon on the same line.
func bracketed(s string) int {
	const longest = 4096
	depth := 0
	for i := range min(len(s), longest) {
		switch s[i] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			if depth--; depth == 0 {
				return i + 1
			}
		}
		if depth <= 0 || s[i] == '\n' {
			break
		}
	}
	return 0
}
