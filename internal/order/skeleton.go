package order

import (
	"math"
	"slices"

	"github.com/bits-and-blooms/bitset"
)

// A Skeleton is a poset with its chains folded, which is what the engines count.
//
// Vertex 0 is a bottom and vertex Vertices-1 a top that lie outside the poset.
// Every other vertex is an element, on some path from bottom to top, and so are
// the Inner elements of every edge. Edges are sorted and have Tail < Head.
// Heavy edges may be parallel.
type Skeleton struct {
	Vertices int
	Edges    []Edge
}

// normaliseEffort keeps Normalise to about a second on a huge, tangled poset.
const normaliseEffort = 1 << 28

// Normalise builds a Skeleton from edges with Tail < Head, and takes over the
// slice. It ties loose ends to the bottom and the top, drops implied light
// edges, and folds each vertex that has one edge in and one edge out. Beyond
// some 100,000 vertices an implied edge may survive; it changes no count.
func Normalise(vertices int, edges []Edge) Skeleton {
	type vertex struct{ in, out, edgeOut, number int }
	at := make([]vertex, vertices)
	top := vertices - 1
	// Light edges at the bottom and the top say nothing, and come back where needed.
	edges = slices.DeleteFunc(edges, func(e Edge) bool { return e.Inner == 0 && (e.Tail == 0 || e.Head == top) })
	edges = dropImplied(vertices, edges, normaliseEffort)
	for i, e := range edges {
		at[e.Head].in++
		at[e.Tail].out++
		at[e.Tail].edgeOut = i
	}
	kept := 1
	for v := 1; v < top; v++ {
		if at[v].in == 0 {
			edges = append(edges, Edge{Tail: 0, Head: v})
		}
		if at[v].out == 0 {
			at[v].edgeOut = len(edges)
			edges = append(edges, Edge{Tail: v, Head: top})
		}
		if at[v].in > 1 || at[v].out > 1 {
			at[v].number = kept
			kept++
		}
	}
	at[top].number = kept
	isFolded := func(v int) bool { return v != 0 && at[v].number == 0 }

	folded := make([]Edge, 0, len(edges)-(top-kept)+1)
	for _, e := range edges {
		if isFolded(e.Tail) {
			continue
		}
		for isFolded(e.Head) {
			next := edges[at[e.Head].edgeOut]
			e.Head, e.Inner = next.Head, e.Inner+1+next.Inner
		}
		folded = append(folded, Edge{at[e.Tail].number, at[e.Head].number, e.Inner})
	}
	if len(folded) == 0 {
		folded = append(folded, Edge{Tail: 0, Head: 1})
	}
	slices.SortFunc(folded, compareEdges)
	return Skeleton{kept + 1, folded}
}

// Top returns the vertex above all others.
func (s Skeleton) Top() int { return s.Vertices - 1 }

// Len returns the number of elements of the poset.
func (s Skeleton) Len() int {
	n := s.Vertices - 2
	for _, e := range s.Edges {
		n += e.Inner
	}
	return n
}

// Dual returns the skeleton upside down. Its count is the same.
func (s Skeleton) Dual() Skeleton {
	edges := make([]Edge, len(s.Edges))
	for i, e := range s.Edges {
		edges[i] = Edge{s.Top() - e.Head, s.Top() - e.Tail, e.Inner}
	}
	slices.SortFunc(edges, compareEdges)
	return Skeleton{s.Vertices, edges}
}

// Above returns the set of vertices strictly above each vertex.
func (s Skeleton) Above() []*bitset.BitSet {
	sorted := make([]int, s.Vertices)
	for v := range sorted {
		sorted[v] = v
	}
	return closure(sorted, s.Edges)
}

// Unfold numbers the elements 0..Len()-1, lower ones first, and returns the
// elements directly below each.
func (s Skeleton) Unfold() (below [][]int) {
	below = make([][]int, 0, s.Len())
	entering := make([][]int, s.Vertices)
	var last []int // the element just laid down, if there is one
	tail := 0
	for _, e := range s.Edges {
		if e.Tail != tail {
			tail = e.Tail
			last = []int{len(below)}
			below = append(below, entering[tail])
		}
		end := last
		for range e.Inner {
			below = append(below, slices.Clone(end))
			end = []int{len(below) - 1}
		}
		entering[e.Head] = append(entering[e.Head], end...)
	}
	return below
}

// CountBits returns b such that the number of linear extensions is below 2^b.
// It is the multinomial of a greedy partition into chains.
func (s Skeleton) CountBits() int {
	log2Factorial := func(n int) float64 {
		value, _ := math.Lgamma(float64(n + 1))
		return value / math.Ln2
	}
	bits := log2Factorial(s.Len())
	arriving := make([]int, s.Vertices) // the longest chain that may continue through a vertex
	for rest := s.Edges; len(rest) > 0; {
		tail, n, best := rest[0].Tail, 0, 0
		for ; n < len(rest) && rest[n].Tail == tail; n++ {
			if rest[n].Inner > rest[best].Inner ||
				rest[n].Inner == rest[best].Inner && arriving[rest[n].Head] < arriving[rest[best].Head] {
				best = n
			}
		}
		for i, e := range rest[:n] {
			length := e.Inner
			if i == best && tail != 0 {
				length += arriving[tail] + 1
			}
			bits -= log2Factorial(min(length, arriving[e.Head]))
			arriving[e.Head] = max(length, arriving[e.Head])
		}
		rest = rest[n:]
	}
	bits -= log2Factorial(arriving[s.Top()])
	// The margin covers rounding, which is at most 2^-22 for each edge.
	return int(bits) + 2 + len(s.Edges)>>20
}
