package format

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// checkNames refuses pairs in which a cell is probably not the name it seems to be.
// The format `literal` would read the cells as they stand.
func (t *table) checkNames(rows []row, h header, literal Format) error {
	const asLower, asUpper, alone = 1, 2, 4
	uses := make([]byte, len(t.names))
	for _, r := range rows {
		if lower, upper := t.cell(r, h.lower), t.cell(r, h.upper); lower != blank && upper != blank {
			uses[lower] |= asLower
			uses[upper] |= asUpper
		} else if !r.padded {
			uses[max(lower, upper)] |= alone
		}
	}
	// If something like a list is in both columns, such names are normal here.
	listsAreNames := false
	for c, name := range t.names {
		listsAreNames = listsAreNames || uses[c]&asLower != 0 && uses[c]&asUpper != 0 && t.isList(name)
	}
	respelled := map[string]string{} // the names so far, by their plain spelling if that differs
	related := slices.ContainsFunc(uses, func(use byte) bool { return use&asLower != 0 })
	for c, name := range t.names {
		if uses[c] == 0 || isNatural(name) {
			continue
		}
		doubt := t.doubtAbout(int32(c), respelled)
		if doubt == "" && !listsAreNames && (t.isList(name) || t.mayBeList(name)) {
			doubt = "may be one name or a list of elements, which needs a row for each"
		} else if doubt == "" && uses[c] == alone && t.mayBePair(name, related) {
			doubt = "may be one name, or a pair that is not divided like the others"
		}
		if doubt != "" {
			at := slices.IndexFunc(rows, func(r row) bool { return slices.Contains(t.of(r), int32(c)) })
			return ambiguous([]Format{literal}, int(rows[at].line), "%s %s; it can also be read as a plain name", excerpt(name), doubt)
		}
	}
	if last := rows[len(rows)-1]; strings.EqualFold(t.text(last, 0), "total") && t.standsApart(row{start: last.start, end: last.start + 1}, rows[:len(rows)-1]) {
		return ambiguous([]Format{literal}, int(last.line), "%s may be a row of totals, which must be removed, or a pair", t.show(last))
	}
	if len(rows) == 1 && bracketed(t.text(rows[0], 0)) > 0 && bracketed(t.text(rows[0], 1)) > 0 {
		return ambiguous([]Format{Pairs, Sage}, int(rows[0].line), "%s may be one pair or two", t.show(rows[0]))
	}
	return nil
}

// isMissing reports whether a cell is how R, Python or people write "no value".
func isMissing(cell string) bool {
	switch cell {
	case "NA", "<NA>", "N/A", "n/a", "NaN", "nan", "None", "none", "NULL", "null", "-", "–", "—":
		return true
	}
	return false
}

func (t *table) doubtAbout(cell int32, respelled map[string]string) string {
	name := t.names[cell]
	if isMissing(name) && !t.quoted[cell] {
		return "may stand for no element, which needs an empty cell"
	}
	if name == "..." || name == "…" {
		return "suggests that the table was cut short"
	}
	if plain := plainSpelling(name); plain != name {
		if _, found := t.find(plain); found && plain != "" {
			return "may be another spelling of " + excerpt(plain)
		} else if twin, found := respelled[plain]; found {
			return "may be another spelling of " + excerpt(twin)
		}
		respelled[plain] = name
	}
	if t.separator == ' ' && strings.ContainsAny(name[len(name)-1:], ",;:") {
		return "ends in a mark that may be punctuation"
	}
	return ""
}

// plainSpelling undoes the slips by which one name becomes two. Short names, such
// as a and A or the words aB and Ab, may differ in case on purpose.
func plainSpelling(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') }) {
		return name
	}
	const shortestWord = 3
	plain := strings.TrimRight(strings.TrimSuffix(strings.TrimSpace(norm.NFKC.String(name)), ".0"), ".,;:")
	if firstLetters := plain[:min(len(plain), shortestWord)]; len(plain) >= shortestWord && !strings.ContainsAny(firstLetters, "0123456789") {
		return strings.ToLower(plain)
	}
	return plain
}

// isList reports whether a name consists of other names, as in "wash, boil".
func (t *table) isList(name string) bool {
	if !strings.ContainsFunc(name, func(r rune) bool { return r == ',' || r == ';' || r == ' ' }) {
		return false
	}
	return slices.ContainsFunc([]string{",;", " "}, func(separators string) bool {
		parts := splitOutside(name, separators)
		return len(parts) > 1 && all(parts, func(part string) bool {
			_, found := t.find(part)
			return found
		})
	})
}

// mayBeList reports whether commas or semicolons join another name to further text.
func (t *table) mayBeList(name string) bool {
	if strings.IndexByte(name, ',') < 0 && strings.IndexByte(name, ';') < 0 {
		return false
	}
	return slices.ContainsFunc(splitOutside(name, ",;"), func(part string) bool {
		_, found := t.find(part)
		return found && part != name
	})
}

// mayBePair reports whether a name alone on its line might be two. If no line is
// a pair, any mark might be a separator that is unknown here.
func (t *table) mayBePair(name string, othersAreRelated bool) bool {
	if !othersAreRelated {
		return strings.ContainsFunc(name, func(r rune) bool { return r != '_' && !unicode.In(r, unicode.L, unicode.N, unicode.M) })
	}
	start, _, _ := findSign(name)
	return start > 0 || strings.ContainsAny(outline(name), " \t,;|")
}

// checkColumns refuses rows that do not fit their header, and further columns
// that seem to say that a row is no relation.
func (t *table) checkColumns(titles row, body []row, h header) error {
	width := max(titles.width(), h.lower+1, h.upper+1)
	if body[0].width() == titles.width()+1 && (titles.padded || t.numbersRows(body)) {
		width = titles.width() + 1
	}
	for _, r := range body {
		if r.width() > width {
			return ambiguous([]Format{PairsHeader}, int(r.line), "%s has %d cells, but the header has %d; the rest can be ignored",
				t.show(r), r.width(), width)
		}
	}
	if all(body, func(r row) bool { return min(t.cell(r, h.lower), t.cell(r, h.upper)) == blank }) {
		return ambiguous([]Format{PairsHeader}, int(titles.line), "no row under %s has both ends of a pair; they can be read as unrelated elements", t.show(titles))
	}
	truthAt := t.truths()
	for column := range width {
		if column == h.lower || column == h.upper || column == 0 && t.numbersRows(body) {
			continue
		}
		switches := all(body, func(r row) bool { return truthAt(t.cell(r, column)) != notTruth })
		for _, r := range body {
			if cell := t.text(r, column); switches && truthOf(cell) == no || strings.EqualFold(cell, "undirected") {
				return ambiguous([]Format{PairsHeader}, int(r.line),
					"%s may mean that %s is no relation; remove such rows, or have every row count", excerpt(cell), t.show(r))
			}
		}
	}
	return nil
}
