package linext

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/internal/tally"
	"github.com/ordercount/ordercount/linext/internal/lattice"
	"github.com/ordercount/ordercount/poset"
)

// Stats describes where the elements of a poset stand in a uniform linear
// extension. The rank of an element is its position there, from 1 at the bottom.
//
// It is immutable. Its methods return the zero Figure for an element or a rank
// that does not exist.
type Stats tally.Table

// A Figure is one statistic, as a fraction that is not reduced.
type Figure struct {
	// Sum is the sum of the quantity over the Total linear extensions or samples.
	Sum, Total *big.Int
	// StdErr is the standard error of an estimate, and 0 for an exact figure.
	StdErr float64
}

// Rat returns the figure in lowest terms.
func (f Figure) Rat() *big.Rat {
	if f.Sum == nil || f.Total == nil || f.Total.Sign() == 0 {
		return new(big.Rat)
	}
	return new(big.Rat).SetFrac(f.Sum, f.Total)
}

// Float64 returns the figure, rounded.
func (f Figure) Float64() float64 {
	if f.Sum == nil || f.Total == nil || f.Total.Sign() == 0 {
		return 0
	}
	const mantissa = 53
	quotient := new(big.Float).SetPrec(mantissa).Quo(new(big.Float).SetInt(f.Sum), new(big.Float).SetInt(f.Total))
	value, _ := quotient.Float64()
	return value
}

// ExactStats returns the statistics of all linear extensions of p, from one
// backward and one forward pass over its downsets. If those do not fit the memory
// budget it returns a *LimitError, before it fills any table.
func ExactStats(ctx context.Context, p *poset.Poset, options ...Option) (*Stats, error) {
	g, config, err := unfold(ctx, p, options)
	if err != nil {
		return nil, err
	}
	budget := config.Budget()
	if err := tally.Fits(g.Len(), 1, budget); err != nil {
		return nil, err
	}
	l, err := lattice.New(ctx, g, 2, budget)
	if err == nil && l.StatsBytes() > float64(budget) {
		err = &fault.Limit{Reason: fmt.Sprintf("the statistics of %d elements and %.3g downsets need %s, and the memory budget is %s",
			g.Len(), float64(l.Downsets()), fault.Bytes(l.StatsBytes()), fault.Bytes(float64(budget)))}
	}
	if limit, ok := errors.AsType[*fault.Limit](err); ok {
		limit.Advice = "estimate the statistics from samples"
	}
	if err != nil {
		return nil, err
	}
	config.Explainf("two passes over %d downsets, %s", l.Downsets(), fault.Bytes(l.StatsBytes()))
	const backwardShare = 0.2
	table, err := l.Table(ctx, progressOf(config, 0, backwardShare))
	if err != nil {
		return nil, err
	}
	counts, err := table.Stats(ctx, progressOf(config, backwardShare, 1))
	return (*Stats)(counts), err
}

// EstimateStats returns the statistics of the first samples, at least 2, that
// Sample yields for this seed.
func EstimateStats(ctx context.Context, p *poset.Poset, samples int, seed uint64, options ...Option) (*Stats, error) {
	o, config, err := begin(ctx, p, options)
	if err != nil {
		return nil, err
	}
	counts, err := tally.Of(ctx, o.Len(), Sample(ctx, p, seed, options...), samples, true, config.Budget())
	return (*Stats)(counts), err
}

func (s *Stats) table() *tally.Table { return (*tally.Table)(s) }

func (s *Stats) has(element int) bool { return 0 <= element && element < s.Len() }

// Len returns the number of elements.
func (s *Stats) Len() int { return s.table().Len() }

// IsEstimate reports whether the figures come from samples.
func (s *Stats) IsEstimate() bool { return s.table().Sampled() }

// Total returns the number of linear extensions, or of samples for an estimate.
func (s *Stats) Total() *big.Int { return new(big.Int).SetBits(slices.Clone(s.table().Total())) }

// AverageRank returns the expected rank of an element.
func (s *Stats) AverageRank(element int) Figure {
	if !s.has(element) {
		return Figure{}
	}
	f := Figure{Sum: new(big.Int), Total: s.Total()}
	var count, atOrAbove big.Int
	for position := s.Len() - 1; position >= 0; position-- {
		f.Sum.Add(f.Sum, atOrAbove.Add(&atOrAbove, count.SetBits(s.table().At(element, position))))
	}
	if s.IsEstimate() {
		mean, squares := f.Float64(), 0.0
		for position, count := range s.table().Positions(element) {
			squares += float64(count) * math.Pow(float64(position+1)-mean, 2)
		}
		f.StdErr = standardError(squares, float64(f.Total.Int64()))
	}
	return f
}

// RankProbability returns the chance that an element has the given rank.
func (s *Stats) RankProbability(element, rank int) Figure {
	if !s.has(element) || !s.has(rank-1) {
		return Figure{}
	}
	return s.probability(s.table().At(element, rank-1))
}

// Precedes returns the chance that a comes before b: their mutual rank probability.
func (s *Stats) Precedes(a, b int) Figure {
	if !s.has(a) || !s.has(b) {
		return Figure{}
	}
	return s.probability(s.table().Before(a, b))
}

// MostBalanced returns the pair for which Precedes(a, b) is greatest without being
// above 1/2, the first such if there are several. The 1/3–2/3 conjecture says that
// it is at least 1/3. If every pair has a fixed order, ok is false.
func (s *Stats) MostBalanced() (a, b int, ok bool) {
	var best, forward, backward big.Int
	for u := range s.Len() {
		for v := range s.Len() {
			forward.SetBits(s.table().Before(u, v))
			if forward.Cmp(&best) > 0 && forward.Cmp(backward.SetBits(s.table().Before(v, u))) <= 0 {
				a, b, ok = u, v, true
				best.Set(&forward)
			}
		}
	}
	return a, b, ok
}

func (s *Stats) probability(count []big.Word) Figure {
	f := Figure{Sum: new(big.Int).SetBits(slices.Clone(count)), Total: s.Total()}
	if s.IsEstimate() {
		hits, samples := float64(f.Sum.Int64()), float64(f.Total.Int64())
		f.StdErr = standardError(hits*(samples-hits)/samples, samples)
	}
	return f
}

// standardError returns that of a mean, from the sum of the squared deviations.
func standardError(squares, samples float64) float64 {
	return math.Sqrt(squares / (samples - 1) / samples)
}
