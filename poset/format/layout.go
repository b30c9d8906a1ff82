package format

// Many layouts share the look of a table, and some texts fit two of them. The
// rule here is to accept a layout only on evidence that the others lack, and to
// refuse otherwise, naming the formats that would settle it.

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/ordercount/ordercount/poset"
)

// readTable reads a table in the given layout, or with Auto in the one it has.
func readTable(source string, f Format) (*poset.Poset, error) {
	mayBeEmpty := f != Auto && f != Volesti
	if f == CSV {
		f = Auto
	}
	if f == Auto || f == Matrix {
		if n, relations, ok := plainMatrix(source); ok {
			return build(n, nil, relations)
		}
		if isBracketedMatrix(source) {
			source, f = withoutBrackets(source), Matrix
		}
	}
	t, err := cutTable(source)
	if err != nil {
		return nil, err
	}
	if len(t.rows) == 0 && !mayBeEmpty {
		return nil, damaged(0, "the input is empty")
	} else if len(t.rows) == 0 {
		return build(0, nil, nil)
	}
	if f == Auto || f == Matrix {
		if digits, err := t.unpack(); err != nil {
			return nil, err
		} else if digits != t || f == Matrix {
			return digits.matrix()
		}
	}
	switch f {
	case AdjacencyList:
		return t.adjacency(t.rows)
	case Volesti:
		return t.volesti(t.rows)
	case Auto:
		return t.anyLayout()
	}
	t.dropAttributes()
	return t.forcedPairs(f)
}

func (t *table) anyLayout() (*poset.Poset, error) {
	if t.endsInTwoByTwo() {
		return t.twoByTwo()
	}
	if !t.isWholeAdjacency(t.rows) && t.looksLikeMatrix() {
		p, err := t.matrix()
		var fault *ParseError
		if _, h, _ := t.findHeader(); !errors.As(err, &fault) || !h.directed {
			return p, err
		}
	}
	return t.anyList()
}

func (t *table) entriesOnly(r row) bool {
	return all(t.texts(r), func(cell string) bool { return truthOf(cell) != notTruth })
}

func (t *table) endsInTwoByTwo() bool {
	n := len(t.rows)
	return (n == 2 || n == 3) && t.separator != signs &&
		all(t.rows[n-2:], func(r row) bool { return r.width() == 2 && t.entriesOnly(r) })
}

// twoByTwo reads two rows of two entries, which might also be two pairs.
func (t *table) twoByTwo() (*poset.Poset, error) {
	body := t.rows[len(t.rows)-2:]
	asMatrix, matrixErr := t.matrix()
	if !all(body, t.isNumberPair) && all(t.texts(body[0]), func(cell string) bool { return len(cell) > 1 }) {
		return asMatrix, matrixErr
	}
	asPairs, pairsErr := t.anyList()
	var fault *ParseError
	if _, h, _ := t.findHeader(); h.directed || errors.As(matrixErr, &fault) {
		return asPairs, pairsErr
	} else if len(t.rows) == 3 && errors.As(pairsErr, &fault) {
		return asMatrix, matrixErr
	}
	return oneReading(int(body[0].line), asMatrix, matrixErr, asPairs, pairsErr)
}

// oneReading returns a 2×2 matrix if it is the same poset when read as two pairs.
func oneReading(line int, asMatrix *poset.Poset, matrixErr error, asPairs *poset.Poset, pairsErr error) (*poset.Poset, error) {
	if matrixErr != nil && pairsErr != nil || matrixErr == nil && pairsErr == nil && samePoset(asMatrix, asPairs) {
		return asMatrix, matrixErr
	}
	return nil, ambiguous([]Format{Matrix, Pairs}, line, "this may be a 2×2 matrix or two pairs, and they are different posets")
}

// anyList reads a table that is no matrix.
func (t *table) anyList() (*poset.Poset, error) {
	if slices.ContainsFunc(t.rows, func(r row) bool { return r.width() > 2 }) && t.isWholeAdjacency(t.rows) {
		if err := t.checkFirstRow(t.rows, AdjacencyList); err != nil {
			return nil, err
		}
		return t.adjacency(t.rows)
	}
	if nodes := t.rows[:t.divider]; len(nodes) > 1 && t.divider < len(t.rows) && t.numbersRows(nodes) &&
		!all(nodes, t.isNumberPair) && isNatural(t.text(t.rows[t.divider], 1)) {
		return nil, damaged(0, "this looks like the Trivial Graph Format, which cannot be read; save the graph as pairs, GraphML or DOT")
	}
	t.dropAttributes()
	if at, h, known := t.findHeader(); known {
		first, body := t.rows[at], t.under(at)
		apart := t.standsApart(first, body) || t.cell(first, 0) == blank
		switch {
		case len(body) == 0 && !h.directed:
		case len(body) == 0:
			return nil, ambiguous([]Format{Pairs}, int(first.line), "%s looks like a header, but no pairs follow it", t.show(first))
		case !apart && h.directed:
			return nil, headerOrPair(t, first, "its words are also elements")
		case apart && (t.cell(first, 0) == blank || h.directed || !t.resembles(first, body)):
			if err := t.checkColumns(first, body, h); err != nil {
				return nil, err
			}
			if h.subjects != nil {
				body, h = t.expandTasks(body, h), header{lower: 0, upper: 1}
			}
			if err := t.checkNames(body, h, PairsHeader); err != nil {
				return nil, err
			}
			return t.pairs(body, h)
		}
	}
	rows := t.rows
	for titles := 0; titles < mostTitles && t.isTitle(rows[0], rows[1:]); titles++ {
		rows = rows[1:]
	}
	return t.bareList(rows)
}

func headerOrPair(t *table, r row, why string) error {
	return ambiguous([]Format{PairsHeader, Pairs}, int(r.line), "%s may be a header or a pair: %s", t.show(r), why)
}

// isTitle reports whether a row that is no known header cannot be data either:
// it is words above numbers, or a sentence above pairs.
func (t *table) isTitle(r row, body []row) bool {
	if len(body) < 2 || t.separator == signs || slices.ContainsFunc(t.texts(r), func(word string) bool {
		return roleOf(word) == neededRole
	}) {
		return false
	}
	words := count(t.texts(r), func(word string) bool { return pattern(word) == "" })
	if words > 0 && r.width() > 1 && !isNatural(t.text(r, 0)) && !isNatural(t.text(r, 1)) &&
		all(body[1:], t.isNumberPair) && isNatural(t.text(body[0], 0)) {
		return true
	}
	if parts := strings.Fields(t.text(r, 0)); r.width() == 1 && !r.padded && len(parts) > 1 && t.separator != ' ' {
		return !t.isList(t.text(r, 0)) && all(body, func(other row) bool {
			return other.width() == 2 && !strings.Contains(t.text(other, 0), " ") && !strings.Contains(t.text(other, 1), " ")
		})
	}
	starts := make([]int32, 0, len(body))
	if t.separator == ' ' && r.width() > 2 && words > 1 && t.standsApart(r, body) {
		for _, other := range body {
			starts = append(starts, t.cell(other, 0))
		}
	}
	return !distinct(starts) // so this is no adjacency list
}

// bareList reads rows without a header.
func (t *table) bareList(rows []row) (*poset.Poset, error) {
	first, body := rows[0], rows[1:]
	size, sized := natural(t.text(first, 0))
	sized = sized && t.separator != signs && all(body, t.isNumberPair)
	switch {
	case sized && first.width() == 1 && len(body) == 0 && size > 1:
		if err := checkSize(size, 0); err != nil {
			return nil, err
		}
		return nil, ambiguous([]Format{Volesti, Pairs}, int(first.line), "%d may be a number of unrelated elements or the name of one", size)
	case sized && first.width() == 1 && len(body) > 0:
		return t.volesti(rows)
	case sized && first.width() == 2 && len(body) > 0 && t.text(first, 1) == strconv.Itoa(len(body)):
		var fault *ParseError
		if _, err := t.volesti(rows); !errors.As(err, &fault) {
			if tooMany := checkSize(size, 0); tooMany != nil {
				return nil, tooMany
			}
			return nil, ambiguous([]Format{Volesti, Pairs}, int(first.line), "%s may be the numbers of elements and of pairs, or a pair", t.show(first))
		}
	}
	if wide := slices.IndexFunc(rows, func(r row) bool { return r.width() > 2 }); wide >= 0 {
		return t.wideList(rows, rows[wide])
	}
	h := header{lower: 0, upper: 1}
	doubts := []error{t.checkNames(rows, h, Pairs), t.checkFirstRow(rows, Pairs)}
	if first.width() == 1 && len(body) > 0 && body[0].width() == 2 {
		slices.Reverse(doubts) // a title is the likelier cause
	}
	if err := cmp.Or(doubts...); err != nil {
		return nil, err
	}
	return t.pairs(rows, h)
}

// wideList reads rows of which some are wider than a pair.
func (t *table) wideList(rows []row, wide row) (*poset.Poset, error) {
	switch {
	case t.hasRowNumbers(rows):
		h := header{lower: 1, upper: 2}
		if err := t.checkNames(rows, h, Pairs); err != nil {
			return nil, err
		}
		return t.pairs(rows, h)
	case wide == rows[0] && len(rows) > 1 && all(rows[1:], func(r row) bool { return r.width() <= 2 }):
		return nil, ambiguous([]Format{PairsHeader, AdjacencyList}, int(wide.line),
			"%s may be a title, or an element and those above it", t.show(wide))
	case wide == rows[0] && len(rows) > 1 && t.standsApart(wide, rows[1:]) && !t.resembles(wide, rows[1:]):
		return nil, ambiguous([]Format{PairsHeader, WeightedPairs, AdjacencyList}, int(wide.line),
			"%s may be a header, a pair with further data, or an element and those above it", t.show(wide))
	}
	return nil, ambiguous([]Format{WeightedPairs, AdjacencyList}, int(wide.line),
		`%s has %d cells: it may be a pair with further data, or an element and those above it (a name with spaces needs "quotes")`,
		t.show(wide), wide.width())
}

// checkFirstRow refuses a first row that might be a header or a title: one whose
// names neither come again nor look like the others.
func (t *table) checkFirstRow(rows []row, f Format) error {
	first, body := rows[0], rows[1:]
	if len(body) == 0 || first.width() > 1 && (t.separator == signs || !distinct(t.of(first))) || !t.standsApart(first, body) {
		return nil
	}
	if first.width() == 1 {
		listsElements := body[0].width() == 1 && roleOf(t.text(first, 0)) == unknownRole
		if t.commented || listsElements || t.resembles(first, body) {
			return nil
		}
		if f == AdjacencyList {
			return ambiguous([]Format{f}, int(first.line), "%s may be a title, which needs a # before it, or an unrelated element", t.show(first))
		}
		return ambiguous([]Format{PairsHeader, f}, int(first.line), "%s may be a title or an unrelated element", t.show(first))
	}
	usualTitles := slices.Contains([]string{"u v", "x y", "i j"}, strings.Join(t.texts(first), " "))
	if t.resembles(first, body) && !usualTitles {
		return nil
	}
	return headerOrPair(t, first, "neither name occurs again")
}
