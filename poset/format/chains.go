package format

import "strings"

// signs is the separator of a text such as "a < b < c, d -> b".
const signs = '<'

// findSign returns the place of the first order sign outside quotes and brackets,
// or -1, and whether the lower element is on its left.
func findSign(s string) (start, end int, rising bool) {
	for i := 0; i < len(s); i++ {
		if _, length := unquoteIfQuoted(s[i:]); length > 0 {
			i += length - 1
		} else if length := bracketed(s[i:]); length > 0 {
			i += length - 1
		} else if strings.IndexByte("<>-=\xe2", s[i]) >= 0 {
			for _, sign := range []string{"<-", "←", ">=", ">", "≥"} {
				negative := sign == "<-" && i+2 < len(s) && isDigit(s[i+2])
				if strings.HasPrefix(s[i:], sign) && !negative {
					return i, i + len(sign), false
				}
			}
			for _, sign := range []string{"-->", "->", "=>", "→", "<=", "<", "≤", "≺", "⋖"} {
				if strings.HasPrefix(s[i:], sign) {
					return i, i + len(sign), true
				}
			}
		}
	}
	return -1, -1, false
}

func unquoteIfQuoted(s string) (text string, length int) {
	if s == "" || s[0] != '"' {
		return "", -1
	}
	return unquoteCell(s)
}

// isChain reports whether each clause of an outlined line has a sign between two
// names. So "a<b, b<c" is a chain, and "a<b,c" is a pair with a sign in a name.
func isChain(line string) bool {
	clauses := strings.FieldsFunc(line, func(r rune) bool { return r == ',' || r == ';' })
	return len(clauses) > 0 && all(clauses, func(clause string) bool {
		clause = strings.TrimSpace(clause)
		start, end, _ := findSign(clause)
		if start <= 0 || end == len(clause) {
			return false
		}
		// Beside a sign without blanks, a blank divides the line instead: "a<b c".
		tight := !isBlank(clause[start-1]) && !isBlank(clause[end])
		return !tight || all(strings.Fields(clause), func(word string) bool {
			start, _, _ := findSign(word)
			return start > 0
		})
	})
}

// cutChains returns a table with a row for each relation and each lone element.
func cutChains(source string) (*table, error) {
	t := newTable(source, signs)
	for number, line := range contentLines(source) {
		line, _, _ = strings.Cut(line, " # ")
		if err := t.addChains(number, strings.TrimRight(line, ",; \t")); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (t *table) addChains(number int, line string) error {
	left, rising := "", false
	for rest := line; ; {
		start, end, next := findSign(rest)
		between := rest
		if start >= 0 {
			between = rest[:start]
		}
		names := namesBetweenSigns(between, left != "" && start >= 0)
		if len(names) == 0 {
			return damaged(number, `cannot tell the names in %s; write a < b, with a comma between chains and odd names in "quotes"`, excerpt(line))
		}
		if left != "" || start < 0 {
			first, lower, upper := len(t.cells), left, names[0]
			if !rising {
				lower, upper = upper, lower
			}
			t.add(lower)
			if t.add(upper); left == "" {
				t.cells = t.cells[:first+1]
			}
			if err := t.endRow(number, first); err != nil {
				return err
			}
		}
		if start < 0 {
			return nil
		}
		left, rising, rest = names[len(names)-1], next, rest[end:]
	}
}

// namesBetweenSigns returns one name, or two if a chain ends here and the next
// begins, which needs a sign on both sides. It returns nil if that is unclear.
func namesBetweenSigns(text string, inner bool) []string {
	trimmed := strings.TrimSpace(text)
	names, shape := []string{trimmed}, outline(trimmed)
	if strings.ContainsAny(shape, ",;") {
		names = splitOutside(trimmed, ",;")
	} else if inner && (trimmed == text || strings.Contains(shape, "  ")) {
		names = splitOutside(trimmed, " \t")
	} else if words := splitOutside(trimmed, " \t"); inner && len(words) == 2 && isNatural(words[0]) {
		names = words
	}
	if len(names) > 2 || len(names) == 2 && !inner {
		return nil
	}
	for i, name := range names {
		if unquoted, length := unquoteIfQuoted(name); length == len(name) {
			names[i] = unquoted
		}
		if names[i] == "" {
			return nil
		}
	}
	return names
}

// splitOutside cuts s at separators outside quotes and brackets, into trimmed
// parts that are not empty.
func splitOutside(s, separators string) (parts []string) {
	for start, i := 0, 0; i <= len(s); i++ {
		if i == len(s) || strings.IndexByte(separators, s[i]) >= 0 {
			if part := strings.TrimSpace(s[start:i]); part != "" {
				parts = append(parts, part)
			}
			start = i + 1
		} else {
			_, quoted := unquoteIfQuoted(s[i:])
			i += max(quoted, bracketed(s[i:]), 1) - 1
		}
	}
	return parts
}
