package linext

import (
	"context"
	"iter"
	"math/big"

	"github.com/ordercount/ordercount/internal/settings"
	"github.com/ordercount/ordercount/linext/internal/ranker"
	"github.com/ordercount/ordercount/linext/internal/sampler"
	"github.com/ordercount/ordercount/linext/internal/walk"
	"github.com/ordercount/ordercount/poset"
)

// Sample yields independent, exactly uniform linear extensions of p, without end.
// They depend on p and the seed alone, not on the options or the machine. Any
// tables are built once, before the first sample. If they do not fit the memory
// budget, or p is too large for every method, the error is a *LimitError.
//
// The slice belongs to the iterator: copy it to keep it. An error is yielded with
// a nil slice, and ends the sequence.
func Sample(ctx context.Context, p *poset.Poset, seed uint64, options ...Option) iter.Seq2[[]int, error] {
	return func(yield func([]int, error) bool) {
		g, config, err := unfold(ctx, p, options)
		if err == nil {
			err = sampler.Run(ctx, g, seed, config, counter(config), yield)
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// counter returns a Count for the many subposets that sampling and ranking may
// need. It keeps to the caller's resources, and reports nothing.
func counter(config *settings.Settings) ranker.Counter {
	quietly := func(s *settings.Settings) {
		s.Kernel, s.Workers, s.Memory = config.Kernel, config.Workers, config.Memory
		if config.Engine != string(Recursion) { // a remainder is not a P, G or Q
			s.Engine = config.Engine
		}
	}
	return func(ctx context.Context, g *walk.Graph) (*big.Int, error) {
		relations := make([][2]int, 0, g.Size()-g.Len())
		for lower, upper := range g.Edges() {
			relations = append(relations, [2]int{lower, upper})
		}
		p, err := poset.New(g.Len(), relations)
		if err != nil {
			return nil, err
		}
		return Count(ctx, p, quietly)
	}
}

// progressOf returns a function that reports a part of a job, from one share of
// it to another.
func progressOf(config *settings.Settings, from, to float64) func(done float64) {
	return func(done float64) {
		if config.Progress != nil {
			config.Progress(from + done*(to-from))
		}
	}
}
