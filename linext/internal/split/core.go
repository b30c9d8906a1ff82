package split

import (
	"fmt"

	"github.com/ordercount/ordercount/internal/fault"
)

// maxSpan bounds the elements of a core and the coefficients of a polynomial.
// It lets the kernels add up a whole state before they reduce.
const maxSpan = 1<<13 - 1

// A diagram is a Hasse diagram on 0..size-1. Each cover is (lower, upper), and
// lower is the smaller number.
type diagram struct {
	size   int
	covers [][2]int
}

// dual returns the diagram upside down, with v renamed size-1-v.
func (d diagram) dual() diagram {
	covers := make([][2]int, len(d.covers))
	for i, e := range d.covers {
		covers[i] = [2]int{d.size - 1 - e[1], d.size - 1 - e[0]}
	}
	return diagram{d.size, covers}
}

// A core is a poset without its hanging trees, ready to be split. Its elements
// are numbered afresh, lower ones first.
type core struct {
	forest
	size     int // of the whole poset
	isDual   bool
	elements []element
	words    int // in a set

	up, down sets // what is above or below each element, itself included
	linked   sets // the inner elements that share an upper bound with each element

	all, sources set // an element with no relation is not a source
	inner        set // the elements with something above them
	laden        set // the elements that stand for more than themselves
	factored     set // the elements with a whenRemoved other than one
	factoredLeft set // the elements with a whenLeft other than one

	// constants multiply the whole volume. They are the weights with only one
	// coefficient, of which the states need know nothing but the shift.
	constants []node

	twins    [][]int
	symmetry *symmetry // or nil
}

type element struct {
	original int
	above    int // how many elements of the core
	// whenRemoved is the factor that the element gives when it is taken at y: its
	// weight, or for a source the integral of that up to y. The factor's first
	// coefficient belongs to y^shift.
	whenRemoved node
	shift       uint32
	// whenLeft is the factor of a sink that has lost all that was below it.
	whenLeft node
	// size and high are the element's share in the shape of a state.
	size, high int32
}

func newCore(d diagram, isDual bool) (*core, error) {
	if isDual {
		d = d.dual()
	}
	trees, kept := peel(d)
	if len(kept) > maxSpan {
		return nil, tooLarge(len(kept), "elements on and between cycles")
	}
	c := &core{forest: trees, size: d.size, isDual: isDual, elements: make([]element, len(kept)), words: wordsFor(len(kept))}
	masks := newSets(6, c.words)
	c.all, c.sources, c.inner = masks.at(0), masks.at(1), masks.at(2)
	c.laden, c.factored, c.factoredLeft = masks.at(3), masks.at(4), masks.at(5)
	c.relate(d, kept)
	high := 0
	for v, original := range kept {
		c.describe(v, original)
		high += int(c.elements[v].high)
	}
	for _, s := range c.shapes {
		high = max(high, int(s.length))
	}
	if high > maxSpan {
		return nil, tooLarge(high, "elements that hang downwards")
	}
	c.findTwins()
	return c, nil
}

func tooLarge(n int, what string) error {
	return &fault.Limit{
		Reason: fmt.Sprintf("the poset has %d %s, and the split engine takes at most %d", n, what, maxSpan),
		Advice: "try another engine",
	}
}

// wordsFor rounds three words up to four, for which there is faster code.
func wordsFor(elements int) int {
	if words := (elements + 63) / 64; words != 3 {
		return max(words, 1)
	}
	return 4
}

// relate finds the order among the kept elements.
func (c *core) relate(d diagram, kept []int) {
	n := len(kept)
	c.up, c.down, c.linked = newSets(n, c.words), newSets(n, c.words), newSets(n, c.words)
	number := make([]int, d.size) // from 1
	for v, original := range kept {
		number[original] = v + 1
		c.all.add(v)
	}
	covering := newSets(n, c.words)
	for _, e := range d.covers {
		if lower, upper := number[e[0]]-1, number[e[1]]-1; lower >= 0 && upper >= 0 {
			covering.at(lower).add(upper)
			c.inner.add(lower)
		}
	}
	for v := range n {
		down := c.down.at(v)
		if c.inner.has(v) && !down.meets(c.all) {
			c.sources.add(v)
		}
		down.add(v)
		for w := range covering.at(v).allIn(c.all) {
			c.down.at(w).addAll(down)
		}
	}
	for v := n - 1; v >= 0; v-- {
		up, linked := c.up.at(v), c.linked.at(v)
		up.add(v)
		for i, word := range c.down.at(v) {
			linked[i] = word & c.inner[i]
		}
		for w := range covering.at(v).allIn(c.all) {
			up.addAll(c.up.at(w))
			linked.addAll(c.linked.at(w))
		}
	}
}

// describe works out what an element gives to the terms in which it takes part.
func (c *core) describe(v, original int) {
	weight := c.weight[original]
	e := element{original: original, above: c.up.at(v).count() - 1, whenRemoved: weight, size: c.shapes[weight].size + 1}
	if c.sources.has(v) {
		e.whenRemoved = c.node(integralBeneath, weight, one)
	}
	s := c.shapes[e.whenRemoved]
	e.shift, e.high = uint32(s.low), s.high()
	switch {
	case weight == one:
		e.whenRemoved = one
	case !c.inner.has(v):
		e.whenLeft = c.node(integralAbove, weight, one)
	case s.length == 1:
		c.constants = append(c.constants, e.whenRemoved)
		e.whenRemoved = one
	}
	if weight != one {
		c.laden.add(v)
	}
	if e.whenRemoved != one {
		c.factored.add(v)
	}
	if e.whenLeft != one {
		c.factoredLeft.add(v)
	}
	c.elements[v] = e
}

// shapeOf returns the shape of a state's polynomial.
func (c *core) shapeOf(state set) shape {
	s := shape{size: int32(state.count()), length: 1 + int32(state.countIn(c.sources))}
	for v := range state.allIn(c.laden) {
		s.size += c.elements[v].size - 1
		s.length += c.elements[v].high
		if c.sources.has(v) {
			s.length--
		}
	}
	return s
}
