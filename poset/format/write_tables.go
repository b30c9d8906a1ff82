package format

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// quoteCell puts a name in CSV's quotes, unless no reader could mistake it.
func quoteCell(name string) string {
	if !isMissing(name) && !strings.ContainsFunc(name, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.'
	}) {
		return name
	}
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}

// A spreadsheet evaluates a cell such as =1+1, quoted or not, unless an
// apostrophe guards it.
func needsGuard(name string) bool {
	bare := strings.TrimLeft(name, "'")
	return bare != "" && strings.IndexByte("=+-@", bare[0]) >= 0 && !isNumber(bare)
}

func guard(name string) string {
	if needsGuard(name) {
		return "'" + name
	}
	return name
}

func unguard(cell string) string {
	if needsGuard(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

func (d diagram) matrix(names []string, separator byte) {
	n := d.p.Len()
	for lower, uppers := range d.above {
		if names != nil {
			d.print(names[lower], string(separator))
		}
		row := bytes.Repeat([]byte{'0', separator}, n)
		for _, upper := range uppers {
			row[2*upper] = '1'
		}
		row[2*n-1] = '\n'
		d.out.Write(row)
	}
}

func (d diagram) csv() {
	names := d.names(func(name string) string { return quoteCell(guard(name)) })
	d.print(`"",`, strings.Join(names, ","), "\n")
	d.matrix(names, ',')
}

func (d diagram) volesti() {
	fmt.Fprintln(d.out, d.p.Len())
	for _, cover := range d.covers {
		fmt.Fprintln(d.out, cover[0], cover[1])
	}
}

// list writes pairs or an adjacency list. If the text alone would be doubtful, it
// starts again with a line that names the format.
func (d diagram) list(f Format) {
	d.rows(f, false)
	if p, err := Read(bytes.NewReader(d.out.Bytes()), Auto); err != nil || !slices.Equal(d.sortedNames(), (diagram{p: p}).sortedNames()) {
		d.out.Reset()
		d.print(directive, string(f), "\n")
		d.rows(f, true)
	}
}

func (d diagram) sortedNames() []string {
	names := d.names(func(name string) string { return name })
	slices.Sort(names)
	return names
}

// rows declares an element by pairing it with itself, as tsort does: each element
// if declareAll is set, and else those in no cover.
func (d diagram) rows(f Format, declareAll bool) {
	names := d.names(quoteCell)
	if f == AdjacencyList {
		for lower, uppers := range d.above {
			d.print(strings.Join(append([]string{names[lower]}, pick(names, uppers)...), " "), "\n")
		}
		return
	}
	separator, end := " ", "\n"
	switch f {
	case PairsHeader:
		d.print("from,to\n")
		names, separator = d.names(func(name string) string { return quoteCell(guard(name)) }), ","
	case WeightedPairs:
		end = " 1\n"
	}
	related := make([]bool, len(names))
	for _, cover := range d.covers {
		related[cover[0]], related[cover[1]] = true, true
	}
	for element, name := range names {
		if declareAll || !related[element] {
			d.print(name, separator, name, end)
		}
	}
	for _, cover := range d.covers {
		d.print(names[cover[0]], separator, names[cover[1]], end)
	}
}
