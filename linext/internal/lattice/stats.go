package lattice

// The linear extensions that place v right after the downset D number
//
//	orders(D) · ways(D + v),
//
// where orders(D) counts the linear extensions of D itself. One forward pass
// finds orders, and credits each such product to "v has position |D|".
//
// The product also belongs to "u precedes v" for every u in D, which would cost
// a factor n. But it is enough to know the pairs with u on an earlier chain than
// v, as the others follow by complement, and those u are the same throughout a
// block. So the products are summed for each v over a block, and credited once.

import (
	"context"
	"math/big"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/internal/tally"
)

// StatsBytes returns the memory that Stats takes, the table included.
func (l *Lattice) StatsBytes() float64 {
	const sizeBytes = 4
	n, count := len(l.element), float64(l.width*wordBytes)
	return l.Bytes() + float64(l.root.size)*(count+sizeBytes) + float64(n*(l.count()+1))*count + tally.Bytes(n, l.width)
}

// Stats tallies all linear extensions. It tells progress the share done.
func (t *Table) Stats(ctx context.Context, progress func(done float64)) (*tally.Table, error) {
	n, total := len(t.element), t.Count()
	width := len(total.Bits())
	p := forward{
		pass: pass{ctx: ctx, progress: progress, downsets: t.root.size}, table: t, result: tally.New(n, total, false),
		width: width, orders: make([]big.Word, t.root.size*width), size: make([]int32, t.root.size),
		product: make([]big.Word, width),
	}
	for range t.count() + 1 {
		p.sums = append(p.sums, make([]big.Word, n*width))
	}
	p.orders[0] = 1
	p.visit(t.root, 0, 0, 0)
	p.finish()
	if p.err != nil {
		return nil, p.err
	}
	if last := new(big.Int).SetBits(p.orders[len(p.orders)-width:]); last.Cmp(total) != 0 {
		return nil, &fault.Check{Reason: "the forward and backward passes over the downsets disagree"}
	}
	return p.result, nil
}

type forward struct {
	pass
	table  *Table
	result *tally.Table
	width  int // of the counts here, which may be less than the table's
	orders []big.Word
	size   []int32      // of each downset
	sums   [][]big.Word // for each chain, the products in its current block, by slot

	// These belong to the element being added.
	positions, sum, product []big.Word
}

// visit finishes the block of n, whose downsets hold `held` elements of earlier
// chains, and adds its products to p.sums[chain].
func (p *forward) visit(n *node, chain, first, held int) {
	if n.size == 1 {
		p.size[first] = int32(held + n.held)
		p.done++
		return
	}
	for i, this := range n.arcs {
		value := n.low + i
		slot := p.table.start[chain] + value
		p.visit(this.node, chain+1, first+this.offset, held+value)
		if p.err != nil {
			return
		}
		for _, free := range this.free {
			p.credit(chain, slot, free)
		}
		if i+1 < len(n.arcs) {
			p.positions = p.result.Positions(int(p.table.element[slot]))
			p.sum = p.sums[chain][slot*p.width:][:p.width]
			next := n.arcs[i+1]
			p.push(this.node, next.node, first+this.offset, first+next.offset)
		}
	}
}

// credit passes some sums of a block up to its parent, and to the last element
// that the block takes from this chain, which is the one before slot.
func (p *forward) credit(chain, slot int, free span) {
	sums := p.sums[chain+1][free.from*p.width : free.to*p.width]
	add(p.sums[chain][free.from*p.width:], sums)
	if slot > p.table.start[chain] {
		last := int(p.table.element[slot-1])
		for i, v := range p.table.element[free.from:free.to] {
			add(p.result.Before(last, int(v)), sums[i*p.width:][:p.width])
		}
	}
	clear(sums)
}

// push adds one element to the downsets of a's block that are ready for it, which
// takes them to b's block.
func (p *forward) push(a, b *node, firstA, firstB int) {
	if a != b {
		for i, x := range a.arcs[b.low-a.low:] {
			y := b.arcs[i]
			if p.push(x.node, y.node, firstA+x.offset, firstB+y.offset); p.err != nil {
				return
			}
		}
		return
	}
	width := p.width
	for i := 0; i < a.size && p.err == nil; i++ {
		from, to := firstA+i, firstB+i
		orders := p.orders[from*width:][:width]
		add(p.orders[to*width:], orders)
		multiply(p.product, orders, p.table.ways[to*p.table.width:][:width])
		add(p.positions[int(p.size[from])*width:], p.product)
		add(p.sum, p.product)
		p.spend(width * width)
	}
}

// finish turns "u is the last of its chain before v" into "u precedes v", and
// fills in the other pairs.
func (p *forward) finish() {
	t, total := p.table, p.result.Total()
	for slot := len(t.element) - 1; slot >= 0 && p.err == nil; slot-- {
		u := int(t.element[slot])
		end := t.start[t.chainOf[u]+1]
		for _, v := range t.element[slot+1 : end] {
			copy(p.result.Before(u, int(v)), total)
		}
		for _, element := range t.element[end:] {
			v := int(element)
			if slot+1 < end {
				add(p.result.Before(u, v), p.result.Before(int(t.element[slot+1]), v))
			}
			copy(p.result.Before(v, u), total)
			subtract(p.result.Before(v, u), p.result.Before(u, v))
		}
		p.spend(len(t.element) * p.width)
	}
}
