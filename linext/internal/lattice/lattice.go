// Package lattice keeps a count for every downset of a poset, which is what
// ranking, sampling and rank statistics need.
//
// Cut the poset into chains. A downset is then a vector: how far it has got along
// each chain. Once the first few entries are fixed, each other entry is confined
// to an interval, and those intervals alone decide how the vector may go on. So
// the vectors are the paths of a decision diagram, with one node for each list of
// intervals, and one arc for each value of the next entry:
//
//	a < b and c < b, with the chains (c) and (a, b)
//
//	c: 0..1 ──0──> (a, b): 0..1      downsets 0, 1:     {}, {a}
//	        ──1──> (a, b): 0..2      downsets 2, 3, 4:  {c}, {c, a}, {c, a, b}
//
// The diagram is far smaller than the set of downsets. It gives their exact number
// before any table is made, and it numbers them in lexicographic order, so that a
// table is a plain array with neither keys nor hashing. The downsets under one
// node are a block of that array, and adding an element maps a part of one block
// to a part of the next, in long runs.
package lattice

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/linext/internal/walk"
)

// A Lattice numbers the downsets of a poset, from 0 for the empty one. A downset
// has a lower number than those that contain it.
type Lattice struct {
	graph *walk.Graph
	*chains
	root    *node
	width   int     // the words that hold any count
	diagram float64 // bytes
}

// A node stands for the ways to go on along one chain and all later ones.
type node struct {
	low  int    // the least value for this chain
	arcs []arc  // for the values low, low+1, ...; none after the last chain
	size int    // the number of ways
	free []span // the slots of the elements that only some of the ways take
	held int    // the number of elements that the first way takes
}

type arc struct {
	*node
	offset int // the number of ways with a lower value
}

type span struct{ from, to int }

const (
	wordBytes = bits.UintSize / 8
	// mostDownsets is more than any table holds, and keeps sizes from overflowing.
	mostDownsets = math.MaxInt >> 2
	// mostChains bounds the depth of the diagram.
	mostChains = 256
	// patience is how many arcs and intervals are spent on finding the size of a
	// table that is already known not to fit.
	patience = 1 << 22
)

// New returns the lattice of g, or a *fault.Limit if it and the given number of
// tables would take more than memory bytes. It makes no table.
func New(ctx context.Context, g *walk.Graph, tables int, memory int64) (*Lattice, error) {
	b := builder{ctx: ctx, tables: tables, memory: float64(memory), room: float64(memory), patience: patience}
	return b.lattice(g)
}

// Try is like New for one table, but for a caller with other means: it gives up
// early, keeps to a small share of memory meanwhile, and then returns nil.
func Try(ctx context.Context, g *walk.Graph, memory int64) *Lattice {
	b := builder{ctx: ctx, tables: 1, memory: float64(memory), room: float64(memory) / 32}
	l, err := b.lattice(g)
	if err != nil {
		return nil
	}
	return l
}

func (b *builder) lattice(g *walk.Graph) (*Lattice, error) {
	ctx, sorted := b.ctx, g.Sorted()
	b.Lattice = &Lattice{graph: g, width: 1}
	atLeast := max(math.Ldexp(1, min(widestLevel(g, sorted), 1000)), float64(g.Len()))
	const reachBytes = 8 // for each element and chain
	most := int(min(mostChains, b.room/float64(reachBytes*g.Len()+1)))
	if atLeast < mostDownsets {
		b.chains = partition(ctx, g, sorted, most)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if b.chains == nil {
		b.diagram = float64(reachBytes * g.Len() * (most + 1))
		return nil, b.refusal("at least ", atLeast)
	}
	b.width = (b.countBits() + bits.UintSize - 1) / bits.UintSize
	b.diagram = float64(reachBytes * g.Len() * b.count())
	b.below = b.reach(g, sorted)
	slices.Reverse(sorted)
	b.above = b.reach(g.Dual(), sorted)

	b.root = b.build()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case b.root == nil:
		return nil, b.refusal("at least ", max(atLeast, float64(b.passed)))
	case b.need(float64(b.root.size)) > b.memory:
		return nil, b.refusal("", float64(b.root.size))
	}
	return b.Lattice, nil
}

// Downsets returns the number of downsets.
func (l *Lattice) Downsets() int { return l.root.size }

// Bytes returns the memory that the lattice takes with one table.
func (l *Lattice) Bytes() float64 { return l.diagram + float64(l.root.size)*float64(l.width*wordBytes) }

// index returns the number of the downset that has got so far along each chain.
func (l *Lattice) index(progress []int) (index int) {
	at := l.root
	for _, value := range progress {
		next := at.arcs[value-at.low]
		at, index = next.node, index+next.offset
	}
	return index
}

type builder struct {
	*Lattice
	ctx          context.Context
	tables       int
	memory, room float64 // bytes for everything, and for the diagram
	patience     int
	below, above []int32 // reach, in the poset and in its dual

	known  []map[string]*node // for each chain, by the intervals
	bounds [][]int32          // for each chain, the ends of its interval and of all later ones
	key    []byte
	passed int // downsets numbered so far
	work   int
}

func (b *builder) need(downsets float64) float64 {
	return b.diagram + downsets*float64(b.tables*b.width*wordBytes)
}

func (b *builder) refusal(qualifier string, downsets float64) error {
	if b.chains == nil && b.need(downsets) <= b.memory {
		return &fault.Limit{Reason: fmt.Sprintf("the poset falls into more than %d chains, too many for a table of downsets", mostChains)}
	}
	return &fault.Limit{
		Reason: fmt.Sprintf("the poset has %s%.3g downsets, whose tables need %[1]s%[3]s, and the memory budget is %s",
			qualifier, downsets, fault.Bytes(b.need(downsets)), fault.Bytes(b.memory)),
		Advice: "allow more memory",
	}
}

// build returns the root, or nil if it gives up.
func (b *builder) build() *node {
	k := b.count()
	for chain := range k + 1 {
		b.known = append(b.known, map[string]*node{})
		b.bounds = append(b.bounds, make([]int32, 2*(k-chain)))
	}
	for chain := range k {
		b.bounds[0][2*chain+1] = int32(b.length(chain))
	}
	b.known[k][""] = &node{size: 1}
	return b.node(0)
}

// node returns the node of the intervals in b.bounds[chain], or nil if it gives up.
func (b *builder) node(chain int) *node {
	bounds := b.bounds[chain]
	b.work += 1 + len(bounds)/2
	b.key = b.key[:0]
	for _, end := range bounds {
		b.key = binary.AppendUvarint(b.key, uint64(end))
	}
	if n := b.known[chain][string(b.key)]; n != nil {
		if b.passed += n.size; b.passed > mostDownsets {
			return nil
		}
		return n
	}
	n, values := b.newNode(chain), int(bounds[1]-bounds[0])+1
	const nodeBytes, arcBytes = 160, 2 * wordBytes
	b.diagram += float64(nodeBytes + len(b.key) + arcBytes*(values+cap(n.free)))
	if b.diagram > b.room || b.work > b.patience && b.need(float64(b.passed)) > b.memory || b.ctx.Err() != nil {
		return nil
	}
	b.known[chain][string(b.key)] = n
	n.arcs = make([]arc, values)
	for i := range n.arcs {
		b.narrow(chain, n.low+i)
		child := b.node(chain + 1)
		if child == nil {
			return nil
		}
		n.arcs[i] = arc{child, n.size}
		n.size += child.size
	}
	return n
}

func (b *builder) newNode(chain int) *node {
	bounds := b.bounds[chain]
	n := &node{low: int(bounds[0])}
	for i := 0; i < len(bounds); i += 2 {
		first := b.start[chain+i/2]
		n.held += int(bounds[i])
		if bounds[i] < bounds[i+1] {
			n.free = append(n.free, span{first + int(bounds[i]), first + int(bounds[i+1])})
		}
	}
	return n
}

// narrow sets the intervals of the later chains, given the value for this one:
// they take all that is below its last element, and nothing above its next.
func (b *builder) narrow(chain, value int) {
	k, later := b.count(), b.bounds[chain+1]
	copy(later, b.bounds[chain][2:])
	slot := b.start[chain] + value
	if value > 0 {
		for i, n := range b.below[int(b.element[slot-1])*k:][chain+1 : k] {
			later[2*i] = max(later[2*i], n)
		}
	}
	if value < b.length(chain) {
		for i, n := range b.above[int(b.element[slot])*k:][chain+1 : k] {
			later[2*i+1] = min(later[2*i+1], int32(b.length(chain+1+i))-n)
		}
	}
}
