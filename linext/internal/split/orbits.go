package split

// One image of a state stands for its whole orbit. It is chosen an element at a
// time, along a fixed order called the base: of the images still in the running,
// some have the element and some do not, and the smaller party goes on.
//
// The group is sorted such that the permutations that agree on the first p elements
// of the base lie in one block, so a whole block is judged by testing one bit.

import (
	"cmp"
	"slices"
)

// A symmetry is a group of automorphisms. It need not be all of them.
type symmetry struct {
	order int
	base  []int
	// images[g*len(base)+p] is the image of base[p] under the permutation g.
	images []uint16
	// block[p] is how many permutations fix base[:p].
	block []int
}

// newSymmetry starts the base with the elements of middle height, since those
// differ most from state to state. It takes over the group.
func (c *core) newSymmetry(group [][]uint16) *symmetry {
	n := len(c.elements)
	s := &symmetry{order: len(group), base: make([]int, n), block: make([]int, n+1)}
	imbalance := make([]int, n)
	for v := range n {
		difference := c.up.at(v).count() - c.down.at(v).count()
		s.base[v], imbalance[v] = v, max(difference, -difference)
	}
	slices.SortStableFunc(s.base, func(v, w int) int { return cmp.Compare(imbalance[v], imbalance[w]) })
	old := make([]uint16, n)
	for _, g := range group {
		copy(old, g)
		for p, v := range s.base {
			g[p] = old[v]
		}
	}
	slices.SortFunc(group, slices.Compare)
	s.images, s.block[0] = slices.Concat(group...), s.order
	for p := range n {
		for s.block[p+1] < s.block[p] && group[s.block[p+1]][p] == group[0][p] {
			s.block[p+1]++
		}
	}
	return s
}

// A selector chooses images, for one goroutine.
type selector struct {
	*symmetry
	lists   [3][]int32 // of blocks, each by where it starts in images
	present []uint8
	tests   int // of bits, so far
}

func newSelector(s *symmetry) *selector {
	m := &selector{symmetry: s, present: make([]uint8, len(s.base))}
	for i := range m.lists {
		m.lists[i] = make([]int32, s.order+1)
	}
	return m
}

// choose replaces a state by the image that stands for it, and permutes names likewise
// if it is not nil. It returns the number of permutations that fix the state.
func (m *selector) choose(state set, names []int) int {
	present, n := m.present, len(m.base)
	for v := range present {
		present[v] = uint8(state[v>>6] >> (v & 63) & 1)
	}
	running, having, lacking, count := m.lists[0], m.lists[1], m.lists[2], 1
	running[0] = 0
	for p := 0; p < n && (count > 1 || m.block[p] > 1); p++ {
		have, lack := divide(running[:count], having, lacking, m.images[p:], present, m.block[p]*n, m.block[p+1]*n)
		m.tests += have + lack
		if lack == 0 || have > 0 && have < lack {
			running, having, count = having, running, have
		} else {
			running, lacking, count = lacking, running, lack
		}
	}
	images := m.images[running[0]:][:n]
	clear(state)
	for p, v := range m.base {
		state[v>>6] |= uint64(present[images[p]]) << (v & 63)
	}
	if names != nil {
		old := slices.Clone(names)
		for p, v := range m.base {
			names[v] = old[images[p]]
		}
	}
	return count
}

// divide cuts blocks of one span into those of a smaller step, and lists these by
// whether their image is present.
func divide(blocks, having, lacking []int32, images []uint16, present []uint8, span, step int) (have, lack int) {
	for _, first := range blocks {
		for at := int(first); at < int(first)+span; at += step {
			bit := int(present[images[at]])
			having[have], lacking[lack] = int32(at), int32(at)
			have, lack = have+bit, lack+1-bit
		}
	}
	return have, lack
}
