package sampler

// The poset of a word is a forest of first occurrences, an upturned forest of last
// occurrences, and for each letter a chain, its bridge, from its first occurrence
// f to its last occurrence l. The bridges are what makes it hard. They are cut here
// in such a way that rejection seldom has to mend them.
//
// Let the elements of a bridge come in any order between f and l, and give each,
// x, a companion u that is free to go anywhere. Neither changes the chances of what
// is left when u is dropped and the bridge sorted. Now rename the pair:
//
//	if u < l:   y = x, z = u          if u > l:   y = u, z = x
//
// This gives every y > f and z < l, once each, except those with z < f and l < y.
// So hang y above f and z below l, which leaves two unrelated forests; sample them;
// and reject the result if any pair is the exception, or if a relation fails that
// neither forest holds. As f is usually near the start and l near the end, a word
// of n letters, k of them distinct, passes with a chance of about exp(-k²/n).

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/ordercount/ordercount/internal/random"
	"github.com/ordercount/ordercount/linext/internal/walk"
)

// A bridged poset has a token for each element, which is y on a bridge, and then
// one for each z.
type bridged struct {
	forests Sampler // of the tokens
	tokens  int
	spans   []span
	loose   [][2]int32 // edges that are in no forest and on no bridge
}

// A span is an element of a bridge.
type span struct {
	y     int32
	f, l  int32 // f is -1 if nothing is below the bridge
	start int32 // the index of the bridge's lowest span
}

// The roles of the elements, and the forest that each token is in.
const (
	lower  = iota // it has at most one edge into it, as has all that is below it
	upper         // any other
	bridge        // lower, but in a chain that leads only to an upper element
)

// roles returns the role of each element, and how many are on bridges.
func roles(g *walk.Graph) (role []int32, spans int) {
	sorted, role := g.Sorted(), make([]int32, g.Len())
	for _, v := range sorted {
		if below := g.Below(int(v)); len(below) > 1 || len(below) == 1 && role[below[0]] == upper {
			role[v] = upper
		}
	}
	for i := len(sorted) - 1; i >= 0; i-- {
		v := sorted[i]
		if above := g.Above(int(v)); role[v] == lower && len(above) == 1 && role[above[0]] != lower {
			role[v] = bridge
			spans++
		}
	}
	return role, spans
}

// cutBridges prepares any poset, given the roles of its elements.
func cutBridges(g *walk.Graph, role []int32) *bridged {
	b := new(bridged)
	var edges [][2]int32
	for v, w := range g.Edges() {
		switch edge := [2]int32{int32(v), int32(w)}; {
		case role[v] == bridge || role[w] == bridge:
		case role[v] == role[w] && (role[v] == lower || g.Above(v)[0] == int32(w)):
			edges = append(edges, edge)
		default:
			b.loose = append(b.loose, edge)
		}
	}
	forestOf := slices.Clone(role)
	for v := range g.Len() {
		if role[v] != bridge {
			continue
		}
		forestOf[v] = lower
		if below := g.Below(v); len(below) == 0 || role[below[0]] != bridge {
			b.addBridge(g, role, int32(v))
		}
	}
	for _, s := range b.spans {
		if s.f >= 0 {
			edges = append(edges, [2]int32{s.f, s.y})
		}
		edges, forestOf = append(edges, [2]int32{int32(len(forestOf)), s.l}), append(forestOf, upper)
	}
	b.tokens = len(forestOf)
	forests := walk.New(b.tokens, func(yield func(int, int) bool) {
		for _, edge := range edges {
			if !yield(int(edge[0]), int(edge[1])) {
				return
			}
		}
	})
	var pieces []piece
	for _, part := range forests.Split(forestOf, 2) {
		pieces = append(pieces, piece{forest(part.Graph), part.Elements})
	}
	b.forests = parallel(pieces)
	return b
}

// addBridge appends the spans of a bridge, from the bottom up.
func (b *bridged) addBridge(g *walk.Graph, role []int32, start int32) {
	f, l := int32(-1), start
	if below := g.Below(int(start)); len(below) > 0 {
		f = below[0]
	}
	first := len(b.spans)
	for ; role[l] == bridge; l = g.Above(int(l))[0] {
		b.spans = append(b.spans, span{y: l, f: f, start: int32(first)})
	}
	for i := first; i < len(b.spans); i++ {
		b.spans[i].l = l
	}
}

// attempt fills extension, unless it rejects its draw.
func (b *bridged) attempt(ctx context.Context, rng *rand.Rand, extension []int) (accepted bool, err error) {
	order, position := make([]int, b.tokens), make([]int32, b.tokens)
	if err := b.forests(ctx, rng, order); err != nil {
		return false, err
	}
	for i, token := range order {
		position[token] = int32(i)
	}
	for _, edge := range b.loose {
		if position[edge[0]] > position[edge[1]] {
			return false, nil
		}
	}
	// In order, u becomes a gap, and x the complement of its bridge's start.
	gap := b.tokens
	for i, s := range b.spans {
		x, u := position[s.y], position[len(extension)+i]
		if x > position[s.l] {
			if x, u = u, x; s.f >= 0 && x < position[s.f] {
				return false, nil
			}
		}
		order[x], order[u] = ^int(s.start), gap
	}
	placed := position[:len(b.spans)] // at each bridge's start
	clear(placed)
	extension = extension[:0]
	for _, entry := range order {
		if start := ^entry; start >= 0 {
			entry = int(b.spans[start+int(placed[start])].y)
			placed[start]++
		}
		if entry != gap {
			extension = append(extension, entry)
		}
	}
	return true, nil
}

// draw is a Sampler.
func (b *bridged) draw(ctx context.Context, rng *rand.Rand, extension []int) error {
	for {
		if accepted, err := b.attempt(ctx, rng, extension); accepted || err != nil {
			return err
		}
	}
}

// passes reports whether about one attempt in so many is accepted, or more. It
// tries with a fixed seed, and for a second or two at most.
func (b *bridged) passes(ctx context.Context, attempts int) bool {
	const wanted, effort = 3, 1 << 23
	rng, extension, accepted := random.New(0).Rand, make([]int, b.tokens-len(b.spans)), 0
	for range wanted * min(attempts, effort/wanted/b.tokens+2) {
		ok, err := b.attempt(ctx, rng, extension)
		if ok {
			accepted++
		}
		if err != nil || accepted == wanted {
			break
		}
	}
	return accepted == wanted
}
