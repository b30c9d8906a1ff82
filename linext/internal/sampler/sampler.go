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

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/internal/random"
	"github.com/ordercount/ordercount/internal/settings"
	"github.com/ordercount/ordercount/linext/internal/lattice"
	"github.com/ordercount/ordercount/linext/internal/ranker"
	"github.com/ordercount/ordercount/linext/internal/walk"
)

// A Sampler fills extension with a uniform linear extension of its poset.
type Sampler func(ctx context.Context, rng *rand.Rand, extension []int) error

const (
	// pollEvery is the number of elements placed between two looks at the context.
	pollEvery = 1 << 14
	// largestTable is the most bytes that a table of downsets may take.
	largestTable = 1<<31 - 1
	// splitEffort bounds the elements and edges of all pieces that are taken apart,
	// which could otherwise be quadratic.
	splitEffort = 1 << 25
	// explained is the size from which a piece is worth a line of explanation.
	explained = 16
)

// New returns a sampler of g. It may use counter, then and while it draws.
func New(ctx context.Context, g *walk.Graph, config *settings.Settings, counter ranker.Counter) (Sampler, error) {
	p := planner{config: config, counter: counter, whole: g}
	return p.plan(ctx, g)
}

type planner struct {
	config  *settings.Settings
	counter ranker.Counter
	whole   *walk.Graph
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
	if l := lattice.Try(ctx, g, largestTable); l != nil {
		return p.table(ctx, g, l)
	}
	return p.counting(ctx, g)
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

// table returns a sampler that draws a rank and looks up its extension.
func (p *planner) table(ctx context.Context, g *walk.Graph, l *lattice.Lattice) (Sampler, error) {
	p.explain(g, fmt.Sprintf("a table of %d downsets, %s", l.Downsets(), fault.Bytes(l.Bytes())))
	if p.budget == 0 {
		p.budget = p.config.Budget()
	}
	if p.spent += l.Bytes(); p.spent > float64(p.budget) {
		return nil, &fault.Limit{
			Reason: fmt.Sprintf("sampling needs a table of %.3g downsets and at least %s, and the memory budget is %s",
				float64(l.Downsets()), fault.Bytes(p.spent), fault.Bytes(float64(p.budget))),
			Advice: "allow more memory",
		}
	}
	table, err := l.Table(ctx, func(float64) {})
	if err != nil {
		return nil, err
	}
	total := table.Count()
	return func(ctx context.Context, rng *rand.Rand, extension []int) error {
		return table.Unrank(ctx, random.Below(rng, total), extension)
	}, nil
}

// counting returns a sampler that weighs each step by counting the remainders,
// until what is left is a forest. In the poset of a word, that is as soon as
// every letter has appeared.
func (p *planner) counting(ctx context.Context, g *walk.Graph) (Sampler, error) {
	p.explain(g, "a count of each remainder, until a forest is left")
	total, err := p.counter(ctx, g)
	if err != nil {
		return nil, err
	}
	numbered := ranker.New(g, total, p.counter)
	return func(ctx context.Context, rng *rand.Rand, extension []int) (err error) {
		rest, rank := numbered.Start(), random.Below(rng, total)
		for ; !rest.IsForest(); extension = extension[1:] {
			if extension[0], err = rest.Step(ctx, rank); err != nil {
				return err
			}
		}
		part := rest.Part()
		return series([]piece{{forest(part.Graph), part.Elements}})(ctx, rng, extension)
	}, nil
}

func (p *planner) explain(g *walk.Graph, method string) {
	if g == p.whole || g.Len() >= explained {
		p.config.Explainf("sampling %d elements by %s", g.Len(), method)
	}
}
