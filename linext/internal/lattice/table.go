package lattice

import (
	"context"
	"math/big"
	"slices"

	"github.com/ordercount/ordercount/linext/internal/walk"
)

// A Table holds, for each downset, the number of ways to complete it to a linear
// extension. It is immutable.
type Table struct {
	*Lattice
	ways []big.Word
}

// Table fills the table in one backward pass: the ways from a downset are the sum
// of the ways from those with one more element. It tells progress the share done.
func (l *Lattice) Table(ctx context.Context, progress func(done float64)) (*Table, error) {
	t := &Table{l, make([]big.Word, l.root.size*l.width)}
	t.ways[len(t.ways)-l.width] = 1
	p := backward{pass{ctx: ctx, progress: progress, downsets: l.root.size}, t.ways, l.width}
	p.fill(l.root, 0)
	return t, p.err
}

// Count returns the number of linear extensions.
func (t *Table) Count() *big.Int { return new(big.Int).SetBits(slices.Clone(t.ways[:t.width])) }

// Rank returns the number of linear extensions that come before the given one in
// lexicographic order.
func (t *Table) Rank(ctx context.Context, extension []int) (*big.Int, error) {
	frontier, progress := walk.NewFrontier(t.graph), make([]int, t.count())
	rank := make([]big.Word, t.width)
	for _, next := range extension {
		for v := frontier.After(-1); v != next; v = frontier.After(v) {
			add(rank, t.waysAfter(progress, v))
		}
		frontier.Place(next)
		progress[t.chainOf[next]]++
	}
	return new(big.Int).SetBits(rank), ctx.Err()
}

// Unrank writes the linear extension of the given rank, which is below Count.
func (t *Table) Unrank(ctx context.Context, rank *big.Int, extension []int) error {
	frontier, progress := walk.NewFrontier(t.graph), make([]int, t.count())
	rest := make([]big.Word, t.width)
	copy(rest, rank.Bits())
	for i := range extension {
		v := frontier.After(-1)
		for range frontier.Width() - 1 {
			ways := t.waysAfter(progress, v)
			if less(rest, ways) {
				break
			}
			subtract(rest, ways)
			v = frontier.After(v)
		}
		extension[i] = v
		frontier.Place(v)
		progress[t.chainOf[v]]++
	}
	return ctx.Err()
}

// waysAfter returns the count of a downset with v added.
func (t *Table) waysAfter(progress []int, v int) []big.Word {
	progress[t.chainOf[v]]++
	index := t.index(progress)
	progress[t.chainOf[v]]--
	return t.ways[index*t.width:][:t.width]
}

// A pass visits every downset, and now and then reports and looks at its context.
type pass struct {
	ctx            context.Context
	progress       func(done float64)
	downsets, done int
	work           int
	err            error
}

// stride is about how many operations on words a pass makes between two looks.
const stride = 1 << 22

func (p *pass) spend(operations int) {
	if p.work += operations; p.work >= stride {
		p.look()
	}
}

func (p *pass) look() {
	p.work, p.err = 0, p.ctx.Err()
	p.progress(float64(p.done) / float64(p.downsets))
}

type backward struct {
	pass
	ways  []big.Word
	width int
}

// fill finishes the block of n, which starts at downset first and already holds
// the ways that begin with an element of an earlier chain.
func (p *backward) fill(n *node, first int) {
	if n.size == 1 {
		p.done++
		return
	}
	for len(n.arcs) == 1 {
		n = n.arcs[0].node
	}
	for i := len(n.arcs) - 1; i >= 0 && p.err == nil; i-- {
		this := n.arcs[i]
		if i+1 < len(n.arcs) {
			next := n.arcs[i+1]
			p.pull(this.node, next.node, first+this.offset, first+next.offset)
		}
		p.fill(this.node, first+this.offset)
	}
}

// pull adds to the block of a the counts of the vectors that it shares with that of b.
func (p *backward) pull(a, b *node, firstA, firstB int) {
	if a == b {
		to, from := p.ways[firstA*p.width:], p.ways[firstB*p.width:][:a.size*p.width]
		for len(from) > stride+p.width && p.err == nil {
			words := (stride/p.width + 1) * p.width
			add(to, from[:words])
			to, from = to[words:], from[words:]
			p.look()
		}
		if p.err == nil {
			add(to, from)
			p.spend(len(from))
		}
		return
	}
	// The intervals of b start and end no lower than those of a.
	for i, x := range a.arcs[b.low-a.low:] {
		y := b.arcs[i]
		if p.pull(x.node, y.node, firstA+x.offset, firstB+y.offset); p.err != nil {
			return
		}
	}
}
