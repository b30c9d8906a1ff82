// Package sampler draws linear extensions, each with exactly the same chance.
//
// It takes the poset apart in series and in parallel, and gives each piece the
// method that suits it. Different methods turn the same random numbers into
// different samples, so the choice rests on the poset alone: never on the
// machine, the options or the clock. A method that does not fit the memory budget
// is refused, not replaced.
package sampler

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/ordercount/ordercount/internal/settings"
	"github.com/ordercount/ordercount/linext/internal/ranker"
	"github.com/ordercount/ordercount/linext/internal/walk"
)

// A Sampler fills extension with a uniform linear extension of its poset.
type Sampler func(ctx context.Context, rng *rand.Rand, extension []int) error

const (
	// pollEvery is the number of elements placed between two looks at the context.
	pollEvery = 1 << 14
	// splitEffort bounds the elements and edges of all pieces that are taken apart,
	// which could otherwise be quadratic.
	splitEffort = 1 << 25
	// explained is the size from which a piece is worth a line of explanation.
	explained = 16
)

// Run calls yield with the samples of a seed, and a nil error, until it returns
// false. The slice is overwritten by later calls.
func Run(ctx context.Context, g *walk.Graph, seed uint64, config *settings.Settings, counter ranker.Counter, yield func([]int, error) bool) error {
	p := planner{config: config, counter: counter, whole: g, workers: config.Workers}
	draw, err := p.plan(ctx, g)
	if err != nil {
		return err
	}
	return stream{draw, g.Len(), seed, p.workers}.run(ctx, yield)
}

type planner struct {
	config  *settings.Settings
	counter ranker.Counter
	whole   *walk.Graph
	workers int // that may draw at once
	effort  int
	budget  int64   // bytes; 0 until it is needed
	spent   float64 // bytes in the tables made so far
}

func (p *planner) plan(ctx context.Context, g *walk.Graph) (Sampler, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if g.IsForest() || g.Dual().IsForest() {
		p.explain(g, "the hook formula")
		return forest(g), nil
	}
	if partOf, parts := g.Components(); parts > 1 {
		p.explain(g, fmt.Sprintf("a shuffle of %d unrelated pieces", parts))
		return p.compose(ctx, g.Split(partOf, parts), parallel)
	}
	if path := g.Path(); path != nil {
		p.explain(g, "rejection along a zigzag")
		return zigzag(g, path), nil
	}
	if p.effort < splitEffort {
		p.effort += g.Size()
		if partOf, parts := g.Storeys(); parts > 1 {
			p.explain(g, fmt.Sprintf("%d pieces in series", parts))
			return p.compose(ctx, g.Split(partOf, parts), series)
		}
	}
	return p.indivisible(ctx, g)
}

func (p *planner) compose(ctx context.Context, parts []walk.Part, join func([]piece) Sampler) (Sampler, error) {
	pieces := make([]piece, len(parts))
	for i, part := range parts {
		draw, err := p.plan(ctx, part.Graph)
		if err != nil {
			return nil, err
		}
		pieces[i] = piece{draw, part.Elements}
	}
	return join(pieces), nil
}

func (p *planner) explain(g *walk.Graph, method string) {
	if g == p.whole || g.Len() >= explained {
		p.config.Explainf("sampling %d elements by %s", g.Len(), method)
	}
}
