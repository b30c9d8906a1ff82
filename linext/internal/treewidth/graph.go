package treewidth

import (
	"slices"

	"github.com/ordercount/ordercount/internal/order"
)

const (
	maxVertices = 1 << 12 // keeps the bit matrices small
	maxScope    = 11      // variables of one factor
)

// A graph is a skeleton without its bottom and top.
type graph struct {
	vertices, elements int
	adjacent, less     matrix
	leaves             []leaf
	own                []tally // of each vertex, and then of each leaf
}

// A leaf is a chain of elements between two vertices, either of which may be none.
type leaf struct{ lower, upper, length int }

const none = -1

// A tally counts a set of elements, and those of them that are minimal and
// maximal in the poset.
type tally struct{ elements, sources, sinks int32 }

func (t tally) plus(u tally) tally {
	return tally{t.elements + u.elements, t.sources + u.sources, t.sinks + u.sinks}
}

func newGraph(s order.Skeleton) *graph {
	n := s.Vertices - 2
	g := &graph{vertices: n, elements: s.Len(), adjacent: newMatrix(n), less: newMatrix(n)}
	g.own = make([]tally, n, n+len(s.Edges))
	for v := range g.own {
		g.own[v] = tally{1, 1, 1}
	}
	for _, e := range slices.Backward(s.Edges) {
		lower, upper := e.Tail-1, e.Head-1
		if upper == n {
			upper = none
		}
		if lower != none && upper != none {
			g.adjacent.set(lower, upper)
			g.adjacent.set(upper, lower)
			g.less.set(lower, upper)
			g.less.include(lower, upper)
		}
		chain := tally{int32(e.Inner), 1, 1}
		if lower != none {
			chain.sources = 0
			if upper != none || e.Inner > 0 {
				g.own[lower].sinks = 0
			}
		}
		if upper != none {
			chain.sinks = 0
			if lower != none || e.Inner > 0 {
				g.own[upper].sources = 0
			}
		}
		if e.Inner > 0 {
			g.leaves = append(g.leaves, leaf{lower, upper, e.Inner})
			g.own = append(g.own, chain)
		}
	}
	return g
}

// A matrix is a square table of bits.
type matrix struct {
	bits  []uint64
	words int // in a row
}

func newMatrix(n int) matrix {
	words := (n + 63) / 64
	return matrix{make([]uint64, n*words), words}
}

func (m *matrix) row(i int) []uint64 { return m.bits[i*m.words:][:m.words] }
func (m *matrix) bit(i, j int) int   { return int(m.bits[i*m.words+j>>6] >> (j & 63) & 1) }
func (m *matrix) set(i, j int)       { m.bits[i*m.words+j>>6] |= 1 << (j & 63) }
func (m *matrix) clear(i, j int)     { m.bits[i*m.words+j>>6] &^= 1 << (j & 63) }

// include adds row j to row i.
func (m *matrix) include(i, j int) {
	into := m.row(i)
	for w, word := range m.row(j) {
		into[w] |= word
	}
}

// A scope is a small set of vertices.
type scope struct {
	size     uint16
	vertices [maxScope + 1]uint16
}

func (s *scope) list() []uint16   { return s.vertices[:s.size] }
func (s *scope) has(v int32) bool { return slices.Contains(s.list(), uint16(v)) }

func (s *scope) add(v int32) {
	if !s.has(v) {
		s.vertices[s.size] = uint16(v)
		s.size++
	}
}

// with returns the scope and one more vertex.
func (s *scope) with(v int32) scope {
	larger := *s
	larger.add(v)
	return larger
}
