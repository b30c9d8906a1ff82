// Package format reads and writes posets in the forms that other tools use:
// matrices, lists of pairs, DOT, JSON, GraphML, digraph6 and more.
//
// In every format an arrow, a pair or a true entry (row, column) leads from the
// lower element to the upper. The reader tells the format from the content. It
// does not guess: if a text has two readings, the error names the formats that
// choose between them. docs/formats.md gives the rules.
package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/ordercount/ordercount/poset"
)

// A Format is a way to write down a poset.
type Format string

// The formats. The zero value stands for Auto.
const (
	Auto          Format = "auto"           // told from the content; for reading only
	Matrix        Format = "matrix"         // a square table of 0 and 1, with or without names
	CSV           Format = "csv"            // read as any table; written as a matrix with names
	Pairs         Format = "pairs"          // a lower and an upper element on each line
	PairsHeader   Format = "pairs-header"   // pairs under a header or title row
	WeightedPairs Format = "weighted-pairs" // pairs with further columns, which are ignored
	AdjacencyList Format = "adjlist"        // on each line an element, then those above it
	Volesti       Format = "volesti"        // the number of elements, then pairs of numbers
	DOT           Format = "dot"            // a Graphviz digraph
	JSON          Format = "json"           // node-link data, a list of pairs or a dictionary
	Sage          Format = "sage"           // the same, as Sage and Python print them
	GraphML       Format = "graphml"        // a directed graph in XML
	Digraph6      Format = "digraph6"       // nauty's code, one poset on each line
	Bnlearn       Format = "bnlearn"        // the model string of a Bayesian network
)

// Formats lists the formats that can be both read and written: all but Auto.
func Formats() []Format {
	return []Format{
		Matrix, CSV, Pairs, PairsHeader, WeightedPairs, AdjacencyList, Volesti,
		DOT, JSON, Sage, GraphML, Digraph6, Bnlearn,
	}
}

// A ParseError reports a text that is damaged or has more than one reading.
type ParseError struct {
	Line    int      // counted from 1; 0 if the fault is in no one line
	Reason  string   // for people
	Formats []Format // if not empty, reading with one of these settles the matter
}

func (e *ParseError) Error() string {
	message := e.Reason
	if e.Line > 0 {
		message = fmt.Sprintf("line %d: %s", e.Line, message)
	}
	if len(e.Formats) > 0 {
		message += "; choose the format " + join(e.Formats, " or ")
	}
	return message
}

// Read returns the one poset in r.
//
// The text may be in UTF-8, UTF-16 or a legacy code page. A fault in it is a
// *ParseError, a cycle is a *poset.CycleError, and an input beyond the limits of
// size or nesting is a *poset.LimitError.
func Read(r io.Reader, f Format) (*poset.Poset, error) {
	var only *poset.Poset
	for p, err := range ReadAll(r, f) {
		if err != nil {
			return nil, err
		}
		if only != nil {
			return nil, damaged(0, "the input holds several posets, and one is wanted")
		}
		only = p
	}
	if only == nil {
		return nil, damaged(0, "the input holds no poset")
	}
	return only, nil
}

// ReadAll yields the posets in r, in order, and stops after an error. Digraph6
// and DOT can hold many. Digraph6 is read in constant memory, and each poset is
// yielded as soon as its line has arrived.
func ReadAll(r io.Reader, f Format) iter.Seq2[*poset.Poset, error] {
	return func(yield func(*poset.Poset, error) bool) {
		if r == nil {
			yield(nil, errors.New("the reader is nil"))
			return
		}
		if f != "" && f != Auto && !slices.Contains(Formats(), f) {
			yield(nil, unknownFormat(f))
			return
		}
		const bufferSize = 16 << 10
		size := sizeOf(r)
		in := bufio.NewReaderSize(decoded(r, size), bufferSize)
		if err := readAll(in, size, f, func(p *poset.Poset) bool { return yield(p, nil) }); err != nil {
			yield(nil, err)
		}
	}
}

func unknownFormat(f Format) error {
	return fmt.Errorf("unknown format %q; the formats are %s", string(f), join(Formats(), ", "))
}

func join(formats []Format, separator string) string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = string(f)
	}
	return strings.Join(names, separator)
}

func damaged(line int, reason string, args ...any) error {
	return &ParseError{Line: line, Reason: fmt.Sprintf(reason, args...)}
}

// ambiguous is like damaged, for a text that one of the formats would settle.
func ambiguous(formats []Format, line int, reason string, args ...any) error {
	return &ParseError{Line: line, Reason: fmt.Sprintf(reason, args...), Formats: formats}
}

// excerpt quotes a piece of the input for a message.
func excerpt(s string) string {
	const longest = 60
	if len(s) > longest {
		s = strings.ToValidUTF8(s[:longest], "") + "..."
	}
	return fmt.Sprintf("%q", s)
}

// lineAt returns the number of the line that holds an offset of the source.
func lineAt(source string, offset int) int { return 1 + strings.Count(source[:offset], "\n") }
