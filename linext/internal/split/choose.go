package split

import (
	"fmt"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/internal/lanes"
	"github.com/ordercount/ordercount/linext/internal/engine"
)

const (
	firstPopulation = 4
	lastPopulation  = 1 << 10
	// A job of fewer nanoseconds is not worth a look at the dual, or for symmetries.
	dualWorthwhile     = 30e3
	symmetryWorthwhile = 2e6
	// A forecast may cost about this share of the job.
	forecastShare = 0.03
	// No forecast is refined that takes more nanoseconds than this.
	forecastLimit = 30e6
)

// An approach is a direction and a way of merging states.
type approach struct {
	*core
	forecast    forecast
	nanoseconds float64
}

func (a *approach) assess(population, passes int) {
	a.forecast = a.core.forecast(population)
	a.nanoseconds = a.forecast.discoveryTime(a.words) + float64(passes)*(a.forecast.passTime(lanes.AVX512)+a.treeTime(lanes.AVX512))
}

// forecastTime is the time that a forecast takes for each member of its population.
func (c *core) forecastTime() float64 {
	return float64(c.inner.count()+1) * float64(40+15*c.words+2*c.sources.count())
}

// firstLook makes a rough forecast for each direction that is worth it.
func firstLook(d diagram, passes int) ([]approach, error) {
	approaches := make([]approach, 0, 4)
	var refusal error
	for _, isDual := range []bool{false, true} {
		c, err := newCore(d, isDual)
		if err != nil {
			refusal = err
			continue
		}
		a := approach{core: c}
		a.assess(firstPopulation, passes)
		approaches = append(approaches, a)
		if a.nanoseconds < dualWorthwhile {
			break
		}
	}
	if len(approaches) == 0 {
		return nil, refusal
	}
	return approaches, nil
}

// choose returns the approach that looks cheapest, for an evaluation that is made
// `passes` times. The choice depends on nothing else.
func choose(d diagram, passes int, meter engine.Meter) (approach, error) {
	approaches, err := firstLook(d, passes)
	if err != nil {
		return approach{}, err
	}
	best, symmetriesSought := cheapest(approaches), false
	for population := firstPopulation; ; best = cheapest(approaches) {
		if !symmetriesSought && best.nanoseconds > symmetryWorthwhile {
			symmetriesSought = true
			approaches = withSymmetries(approaches, population, passes)
			continue
		}
		population *= 4
		cost := float64(population*len(approaches)) * best.forecastTime()
		if population > lastPopulation || cost > min(forecastShare*best.nanoseconds, forecastLimit) {
			return best, meter(cost / 3)
		}
		for i := range approaches {
			if err := meter(cost / float64(len(approaches))); err != nil {
				return approach{}, err
			}
			approaches[i].assess(population, passes)
		}
	}
}

func withSymmetries(approaches []approach, population, passes int) []approach {
	for _, a := range approaches {
		symmetric := *a.core
		if symmetric.symmetry = a.findSymmetry(); symmetric.symmetry == nil {
			break
		}
		a.core = &symmetric
		a.assess(population, passes)
		approaches = append(approaches, a)
	}
	return approaches
}

func cheapest(approaches []approach) approach {
	best := approaches[0]
	for _, a := range approaches {
		if a.nanoseconds < best.nanoseconds {
			best = a
		}
	}
	return best
}

// build chooses an approach and discovers its graph, within a budget that must
// also hold coefficientBytes for each coefficient.
func build(d diagram, passes int, coefficientBytes float64, env engine.Env, meter engine.Meter) (*graph, error) {
	a, err := choose(d, passes, meter)
	if err != nil {
		return nil, err
	}
	if bytes := a.forecast.bytes(a.words, coefficientBytes); bytes > float64(env.Memory) || a.forecast.states > maxNodes {
		return nil, outOfMemory("about", a.forecast.states, bytes, env)
	}
	return discover(a.core, a.forecast.states, env.Workers, meter, func(g *graph) error {
		states := float64(len(g.polynomials))
		if bytes := g.bytes() + g.size.coefficients*coefficientBytes; bytes > float64(env.Memory) || states > maxNodes {
			return outOfMemory("more than", states, bytes, env)
		}
		return nil
	})
}

func (g *graph) bytes() float64 {
	return graphBytes(float64(len(g.polynomials)), float64(g.codeWords), g.words)
}

func outOfMemory(qualifier string, states, bytes float64, env engine.Env) error {
	return &fault.Limit{
		Reason: fmt.Sprintf("the split engine needs %s %.2g states in %s, and may use %s",
			qualifier, states, fault.Bytes(bytes), fault.Bytes(float64(env.Memory))),
		Advice: "allow more memory, or try a smaller poset",
	}
}
