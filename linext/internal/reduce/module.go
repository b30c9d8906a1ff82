package reduce

// In a Hasse diagram, M is a module exactly when its minimal elements all have
// the same lower covers, its maximal elements all have the same upper covers,
// and no other link leaves it. So the least module in which a chain x is minimal
// but not maximal can be grown from x, with no choices to make:
//
//   - Downwards: a member whose lower covers differ from those of x is not
//     minimal, so they are members too. If it is no further from the bottom than
//     x, there is no such module.
//   - Upwards: the maximal members are nearer to the top than all the others. So
//     only the nearest so far can be maximal, and only if their upper covers
//     agree. The upper covers of every other member are members too.
//
// Most searches fail within a few links. The starts are taken from the top down,
// so that inner modules have mostly collapsed before a search crosses them, and
// a search that reaches a failed start fails too.

import (
	"context"
	"slices"
)

// extractModules moves modules to the pending list, and leaves a chain in the
// place of each.
func (r *reducer) extractModules(ctx context.Context) error {
	const smallestPrime = 4 // the poset N
	if r.size <= smallestPrime {
		return nil
	}
	r.measureDepths()
	for x := int32(len(r.chains)) - 1; x > 0 && r.steps < r.searchLimit; {
		if r.chains[x].length == 0 || r.chains[x].isDeadEnd {
			x--
			continue
		}
		if exit := r.grow(x); exit != 0 {
			r.collapse(x, exit)
		} else {
			r.chains[x].isDeadEnd = true
		}
		if err := r.poll(ctx); err != nil {
			return err
		}
		if err := r.merge(ctx); err != nil {
			return err
		}
	}
	return nil
}

// measureDepths sets the depth of every port. Collapsing a module keeps what
// the search needs: depths grow along a path, and ports that are alike agree.
func (g *graph) measureDepths() {
	chains := g.remaining()
	for _, c := range chains {
		down := &g.ports[lowerPort(c)]
		for _, q := range g.linked(lowerPort(c)) {
			down.depth = max(down.depth, 1+g.ports[lowerPort(g.ports[q].owner)].depth)
		}
	}
	for _, c := range slices.Backward(chains) {
		up := &g.ports[g.upperPort(c)]
		for _, q := range g.linked(g.upperPort(c)) {
			up.depth = max(up.depth, 1+g.ports[g.upperPort(g.ports[q].owner)].depth)
		}
	}
}

// grow lists in r.found the least module in which x is minimal but not maximal,
// and returns the upper port of a maximal member. It returns 0 if there is no
// such module short of the whole poset.
func (r *reducer) grow(x int32) (exit int32) {
	r.search++
	r.chains[x].seenBy = r.search
	r.found, r.exits = append(r.found[:0], x), r.exits[:0]
	entry := lowerPort(x)
	floor, ceiling := r.ports[entry].depth, r.ports[r.upperPort(x)].depth
	if ceiling == 0 {
		return 0
	}
	for i := 0; i < len(r.found); i++ {
		c := r.found[i]
		switch down := lowerPort(c); {
		case r.ports[down].depth > floor:
			r.include(down)
		case r.chains[c].isDeadEnd || !r.areAlike(down, entry):
			return 0
		}
		up := r.upperPort(c)
		depth := r.ports[up].depth
		if depth == ceiling && len(r.exits) > 0 && r.areAlike(up, r.exits[0]) {
			r.exits = append(r.exits, up)
			continue
		}
		if depth <= ceiling {
			for _, p := range r.exits {
				r.include(p)
			}
			r.exits = r.exits[:0]
		}
		if depth < ceiling {
			ceiling, r.exits = depth, append(r.exits, up)
		} else {
			r.include(up)
		}
	}
	if len(r.found) == r.size {
		return 0
	}
	return r.exits[0]
}

// include adds the chains linked to a port to the module being grown.
func (r *reducer) include(p int32) {
	links := r.linked(p)
	r.steps += len(links)
	for _, q := range links {
		if c := r.ports[q].owner; r.chains[c].seenBy != r.search {
			r.chains[c].seenBy = r.search
			r.found = append(r.found, c)
		}
	}
}

// collapse sets the module in r.found aside, and merges its chains into x.
func (r *reducer) collapse(x, exit int32) {
	slices.Sort(r.found)
	r.pending = append(r.pending, r.skeleton(r.found))
	for _, c := range r.found {
		switch {
		case c == x:
		case r.upperPort(c) == exit:
			r.absorb(x, c, exit)
		default:
			r.absorb(x, c, r.upperPort(x))
		}
	}
	r.hasCollapsed = true
}
