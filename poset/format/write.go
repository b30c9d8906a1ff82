package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/poset"
)

// Write writes the cover relations of p, and all its elements, in a format other
// than Auto. Read with the same format gives the poset back.
//
// Matrix, Volesti and Digraph6 keep the numbers of the elements, and the others
// keep their names. Write refuses a name that the format cannot hold, and a poset
// that is too large for a square table, before it writes anything.
func Write(w io.Writer, p *poset.Poset, f Format) error {
	if w == nil {
		return errors.New("the writer is nil")
	}
	if p == nil {
		return errors.New("the poset is nil")
	}
	if !slices.Contains(Formats(), f) {
		return unknownFormat(f)
	}
	if err := checkWritable(p, f); err != nil {
		return err
	}
	var out bytes.Buffer
	if f == Digraph6 {
		writeDigraph6(&out, p)
	} else {
		newDiagram(&out, p).write(f)
	}
	_, err := out.WriteTo(w)
	return err
}

func checkWritable(p *poset.Poset, f Format) error {
	const largestTable, largestDigraph6 = 10_000, 50_000 // what can be read again
	if limit, square := map[Format]int{Matrix: largestTable, CSV: largestTable, Digraph6: largestDigraph6}[f]; square && p.Len() > limit {
		return &fault.Limit{
			Reason: fmt.Sprintf("the poset has %d elements, and the limit of the format %s is %d", p.Len(), f, limit),
			Advice: "write it as pairs",
		}
	}
	if f == Matrix || f == Volesti || f == Digraph6 {
		return nil
	}
	for element := range p.Len() {
		name := p.Name(element)
		if !utf8.ValidString(name) {
			return fmt.Errorf("the name %s is not UTF-8", excerpt(name))
		}
		odd := name == "" || strings.ContainsFunc(name, func(r rune) bool { return !isPrintable(r) && r != '\n' && r != '\t' })
		if odd && f != JSON && f != Sage || f == Bnlearn && strings.ContainsAny(name, "[]|:\n") {
			return fmt.Errorf("the format %s cannot hold the name %s, but json can", f, excerpt(name))
		}
	}
	return nil
}

func isPrintable(r rune) bool {
	return !unicode.IsControl(r) && r != '\ufeff' && r != '\ufffe' && r != '\uffff'
}

// A diagram is a Hasse diagram on its way into a buffer.
type diagram struct {
	out    *bytes.Buffer
	p      *poset.Poset
	covers [][2]int
	above  [][]int
}

func newDiagram(out *bytes.Buffer, p *poset.Poset) diagram {
	d := diagram{out: out, p: p, above: make([][]int, p.Len())}
	for lower, upper := range p.Covers() {
		d.above[lower] = append(d.above[lower], upper)
	}
	for lower, uppers := range d.above {
		slices.Sort(uppers)
		for _, upper := range uppers {
			d.covers = append(d.covers, [2]int{lower, upper})
		}
	}
	return d
}

func (d diagram) print(parts ...string) {
	for _, part := range parts {
		d.out.WriteString(part)
	}
}

func (d diagram) names(spell func(string) string) []string {
	names := make([]string, d.p.Len())
	for element := range names {
		names[element] = spell(d.p.Name(element))
	}
	return names
}

func pick(names []string, elements []int) []string {
	picked := make([]string, len(elements))
	for i, element := range elements {
		picked[i] = names[element]
	}
	return picked
}

func (d diagram) write(f Format) {
	switch f {
	case Matrix:
		d.matrix(nil, ' ')
	case CSV:
		d.csv()
	case Volesti:
		d.volesti()
	case DOT:
		d.dot()
	case JSON:
		d.json()
	case Sage:
		d.sage()
	case GraphML:
		d.graphML()
	case Bnlearn:
		d.bnlearn()
	default:
		d.list(f)
	}
}
