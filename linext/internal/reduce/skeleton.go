package reduce

import (
	"cmp"
	"slices"

	"github.com/ordercount/ordercount/internal/order"
)

// skeleton returns the normalised skeleton of a module, given its chains in
// ascending order.
//
// A port with several links inside the module is a vertex; if the chain is one
// element, its two ports are one vertex. All other elements go on edges.
func (g *graph) skeleton(module []int32) order.Skeleton {
	g.search++
	for _, c := range module {
		g.chains[c].seenBy = g.search
	}
	inside := func(p int32) []int32 { // a port's links are all inside or all outside
		if links := g.linked(p); len(links) > 0 && g.chains[g.ports[links[0]].owner].seenBy == g.search {
			return links
		}
		return nil
	}
	top, edgeCount := int32(1), 0
	for _, c := range module {
		down, up := &g.ports[lowerPort(c)], &g.ports[g.upperPort(c)]
		down.vertex, up.vertex = 0, 0
		if len(inside(lowerPort(c))) > 1 {
			down.vertex = top
			top++
		}
		above := len(inside(g.upperPort(c)))
		if above > 1 {
			if down.vertex == 0 || g.chains[c].length > 1 {
				top++
			}
			up.vertex = top - 1
		}
		edgeCount += above + 1
	}

	edges := make([]order.Edge, 0, edgeCount)
	// climb adds the edge that leaves a vertex and enters chain c, or the top if c is 0.
	climb := func(tail, inner, c int32) {
		head := top
		for c != 0 {
			if v := g.ports[lowerPort(c)].vertex; v != 0 {
				head = v
				break
			}
			inner += g.chains[c].length
			if v := g.ports[g.upperPort(c)].vertex; v != 0 {
				head, inner = v, inner-1
				break
			}
			c = g.soleOwner(inside(g.upperPort(c)))
		}
		edges = append(edges, order.Edge{Tail: int(tail), Head: int(head), Inner: int(inner)})
	}
	for _, c := range module {
		down, up := g.ports[lowerPort(c)].vertex, g.ports[g.upperPort(c)].vertex
		if len(inside(lowerPort(c))) == 0 {
			climb(0, 0, c)
		}
		above := inside(g.upperPort(c))
		switch {
		case down != 0 && up == 0:
			climb(down, g.chains[c].length-1, g.soleOwner(above))
		case down != 0 && up != down:
			edges = append(edges, order.Edge{Tail: int(down), Head: int(up), Inner: int(g.chains[c].length) - 2})
		}
		if up != 0 {
			for _, q := range above {
				climb(up, 0, g.ports[q].owner)
			}
		}
	}
	slices.SortFunc(edges, func(a, b order.Edge) int {
		return cmp.Or(a.Tail-b.Tail, a.Head-b.Head, a.Inner-b.Inner)
	})
	return order.Skeleton{Vertices: int(top) + 1, Edges: edges}
}

// soleOwner returns the chain of the only port in a list, or 0 if it is empty.
func (g *graph) soleOwner(ports []int32) int32 {
	if len(ports) == 0 {
		return 0
	}
	return g.ports[ports[0]].owner
}
