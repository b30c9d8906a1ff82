package split

// An automorphism of the core that keeps the weights maps each state to one with
// the same polynomial, so one state of each orbit is enough: the image that is
// least, read along a fixed order of the elements called the base.
//
// The group is listed in full, such that the permutations that agree on the first
// p elements of the base lie in one block. The least image is then found one
// element at a time, and a whole block drops out at the cost of testing one bit.

import "slices"

const (
	maxGroupEntries  = 1 << 23 // permutations times elements
	maxSymmetricCore = 512
	searchSteps      = 1 << 21
)

// A symmetry is a group of automorphisms. It need not be all of them.
type symmetry struct {
	order int
	base  []int
	// images[p][g] is the image of base[p] under the permutation g.
	images [][]uint16
	// block[p] is how many permutations fix base[:p].
	block []int
}

// findSymmetry returns a group of automorphisms, or nil if it finds only the identity.
func (c *core) findSymmetry() *symmetry {
	n := len(c.elements)
	if n > maxSymmetricCore {
		return nil
	}
	colours := c.colours()
	if len(slices.Compact(slices.Sorted(slices.Values(colours)))) == n {
		return nil
	}
	m := matcher{core: c, colours: colours, base: c.tightOrder(), image: make([]int, n), taken: make([]bool, n), steps: searchSteps}
	s := &symmetry{order: 1, base: m.base, images: make([][]uint16, n), block: make([]int, n+1)}
	for p, v := range s.base {
		s.images[p] = []uint16{uint16(v)}
	}
	s.block[n] = 1
	growing := true
	for p := n - 1; p >= 0; p-- {
		if growing {
			moves := m.moves(p)
			if growing = m.steps > 0 && s.order*(1+len(moves))*n <= maxGroupEntries; growing {
				s.extend(moves)
			}
		}
		s.block[p] = s.order
	}
	if s.order == 1 {
		return nil
	}
	return s
}

// extend adds the coset of each move.
func (s *symmetry) extend(moves [][]int) {
	for p, column := range s.images {
		for _, move := range moves {
			for _, v := range column {
				s.images[p] = append(s.images[p], uint16(move[v]))
			}
		}
	}
	s.order *= 1 + len(moves)
}

// colours gives equal values to elements that an automorphism exchanges, and seldom to others.
func (c *core) colours() []uint64 {
	colours, next := make([]uint64, len(c.elements)), make([]uint64, len(c.elements))
	for v := range colours {
		colours[v] = uint64(c.weightOf(v)) + 1
	}
	for range 4 {
		for v := range colours {
			signature := [3]uint64{colours[v]}
			for side, relatives := range []set{c.up.at(v), c.down.at(v)} {
				for w := range relatives.allIn(c.all) {
					signature[1+side] += colours[w]
				}
			}
			next[v] = uint64(hash(signature[:]))
		}
		colours, next = next, colours
	}
	return colours
}

// tightOrder lists the elements such that each is comparable to as many earlier
// ones as can be, so that a wrong guess at an automorphism shows soon.
func (c *core) tightOrder() []int {
	ties := make([]int, len(c.elements))
	order := make([]int, len(ties))
	for p := range order {
		v := slices.Index(ties, slices.Max(ties))
		order[p], ties[v] = v, -2*len(ties)
		for w := range ties {
			if c.up.at(v).has(w) || c.up.at(w).has(v) {
				ties[w]++
			}
		}
	}
	return order
}

// A matcher searches for automorphisms by backtracking along the base.
type matcher struct {
	*core
	colours []uint64
	base    []int
	image   []int
	taken   []bool
	steps   int // that it may still take
}

// moves returns an automorphism that fixes base[:p] for each other place to which
// one can take base[p]. The list is complete only if steps remain.
func (m *matcher) moves(p int) (found [][]int) {
	for _, w := range m.base[p+1:] {
		if m.colours[w] != m.colours[m.base[p]] {
			continue
		}
		for i, v := range m.base {
			m.image[v], m.taken[v] = v, i < p
		}
		if m.match(p, w) {
			found = append(found, slices.Clone(m.image))
		}
	}
	return found
}

// match reports whether the images of base[:p] extend to an automorphism that takes base[p] to w.
func (m *matcher) match(p, w int) bool {
	v := m.base[p]
	if m.taken[w] || m.colours[v] != m.colours[w] || m.weightOf(v) != m.weightOf(w) || m.steps <= 0 {
		return false
	}
	for _, u := range m.base[:p] {
		m.steps--
		if m.up.at(v).has(u) != m.up.at(w).has(m.image[u]) || m.down.at(v).has(u) != m.down.at(w).has(m.image[u]) {
			return false
		}
	}
	m.image[v], m.taken[w] = w, true
	if p+1 == len(m.base) {
		return true
	}
	for next := range m.base {
		if m.match(p+1, next) {
			return true
		}
	}
	m.taken[w] = false
	return false
}

// A minimiser finds least images, for one goroutine.
type minimiser struct {
	*symmetry
	best, spare []int32
	present     []uint8
	tests       int // of bits, so far
}

func newMinimiser(s *symmetry) *minimiser {
	return &minimiser{symmetry: s, best: make([]int32, s.order+1), spare: make([]int32, s.order+1), present: make([]uint8, len(s.base))}
}

// minimise replaces a state by its least image, and permutes names likewise if it
// is not nil. It returns the number of permutations that fix the state.
func (m *minimiser) minimise(state set, names []int) int {
	present := m.present
	for v := range present {
		present[v] = uint8(state[v>>6] >> (v & 63) & 1)
	}
	best, spare := append(m.best[:0], 0), m.spare
	for p, column := range m.images {
		whole, step := m.block[p], m.block[p+1]
		if whole == 1 && len(best) == 1 {
			break
		}
		kept := 0
		spare = spare[:cap(spare)]
		for _, first := range best {
			for g := int(first); g < int(first)+whole; g += step {
				spare[kept] = int32(g)
				kept += int(1 - present[column[g]])
			}
		}
		m.tests += len(best) * whole / step
		if kept == 0 { // all have the element, so all stay
			if whole == step {
				continue
			}
			for _, first := range best {
				for g := int(first); g < int(first)+whole; g += step {
					spare[kept] = int32(g)
					kept++
				}
			}
		}
		best, spare = spare[:kept], best
	}
	clear(state)
	for p, v := range m.base {
		state[v>>6] |= uint64(present[m.images[p][best[0]]]) << (v & 63)
	}
	if names != nil {
		old := slices.Clone(names)
		for p, v := range m.base {
			names[v] = old[m.images[p][best[0]]]
		}
	}
	return len(best)
}
