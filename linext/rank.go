package linext

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/internal/settings"
	"github.com/ordercount/ordercount/linext/internal/lattice"
	"github.com/ordercount/ordercount/linext/internal/ranker"
	"github.com/ordercount/ordercount/linext/internal/walk"
	"github.com/ordercount/ordercount/poset"
)

// A Ranking numbers the linear extensions of a poset from 0, in the order of
// List. Its first use counts them, and later uses share that work. It is safe for
// concurrent use.
type Ranking struct {
	poset  *poset.Poset
	graph  *walk.Graph
	config *settings.Settings
	lock   chan struct{} // a mutex that a context can interrupt
	method numbering
}

// A numbering is a table of downsets, or a way to do without one.
type numbering interface {
	Count() *big.Int
	Rank(ctx context.Context, extension []int) (*big.Int, error)
	Unrank(ctx context.Context, rank *big.Int, extension []int) error
}

var errNoRanking = errors.New("the ranking was not made by NewRanking")

// NewRanking returns the ranking of p's linear extensions.
func NewRanking(ctx context.Context, p *poset.Poset, options ...Option) (*Ranking, error) {
	g, config, err := unfold(ctx, p, options)
	if err != nil {
		return nil, err
	}
	return &Ranking{poset: p, graph: g, config: config, lock: make(chan struct{}, 1)}, nil
}

// Rank returns the number of linear extensions that List yields before this one.
func (r *Ranking) Rank(ctx context.Context, extension []int) (*big.Int, error) {
	if r == nil || r.graph == nil {
		return nil, errNoRanking
	}
	if err := r.check(extension); err != nil {
		return nil, fmt.Errorf("not a linear extension: %w", err)
	}
	method, err := r.prepare(ctx)
	if err != nil {
		return nil, err
	}
	return method.Rank(ctx, extension)
}

// Unrank returns the linear extension of the given rank.
func (r *Ranking) Unrank(ctx context.Context, rank *big.Int) ([]int, error) {
	if r == nil || r.graph == nil {
		return nil, errNoRanking
	}
	if err := fault.CheckIndex(rank, nil); err != nil {
		return nil, err
	}
	method, err := r.prepare(ctx)
	if err != nil {
		return nil, err
	}
	if err := fault.CheckIndex(rank, method.Count()); err != nil {
		return nil, err
	}
	extension := make([]int, r.graph.Len())
	if err := method.Unrank(ctx, rank, extension); err != nil {
		return nil, err
	}
	return extension, nil
}

// check says why a list is not a linear extension, if it is not.
func (r *Ranking) check(extension []int) error {
	n := r.graph.Len()
	if len(extension) != n {
		return fmt.Errorf("it has %d elements, and the poset has %d", len(extension), n)
	}
	position := make([]int, n) // from 1
	for i, v := range extension {
		if v < 0 || v >= n {
			return fmt.Errorf("position %d holds %d, but the elements are 0 to %d", i+1, v, n-1)
		}
		if position[v] != 0 {
			return fmt.Errorf("positions %d and %d both hold %q", position[v], i+1, r.poset.Name(v))
		}
		position[v] = i + 1
	}
	for _, v := range extension {
		for _, u := range r.graph.Below(v) {
			if position[u] > position[v] {
				return fmt.Errorf("%q, at position %d, must come after %q, at position %d",
					r.poset.Name(v), position[v], r.poset.Name(int(u)), position[u])
			}
		}
	}
	return nil
}

// prepare returns the numbering, which it makes if no earlier call has.
func (r *Ranking) prepare(ctx context.Context) (numbering, error) {
	select {
	case r.lock <- struct{}{}:
		defer func() { <-r.lock }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if r.method == nil {
		method, err := r.choose(ctx)
		if err != nil {
			return nil, err
		}
		r.method = method
	}
	return r.method, nil
}

func (r *Ranking) choose(ctx context.Context) (numbering, error) {
	// Beyond this, counting the remainders is usually faster than filling a table.
	const largestTable = 1 << 30
	if g := r.graph; !g.IsForest() && !g.Dual().IsForest() {
		if l := lattice.Try(ctx, g, min(largestTable, r.config.Budget())); l != nil {
			r.config.Explainf("ranking by a table of %d downsets, %s", l.Downsets(), fault.Bytes(l.Bytes()))
			return l.Table(ctx, progressOf(r.config, 0, 1))
		}
	}
	r.config.Explainf("ranking by a count of each remainder, and by the hook formula once a forest is left")
	count := counter(r.config)
	total, err := count(ctx, r.graph)
	if err != nil {
		return nil, err
	}
	return ranker.New(r.graph, total, count), nil
}
