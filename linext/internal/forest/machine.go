package forest

import (
	"context"

	"github.com/ordercount/ordercount/internal/lanes"
	"github.com/ordercount/ordercount/linext/internal/field"
)

// tapsAtOnce is how much of the shorter factor a product takes at a time, so
// that the operands stay in the first cache.
const tapsAtOnce = 64

// A machine runs steps for one vector of primes. Its polynomials list their
// coefficients from the highest degree down: of x^i/i! on the stack, and of x^i
// during a product.
type machine struct {
	*field.Field
	factorials, inverses []uint64
	stack                []uint64
	shapes               []shape
	product, factor      []uint64
	padded               []uint64
}

// machineNumbers bounds the tables, the stack and the three buffers of a
// machine. A subtree of m elements has at most m+1 terms.
func machineNumbers(elements int) int { return 7*(elements+2) + 2*min(elements, tapsAtOnce) }

func machineBytes(elements int, kernel lanes.Kernel) int64 {
	return 8*int64(field.Lanes(kernel))*int64(machineNumbers(elements)) + 32*int64(elements)
}

func newMachine(elements, width int) *machine {
	all, size := make([]uint64, machineNumbers(elements)*width), (elements+2)*width
	cut := func(words int) (part []uint64) {
		part, all = all[:words:words], all[words:]
		return part
	}
	return &machine{
		factorials: cut(size), inverses: cut(size), stack: cut(2 * size),
		product: cut(size), factor: cut(size), padded: all,
	}
}

// run returns the residues of the count.
func (m *machine) run(ctx context.Context, f *field.Field, steps []step) ([]uint64, error) {
	m.Field, m.stack, m.shapes = f, m.stack[:0], m.shapes[:0]
	clear(m.factorials)
	clear(m.inverses)
	f.Factorials(m.factorials, m.inverses)
	negated := false
	for _, s := range steps {
		if err := m.multiply(ctx, int(s.children)); err != nil {
			return nil, err
		}
		m.integrate(s.limits)
		negated = negated != (s.limits == toOne)
	}
	f.Scale(m.product, m.stack, m.factorials, len(steps)-1, 0)
	if negated {
		f.Negate(m.product)
	}
	return f.Residues(m.product), nil
}

// pop takes the top polynomial off the stack. Its words last until the next push.
func (m *machine) pop() (shape, []uint64) {
	top := m.shapes[len(m.shapes)-1]
	rest := len(m.stack) - top.terms*m.Width
	words := m.stack[rest:]
	m.shapes, m.stack = m.shapes[:len(m.shapes)-1], m.stack[:rest]
	return top, words
}

// push makes room for a polynomial on the stack, and changes no words.
func (m *machine) push(s shape) []uint64 {
	rest := len(m.stack)
	m.shapes, m.stack = append(m.shapes, s), m.stack[:rest+s.terms*m.Width]
	return m.stack[rest:]
}

// multiply replaces the top polynomials by their product.
func (m *machine) multiply(ctx context.Context, count int) error {
	if count == 0 {
		copy(m.push(shape{0, 1}), m.factorials)
	}
	if count <= 1 {
		return ctx.Err()
	}
	product, words := m.pop()
	m.Scale(m.product, words, m.inverses, product.degree, -1)
	for range count - 1 {
		factor, words := m.pop()
		m.Scale(m.factor, words, m.inverses, factor.degree, -1)
		if factor.terms > product.terms {
			factor, product, m.factor, m.product = product, factor, m.product, m.factor
		}
		if err := m.convolve(ctx, product.terms, factor.terms); err != nil {
			return err
		}
		product = product.times(factor)
	}
	m.Scale(m.push(product), m.product[:product.terms*m.Width], m.factorials, product.degree, -1)
	return nil
}

// convolve multiplies the long product by the short factor.
func (m *machine) convolve(ctx context.Context, long, short int) error {
	width := m.Width
	margin := min(short, tapsAtOnce) - 1
	padded := m.padded[:(long+2*margin)*width]
	clear(padded[:margin*width])
	copy(padded[margin*width:], m.product[:long*width])
	clear(padded[(margin+long)*width:])
	clear(m.product[:(long+short-1)*width])
	for first := 0; first < short; first += tapsAtOnce {
		if err := ctx.Err(); err != nil {
			return err
		}
		taps := min(tapsAtOnce, short-first)
		m.Filter(m.product[first*width:][:(long+taps-1)*width], padded[(margin+1-taps)*width:], m.factor[first*width:][:taps*width])
	}
	return nil
}

// integrate replaces the top polynomial by its integral, or for toOne by the
// negative of that: the integral from 0, less its value at 1.
func (m *machine) integrate(l limits) {
	before, words := m.pop()
	after := m.push(before.integrated(l))
	if l == fromZero {
		return
	}
	value, weights := m.factor[:m.Width], m.inverses[:(before.degree+2)*m.Width]
	clear(value)
	for rest := words; len(rest) > 0; {
		part := min(len(rest), field.MaxTaps*m.Width)
		m.Filter(value, rest, weights[len(weights)-part:])
		rest, weights = rest[part:], weights[:len(weights)-part]
	}
	if l == toOne {
		m.Negate(value)
		clear(after[len(words):])
	}
	copy(after[len(after)-m.Width:], value)
}
