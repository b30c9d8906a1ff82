package format

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A role is what the title of a column says about the elements in it.
type role byte

const (
	unknownRole   role = iota
	lowerRole          // "from"
	upperRole          // "to"
	subjectRole        // "task": the other column is relative to this one
	neededRole         // "depends on": below the subject
	followingRole      // "successor": above the subject
	neutralRole        // "V1": a title that gives no direction
)

func roleOf(title string) role {
	const longest = 40
	if len(title) > longest {
		return unknownRole
	}
	word := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, title)
	if len(word) > len("node") {
		for _, noun := range []string{"id", "name", "node", "element", "task", "vertex"} {
			if stem := strings.TrimSuffix(word, noun); stem != "" {
				word = stem
			}
		}
	}
	switch word {
	case "from", "source", "src", "tail", "lower", "below", "before", "smaller", "less", "lesser", "earlier", "low",
		"origin", "von", "vorher", "quelle", "de", "avant", "desde", "origen", "antes":
		return lowerRole
	case "to", "target", "dst", "dest", "destination", "head", "upper", "above", "after", "larger", "greater", "bigger",
		"later", "high", "higher", "nach", "nachher", "ziel", "à", "vers", "après", "hasta", "destino", "después":
		return upperRole
	case "task", "node", "element", "item", "name", "id", "activity", "job", "course", "step", "vertex", "package",
		"vorgang", "aufgabe":
		return subjectRole
	case "predecessor", "predecessors", "pred", "prerequisite", "prerequisites", "prereq", "dependson", "depends",
		"dependency", "dependencies", "requires", "needs", "follows", "comesafter", "blockedby", "previous", "lowercover", "vorgänger":
		return neededRole
	case "successor", "successors", "succ", "next", "precedes", "comesbefore", "blocks", "dependent", "coveredby", "uppercover", "nachfolger":
		return followingRole
	case "parent", "child", "left", "right", "winner", "loser", "better", "worse":
		return neutralRole
	case "v", "x", "var", "col", "column":
		if strings.ContainsAny(title, "12") {
			return neutralRole
		}
	}
	return unknownRole
}

// A header says which columns hold the two ends of each pair.
type header struct {
	lower, upper int
	directed     bool // the titles say which is which
	// In a list of tasks with their predecessors or successors, the columns that may
	// name the task. One of them is lower or upper.
	subjects []int
}

// shifted returns the header of columns that stand further right.
func (h header) shifted(by int) header {
	h.lower, h.upper = h.lower+by, h.upper+by
	for i := range h.subjects {
		h.subjects[i] += by
	}
	return h
}

// recognise finds the two columns in a row of titles.
func recognise(titles []string) (h header, ok bool) {
	var lowers, uppers, subjects, neutrals []int
	relative := false
	for i, title := range titles {
		switch r := roleOf(title); r {
		case lowerRole, neededRole:
			lowers, relative = append(lowers, i), relative || r == neededRole
		case upperRole, followingRole:
			uppers, relative = append(uppers, i), relative || r == followingRole
		case subjectRole:
			subjects, neutrals = append(subjects, i), append(neutrals, i)
		case neutralRole:
			neutrals = append(neutrals, i)
		case unknownRole:
		}
	}
	switch {
	case len(lowers) == 1 && len(uppers) == 1:
		return header{lower: lowers[0], upper: uppers[0], directed: true}, true
	case len(lowers)+len(uppers) == 1 && len(subjects) > 0 && relative && len(lowers) == 1:
		return header{lowers[0], subjects[0], true, subjects}, true
	case len(lowers)+len(uppers) == 1 && len(subjects) > 0 && relative:
		return header{subjects[0], uppers[0], true, subjects}, true
	case len(neutrals) == 2 && len(titles) == 2:
		return header{lower: 0, upper: 1}, true
	}
	return header{}, false
}

// findHeader looks for a known header among the first rows, and returns its row.
func (t *table) findHeader() (at int, h header, ok bool) {
	if t.separator == signs {
		return 0, header{}, false
	}
	for at, r := range t.rows[:min(len(t.rows), mostTitles+1)] {
		titles, body := t.texts(r), t.rows[at+1:]
		// R's write.table has no title above its row numbers; write.csv has a blank one.
		shift, skip := 0, 0
		if len(body) > 0 && body[0].width() == r.width()+1 && r.width() > 1 && t.numbersRows(body) {
			shift = 1
		} else if titles[0] == "" {
			skip = 1
		}
		h, ok = recognise(titles[skip:])
		if !ok && len(titles[skip:]) == 2 && (skip > 0 && len(body) > 0 || shift > 0 && len(body) > 2 && t.standsApart(r, body)) {
			h, ok = header{lower: 0, upper: 1}, true
		}
		sentence := t.separator == ' ' && len(body) > 0 && r.width() > body[0].width() && r.width() > 2
		if ok && !sentence {
			return at, t.chooseSubject(body, h.shifted(shift+skip)), true
		}
		fitsTheData := r.width() == 2 || r.width() > 2 && r.width() == t.rows[len(t.rows)-1].width()
		if fitsTheData && (t.separator != ' ' || !t.standsApart(r, body) || t.resembles(r, body)) {
			break // this is no title
		}
	}
	return 0, header{}, false
}

// standsApart reports whether no name in a row comes again in the others.
func (t *table) standsApart(r row, others []row) bool {
	inRow := make([]bool, len(t.names))
	for _, c := range t.of(r) {
		inRow[c] = c != blank
	}
	return all(others, func(other row) bool {
		return !slices.ContainsFunc(t.of(other), func(c int32) bool { return inRow[c] })
	})
}

// resembles reports whether each name in a row has the pattern of one in the
// others, as 7 has of 12, x3 of x10, or a of b.
func (t *table) resembles(r row, others []row) bool {
	const sample = 1000
	patterns := map[string]bool{}
	for _, other := range others[:min(len(others), sample)] {
		for _, c := range t.of(other) {
			patterns[pattern(t.names[c])] = true
		}
	}
	return all(t.texts(r), func(name string) bool { return pattern(name) != "" && patterns[pattern(name)] })
}

// pattern returns what numbered names or single letters have in common, and ""
// for any other name.
func pattern(name string) string {
	if r, size := utf8.DecodeRuneInString(name); size == len(name) && unicode.IsUpper(r) {
		return "A"
	} else if size == len(name) && unicode.IsLetter(r) {
		return "a"
	}
	if name != "" && bracketed(name) == len(name) {
		return name[:1]
	}
	if !strings.ContainsAny(name, "0123456789") {
		return ""
	}
	return strings.Join(strings.FieldsFunc("^"+strings.TrimPrefix(name, "-")+"$", unicode.IsDigit), "0")
}
