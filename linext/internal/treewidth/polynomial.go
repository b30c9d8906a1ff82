package treewidth

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ordercount/ordercount/linext/internal/field"
)

// blockTerms is the size of a full block, and the most that a kernel takes at once.
const blockTerms = 256

// A polynomial is its terms, in no order. All its blocks but the last are full.
type polynomial []block

// A block holds some monomials and their coefficients.
type block struct {
	monomials    []monomial
	coefficients []uint64
}

func (p polynomial) terms() int {
	if len(p) == 0 {
		return 0
	}
	return (len(p)-1)*blockTerms + len(p[len(p)-1].monomials)
}

// An accumulator adds up terms. It finds where each term of a batch belongs,
// and then lets the kernel do the arithmetic for the whole batch.
type accumulator struct {
	*field.Field
	*tables
	monomials []monomial // in the order of their arrival
	sums      []uint64   // zero beyond those in use
	table     []uint32   // by hash: one more than an index into monomials, or zero
	shift     uint8      // turns a hash into a position in the table
	batch     [blockTerms]monomial
	moves     [blockTerms]field.Move
}

const hashMultiplier = 0x9E3779B97F4A7C15

// tableSlack is how many times larger than its contents the table is at least.
const tableSlack = 4

// fits reports whether so many more terms can be added without allocating.
func (a *accumulator) fits(more int) bool { return len(a.monomials)+more <= cap(a.monomials) }

// mostTerms returns the size beyond which a move cannot reach a sum.
func mostTerms(width int) int { return math.MaxInt32 / width }

// grow makes room for so many terms in all.
func (a *accumulator) grow(terms int) {
	a.monomials = append(make([]monomial, 0, terms), a.monomials...)
	sums := make([]uint64, terms*a.Width)
	copy(sums, a.sums[:len(a.monomials)*a.Width])
	a.sums = sums
}

// expect makes the table large enough for so many terms in all.
func (a *accumulator) expect(terms int) {
	if tableSlack*terms <= len(a.table) {
		return
	}
	size := bits.Len(uint(tableSlack*terms - 1))
	a.shift = uint8(64 - size)
	a.table = slices.Grow(a.table[:0], 1<<size)[:1<<size]
	clear(a.table)
	for i, m := range a.monomials {
		at := hash(m) >> a.shift
		for a.table[at] != 0 {
			at = (at + 1) & (1<<size - 1)
		}
		a.table[at] = uint32(i + 1)
	}
}

func hash(m monomial) uint64 { return m * hashMultiplier }

// locate points the first moves at the sums of these monomials times a common one.
func (a *accumulator) locate(batch []monomial, common monomial) {
	a.expect(len(a.monomials) + len(batch))
	table, known, moves := a.table, a.monomials, a.moves[:len(batch)]
	shift, last, width := a.shift&63, uint64(len(table)-1), uint32(a.Width)
	for i, m := range batch {
		m += common
		at := hash(m) >> shift
		entry := table[at]
		for entry != 0 && known[entry-1] != m {
			at = (at + 1) & last
			entry = table[at]
		}
		if entry == 0 {
			known = known[:len(known)+1]
			known[len(known)-1] = m
			entry = uint32(len(known))
			table[at] = entry
		}
		moves[i].Sum = (entry - 1) * width
	}
	a.monomials = known
}

// addProduct adds a block times one term.
func (a *accumulator) addProduct(b block, m monomial, coefficient []uint64) {
	moves := a.moves[:len(b.monomials)]
	clear(moves)
	a.locate(b.monomials, m)
	a.MulAdd(a.sums, b.coefficients, coefficient, moves)
}

// addAntiderivative adds the antiderivative of a block in the slot at shift,
// taken at the input's point.
func (a *accumulator) addAntiderivative(b block, in input, shift uint8, mask monomial) {
	batch, moves := a.batch[:len(b.monomials)], a.moves[:len(b.monomials)]
	width, sign := uint32(a.Width), uint32(0)
	if in.negative {
		sign = a.negatives
	}
	trade := in.point - 1<<shift
	for i, m := range b.monomials {
		exponent := m >> (shift & 63) & mask
		batch[i] = m + exponent*trade
		moves[i].Operand = width*uint32(exponent) + sign
	}
	a.locate(batch, in.point)
	a.MulAdd(a.sums, b.coefficients, a.reciprocals, moves)
}

// addChain adds count terms of (upper - lower)^length / length!, starting from
// the one with lower^first.
func (a *accumulator) addChain(upper, lower monomial, length, first, count int) {
	for i := range count {
		a.batch[i] = monomial(first+i)*lower + monomial(length-first-i)*upper
		a.moves[i].Operand = uint32((length - first - i) * a.Width)
	}
	a.locate(a.batch[:count], 0)
	a.MulAdd(a.sums, a.alternating[first*a.Width:], a.series, a.moves[:count])
}

// drain returns the sum without the terms that cancelled, and starts a new one.
func (a *accumulator) drain(newBlock func(terms int) block) polynomial {
	width := a.Width
	kept := a.table[:0] // the table has served
	for i := range a.monomials {
		if slices.ContainsFunc(a.sums[i*width:][:width], func(word uint64) bool { return word != 0 }) {
			kept = append(kept, uint32(i))
		}
	}
	p := make(polynomial, 0, (len(kept)+blockTerms-1)/blockTerms)
	for part := range slices.Chunk(kept, blockTerms) {
		b := newBlock(len(part))
		for to, from := range part {
			b.monomials[to] = a.monomials[from]
			copy(b.coefficients[to*width:][:width], a.sums[int(from)*width:])
		}
		p = append(p, b)
	}
	clear(a.sums[:len(a.monomials)*width])
	a.monomials, a.table = a.monomials[:0], a.table[:0]
	return p
}
