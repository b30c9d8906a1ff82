package format

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ordercount/ordercount/poset"
)

// plainMatrix is the fast path for three or more rows of single digits 0 and 1,
// with one space between them. It leaves anything else to the table.
func plainMatrix(source string) (n int, relations [][2]int, ok bool) {
	const zeros = "0 0 0 0 "
	for rows := 0; ; rows++ {
		var line string
		line, source, _ = strings.Cut(source, "\n")
		if line = strings.TrimRight(line, " "); rows == 0 {
			n = (len(line) + 1) / 2
		}
		if n < 3 || len(line) != 2*n-1 || len(relations) > maxRelations {
			return 0, nil, false
		}
		for i := 0; i < len(line); i += 2 {
			for len(line)-i > len(zeros) && line[i:i+len(zeros)] == zeros {
				i += len(zeros)
			}
			if line[i]-'0' > 1 || i+1 < len(line) && line[i+1] != ' ' {
				return 0, nil, false
			}
			if line[i] == '1' {
				relations = append(relations, [2]int{rows, i / 2})
			}
		}
		if rows+1 == n {
			return n, relations, strings.TrimSpace(source) == ""
		}
	}
}

// A truth is what a cell says as an entry of a matrix.
type truth byte

const (
	notTruth truth = iota
	no
	yes
)

// truthOf knows the words of R, Python and of Excel in its main languages.
func truthOf(cell string) truth {
	const longestWord = len("verdadeiro")
	if cell != "" && isDigit(cell[0]) || strings.HasPrefix(cell, "-0") {
		switch value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64); {
		case err == nil && value == 0:
			return no
		case err == nil && value == 1 && cell[0] != '0':
			return yes
		}
	} else if len(cell) <= longestWord {
		switch strings.ToLower(cell) {
		case "true", "t", "yes", "x", "✓", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar":
			return yes
		case "false", "f", "no", ".", "falsch", "faux", "falso", "onwaar":
			return no
		}
	}
	return notTruth
}

// truths returns a memoised truthOf.
func (t *table) truths() func(cell int32) truth {
	known := make([]truth, len(t.names)) // plus 1
	return func(cell int32) truth {
		if known[cell] == 0 {
			known[cell] = truthOf(t.names[cell]) + 1
		}
		return known[cell] - 1
	}
}

// looksLikeMatrix reports whether the table is a matrix, perhaps a damaged one:
// most rows are wide, and most cells beyond the first row and column are entries.
func (t *table) looksLikeMatrix() bool {
	truthAt := t.truths()
	wide, cells, entries, hasCorner := 0, 0, 0, t.cornerRow() >= 0
	for i, r := range t.rows {
		if r.width() < 3 && !hasCorner {
			continue
		}
		if wide++; i == 0 && len(t.rows) > 1 || t.cell(r, 0) == blank {
			continue
		}
		for _, c := range t.of(r)[1:] {
			if c != blank {
				cells++
			}
			if truthAt(c) != notTruth {
				entries++
			}
		}
	}
	return 2*wide >= len(t.rows) && 5*entries >= 3*cells && (entries > 0 || hasCorner && len(t.rows) > 2 && t.rows[len(t.rows)-1].padded)
}

// mostTitles is the number of rows that may stand above a header.
const mostTitles = 5

// cornerRow returns the header that has a blank cell above the row names, or -1.
func (t *table) cornerRow() int {
	for i, r := range t.rows[:min(len(t.rows)-1, mostTitles+1)] {
		if t.cell(r, 0) == blank && distinct(t.of(r)) {
			return i
		} else if r.width() > 1 && truthOf(t.text(r, r.width()-1)) != notTruth {
			break // this is no title
		}
	}
	return -1
}

// firstMatrixRow skips the titles and the header.
func (t *table) firstMatrixRow(truthAt func(int32) truth) int {
	if corner := t.cornerRow(); corner >= 0 {
		return corner + 1
	}
	if len(t.rows) == 3 && t.rows[0].width() == 2 && t.rows[2].width() == 2 && distinct(t.of(t.rows[0])) {
		return 1 // a header, even if it is "0 1"
	}
	for i, r := range t.rows[:min(len(t.rows), mostTitles+2)] {
		cells, entries := t.of(r), 0
		for _, c := range cells[1:] {
			if truthAt(c) != notTruth {
				entries++
			}
		}
		whole := entries == len(cells)-1 && (entries > 0 || i == len(t.rows)-1)
		mostly := 2*entries >= len(cells) || entries > 0 && truthAt(cells[0]) != notTruth
		if whole || mostly && !distinct(cells) {
			return i
		}
	}
	return 0
}

func (t *table) matrix() (*poset.Poset, error) {
	truthAt := t.truths()
	first := t.firstMatrixRow(truthAt)
	body := t.rows[first:]
	labels := 0 // the number of columns of row names
	if t.cornerRow() >= 0 || 2*count(body, func(r row) bool { return truthAt(t.cell(r, 0)) == notTruth }) > len(body) ||
		body[0].width() == len(body)+1 && len(body) > 2 && t.numbersRows(body) {
		labels = 1
	}
	// In a table of marks, with names on both sides, a blank means no.
	marks := first > 0 && labels > 0 && all(body, func(r row) bool {
		return !slices.ContainsFunc(t.of(r)[1:], func(c int32) bool { return truthAt(c) == no })
	})
	if err := t.checkSquare(first, labels, marks); err != nil {
		return nil, err
	}
	names, element, err := t.matrixNames(first, labels)
	if err != nil {
		return nil, err
	}
	var relations [][2]int
	for i, r := range body {
		for column, j := range element {
			c := t.cell(r, labels+column)
			if entry := truthAt(c); entry == yes {
				relations = appendDoubling(relations, [2]int{i, j})
			} else if entry == notTruth && (c != blank || !marks) && (i != j || c != blank && !isMissing(t.names[c])) {
				return nil, damaged(int(r.line), "entry %d is %s, but the entries of a matrix are 0 and 1, or TRUE and FALSE",
					column+1, excerpt(t.names[c]))
			}
		}
		if err := checkSize(len(body), len(relations)); err != nil {
			return nil, err
		}
	}
	return build(len(body), names, relations)
}

func count[T any](list []T, holds func(T) bool) (n int) {
	for _, item := range list {
		if holds(item) {
			n++
		}
	}
	return n
}

func (t *table) checkSquare(first, labels int, marks bool) error {
	body := t.rows[first:]
	n := len(body)
	width := body[0].width() - labels
	if marks {
		width = t.rows[first-1].width() - 1
	}
	if slices.ContainsFunc(body, func(r row) bool { return r.width()-labels == n }) && !marks {
		width = n
	}
	for i, r := range body {
		entries := r.width() - labels
		blankDiagonal := r.padded && i == n-1 && entries == n-1
		if entries > width || entries < width && !marks && !blankDiagonal {
			return damaged(int(r.line), "this row of the matrix has %d entries, but should have %d", entries, width)
		}
	}
	if width != n {
		return damaged(int(body[min(n-1, width)].line), "the matrix has %d rows and %d columns, but must be square", n, width)
	}
	if first > 0 && n > 1 && t.rows[first-1].width() == 1 {
		if size, ok := natural(t.text(t.rows[first-1], 0)); ok && size != n {
			return damaged(int(t.rows[first-1].line), "the size is given as %d, but the matrix has %d rows", size, n)
		}
	}
	return nil
}

// matrixNames returns the names, if there are any, and the element of each column.
func (t *table) matrixNames(first, labels int) (names []string, element []int, err error) {
	body := t.rows[first:]
	n := len(body)
	element = make([]int, n)
	for i, r := range body {
		if element[i] = i; labels > 0 {
			names = append(names, unguard(t.text(r, 0)))
			if slices.Index(names, names[i]) < i || names[i] == "" {
				return nil, nil, damaged(int(r.line), "the row is named %s, but each row needs a name of its own", excerpt(names[i]))
			}
		}
	}
	if first == 0 {
		return names, element, nil
	}
	header := t.rows[first-1]
	if header.width() < n || header.width() > n+labels {
		return names, element, nil // a title
	}
	columns := t.texts(header)[header.width()-n:]
	for i := range columns {
		columns[i] = unguard(columns[i])
	}
	if labels == 0 {
		if !distinct(columns) {
			return nil, element, nil
		}
		return columns, element, nil
	}
	return t.matchNames(header, names, columns, element)
}

// matchNames pairs the columns with the rows: by name if they have the same names,
// and by place if one side is merely numbered, or was respelled by R.
func (t *table) matchNames(header row, rows, columns []string, element []int) ([]string, []int, error) {
	stranger := slices.IndexFunc(columns, func(name string) bool { return !slices.Contains(rows, name) })
	switch {
	case !distinct(columns):
		return nil, nil, damaged(int(header.line), "two columns of the matrix have the same name")
	case stranger < 0:
		for i, name := range columns {
			element[i] = slices.Index(rows, name)
		}
		return rows, element, nil
	case all(rows, isNatural) && all(columns, isNatural):
	case slices.EqualFunc(rows, columns, func(a, b string) bool { return letters(a) == letters(b) }), isNumbering(columns):
		return rows, element, nil
	case isNumbering(rows):
		return columns, element, nil
	}
	return nil, nil, damaged(int(header.line), "the matrix has a column %s but no such row; its rows and columns must name the same elements",
		excerpt(columns[stranger]))
}

// letters keeps of a name what R's make.names does, less its case and the X that it may add.
func letters(name string) string {
	return strings.TrimPrefix(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name), "x")
}

// isNumbering reports whether names are like 0, 1, ... or V1, V2, ... or [1,], [2,], ...
func isNumbering(names []string) bool {
	first := 0
	for i, name := range names {
		n, ok := natural(strings.TrimLeft(strings.TrimRight(name, ",]"), "[,VXColumn"))
		if i == 0 {
			first = n
		}
		if !ok || first > 1 || n != first+i {
			return false
		}
	}
	return true
}

// numbersRows reports whether the first column counts the rows, from 0 or 1.
func (t *table) numbersRows(rows []row) bool {
	first, _ := natural(t.text(rows[0], 0))
	for i, r := range rows {
		if n, ok := natural(t.text(r, 0)); !ok || first > 1 || n != first+i {
			return false
		}
	}
	return true
}

// unpack returns the table with a cell for each digit, if its rows are like 0110.
func (t *table) unpack() (*table, error) {
	isPacked := func(r row) bool { return r.width() == 1 && strings.Trim(t.text(r, 0), "01") == "" }
	if !all(t.rows, isPacked) || all(t.rows, func(r row) bool { return len(t.text(r, 0)) == 1 }) || len(t.rows) == 1 {
		return t, nil
	}
	digits := newTable("01", ' ')
	for _, r := range t.rows {
		start := len(digits.cells)
		for digit := range strings.SplitSeq(t.text(r, 0), "") {
			digits.add(digit)
		}
		if err := digits.endRow(int(r.line), start); err != nil {
			return nil, err
		}
	}
	return digits, nil
}

// withoutBrackets blanks the brackets of a matrix as Sage, numpy or MATLAB print it.
func withoutBrackets(source string) string {
	if !isBracketedMatrix(source) {
		return source
	}
	return strings.NewReplacer("[", " ", "]", " ", ";", "\n").Replace(source)
}

func isBracketedMatrix(source string) bool {
	body := skipComments(source)
	first, _, _ := strings.Cut(body, "\n")
	if !strings.HasPrefix(first, "[") || strings.Contains(first, "][") || strings.Contains(first, ",") {
		return false
	}
	words := strings.FieldsFunc(first, func(r rune) bool { return strings.ContainsRune("[]; \t", r) })
	return len(words) > 0 && 2*count(words, func(word string) bool { return truthOf(word) != notTruth }) >= len(words)
}
