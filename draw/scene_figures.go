package draw

import (
	"io"
	"strconv"

	"github.com/ordercount/ordercount/monoid/tree"
)

const (
	emptyFigure = "⊥"
	mostMarks   = 20_000
)

// SVG writes figures side by side, as one SVG document. Like [TikZ] and [DOT], it
// refuses more than 20,000 cells or nodes with a *linext.LimitError.
func SVG(w io.Writer, figures ...Figure) error { return writeFigures(w, figures, scene.svg) }

// TikZ writes figures side by side, as one tikzpicture environment, which needs no
// TikZ library.
func TikZ(w io.Writer, figures ...Figure) error { return writeFigures(w, figures, scene.tikz) }

// DOT writes figures side by side for Graphviz. Each node is pinned to its place,
// so that a left child stays on the left.
func DOT(w io.Writer, figures ...Figure) error { return writeFigures(w, figures, scene.dot) }

func writeFigures(w io.Writer, figures []Figure, write func(scene, io.Writer) error) error {
	if w == nil {
		return errNilWriter
	}
	const gap = 1
	var s scene
	left := 0.0
	for _, f := range figures {
		if len(s.nodes)+len(f.marks) > mostMarks {
			return tooLargeToDraw("cells or nodes", mostMarks)
		}
		left = s.addFigure(f, left) + gap
	}
	return write(s, w)
}

// addFigure hangs a figure from the line y = 0, and returns its right edge.
func (s *scene) addFigure(f Figure, left float64) float64 {
	if len(f.marks) == 0 {
		s.nodes = append(s.nodes, node{at: point{left + nodeHeight/2, 0}, width: nodeHeight, shape: bareShape, label: emptyFigure})
		return left + nodeHeight
	}
	first, widest := len(s.nodes), 0.0
	for _, m := range f.marks {
		n := node{label: visible(m.label), exponent: m.exponent}
		if n.width = widthOf(n.label); m.exponent > 0 {
			n.width = widthOf(n.label + strconv.Itoa(m.exponent))
		}
		s.nodes, widest = append(s.nodes, n), max(widest, n.width)
	}
	const levelHeight = 0.95
	right := left
	for i, m := range f.marks {
		n := &s.nodes[first+i]
		if f.boxed {
			n.shape, n.width = cellShape, widest
			n.at = point{left + widest*(float64(m.column)+0.5), -nodeHeight * float64(m.row)}
		} else {
			n.at = point{right + n.width/2, -levelHeight * float64(m.row)}
		}
		if right = max(right, n.at.x+n.width/2); m.parent != tree.None {
			s.edges = append(s.edges, edge{from: first + m.parent, to: first + i})
		}
	}
	return right
}
