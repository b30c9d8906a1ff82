// Package reduce takes a poset apart along its modules.
//
// A module is a set M that every other element sees as a whole: it lies below
// all of M, above all of M, or beside all of M. The order within M is then free
// of the rest, so M can be replaced by a chain of |M| elements, for a factor of
// L(M). Series and parallel compositions are special cases.
//
// The work is done on a graph of chains (graph.go). Two local rules collapse
// whatever is series-parallel (merge.go), and a search finds the other modules
// (module.go), each of which becomes a piece.
package reduce

import (
	"context"
	"math/big"
	"sync"

	"github.com/ordercount/ordercount/internal/order"
)

// The search for modules may take searchBase steps, and searchPerEdge more for
// each edge of the skeleton. It is near-linear on most posets; this stops it on
// large ones where it would be quadratic.
const (
	searchBase    = 1 << 24
	searchPerEdge = 64
)

// stepsPerPoll is the work between two looks at the context.
const stepsPerPoll = 1 << 16

// pooledEdges is the size up to which a graph's memory is kept for the next call.
const pooledEdges = 1 << 10

var graphs = sync.Pool{New: func() any { return new(graph) }}

type reducer struct {
	*graph
	factor  product
	pending []order.Skeleton // modules that may hold smaller ones

	steps, nextPoll, searchLimit int
}

// Reduce returns a factor and pieces such that the number of linear extensions
// of s is the factor times the product of the pieces' counts. Each piece is
// normalised, and has no module but its chains and itself, unless s is so large
// that the search was cut short. A piece may share memory with s.
func Reduce(ctx context.Context, s order.Skeleton) (factor *big.Int, pieces []order.Skeleton, err error) {
	r := reducer{searchLimit: searchBase + searchPerEdge*len(s.Edges)}
	if len(s.Edges) <= pooledEdges {
		r.graph, _ = graphs.Get().(*graph)
		defer graphs.Put(r.graph)
	} else {
		r.graph = new(graph)
	}
	for isModule := false; ; isModule = true {
		r.load(s)
		r.steps += len(s.Edges)
		if err := r.merge(ctx); err != nil {
			return nil, nil, err
		}
		if err := r.extractModules(ctx, isModule); err != nil {
			return nil, nil, err
		}
		switch {
		case r.size <= 1:
		case !r.hasCollapsed:
			pieces = append(pieces, s)
		default:
			pieces = append(pieces, r.skeleton(r.remaining()))
		}
		last := len(r.pending) - 1
		if last < 0 {
			break
		}
		s, r.pending = r.pending[last], r.pending[:last]
	}
	if factor, err = r.factor.value(ctx); err != nil {
		return nil, nil, err
	}
	return factor, pieces, nil
}

// poll returns the context's error, looking only now and then.
func (r *reducer) poll(ctx context.Context) error {
	if r.steps < r.nextPoll {
		return nil
	}
	r.nextPoll = r.steps + stepsPerPoll
	return ctx.Err()
}
