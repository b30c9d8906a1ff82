package sweep

// This file looks for a cheap route. Any choice of sides gives the right count,
// but their costs differ by orders of magnitude. Three policies race: the greedy
// one and the two that keep to one side. Then the best route is varied, one
// region at a time, for as long as that costs little beside the count itself.

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/linext/internal/engine"
)

const (
	searchShare   = 0.15    // of the time of the count, that may go on looking for a better route
	searchAtMost  = 3e8     // nanoseconds
	headStart     = 1e5     // nanoseconds that the greedy policy has to itself
	meterInterval = 1e5     // nanoseconds
	projectAfter  = 5e7     // nanoseconds on one route, after which its growth is trusted
	maxRouteBytes = 4 << 30 // which also keeps every index within 32 bits
)

var policies = [...]policy{{}, {oneSided: true, from: bottom}, {oneSided: true, from: top}}

type search struct {
	*explorer
	memory float64 // for all routes together
	passes float64 // the time of the count, in units of a route's cost
	meter  engine.Meter

	effort, reported float64
	best             *route
}

// run returns the cheapest route that it finds.
func (s *search) run() (*route, error) {
	if err := s.race(); err != nil {
		return nil, err
	}
	err := s.vary()
	return s.best, err
}

// step explores one more region, or starts a route if a policy is given.
func (s *search) step(r *route, p *policy) error {
	if p != nil {
		s.start(r, *p)
		return s.spend(r.effort)
	}
	before := r.effort
	s.advance(r)
	return s.spend(r.effort - before)
}

// spend notes some effort, and tells the meter now and then.
func (s *search) spend(nanoseconds float64) error {
	s.effort += nanoseconds
	if unreported := s.effort - s.reported; unreported >= meterInterval {
		s.reported = s.effort
		return s.meter(unreported)
	}
	return nil
}

// allowance returns the effort that is worth spending on a better route.
func (s *search) allowance() float64 { return min(searchShare*s.passes*s.best.cost, searchAtMost) }

// race explores the routes of all policies, always the one that promises to end soonest.
func (s *search) race() error {
	var running []*route
	var refusal *fault.Limit
	started, firstFinish := 0, 0.0
	for s.best == nil || s.effort-firstFinish < s.allowance() {
		var r *route
		var p *policy
		switch {
		case started < len(policies) && (len(running) == 0 || s.effort > headStart):
			r, p = new(route), &policies[started]
			running = append(running, r)
			started++
		case len(running) > 0:
			r = slices.MinFunc(running, func(a, b *route) int { return int(a.outlook() - b.outlook()) })
		case s.best == nil:
			return refusal
		default:
			return nil
		}
		if err := s.step(r, p); err != nil {
			return err
		}
		switch beaten := s.best != nil && r.cost >= s.best.cost; {
		case beaten:
		case r.isComplete():
			if s.best == nil {
				firstFinish = s.effort
			}
			s.best = r
		default:
			if r, refusal = s.hopeless(r, running, refusal); r == nil {
				continue
			}
		}
		running = slices.DeleteFunc(running, func(other *route) bool { return other == r })
	}
	return nil
}

// outlook returns the effort that a route will have taken once the regions now known are explored.
func (r *route) outlook() float64 {
	return r.effort * float64(len(r.regions)) / float64(len(r.explored))
}

// projection returns a cautious estimate of the regions that a route will have in the end.
func (r *route) projection() float64 {
	known, waiting := float64(len(r.regions)), float64(len(r.regions)-len(r.explored))
	if r.effort < projectAfter {
		return known
	}
	// While a large share of the regions still wait, their number grows from level to level.
	return known + waiting*float64(r.level)*waiting/known
}

// hopeless returns a route to give up and the reason, or else nil and the reason it was given.
func (s *search) hopeless(r *route, running []*route, reason *fault.Limit) (*route, *fault.Limit) {
	const advice = "try another engine, or allow more memory"
	if r.tooWide {
		return r, &fault.Limit{
			Reason: fmt.Sprintf("the poset is too wide to sweep: a table would have over 2^%d cells, or too many terms", maxAxes),
			Advice: "try another engine",
		}
	}
	inUse := 0.0
	for _, other := range running {
		inUse += other.bytes()
	}
	if s.best != nil {
		inUse += s.best.bytes()
	}
	// A slice that doubles leaves as much again behind, until that is collected.
	const slack = 3
	regions := r.projection()
	needed := slack * r.bytes()
	if r.effort >= projectAfter {
		needed *= regions / float64(len(r.regions))
	}
	limit := min(s.memory, slack*maxRouteBytes)
	if needed <= limit {
		if slack*inUse <= s.memory {
			return nil, reason
		}
		r = slices.MaxFunc(running, func(a, b *route) int { return int(a.outlook() - b.outlook()) })
		needed = slack * inUse
	}
	return r, &fault.Limit{
		Reason: fmt.Sprintf("a sweep needs an estimated %.2g tables or more, and %s to plan them, where %s may be used",
			regions, fault.Bytes(needed), fault.Bytes(limit)),
		Advice: advice,
	}
}

// vary turns regions of the best route round, and keeps each change that pays.
func (s *search) vary() error {
	began := s.effort
	var rng *rand.Rand
	var trial *route
	for failures := 0; failures < 4*len(s.best.regions)-4; failures++ {
		if s.effort-began+s.best.effort > s.allowance() || 8*s.best.bytes() > s.memory {
			break
		}
		if trial == nil {
			rng, trial = rand.New(rand.NewPCG(1, 2)), new(route)
		}
		p := policy{pinned: map[uint64]side{}}
		maps.Copy(p.pinned, s.best.pinned)
		p.oneSided, p.from = s.best.oneSided, s.best.from
		id := 1 + rng.Int32N(int32(len(s.best.regions)-1))
		p.pinned[s.setOf(s.best, id).hash()] = s.best.regions[id].from.opposite()

		err := s.step(trial, &p)
		for err == nil && trial.level > 0 && !trial.tooWide && trial.cost < s.best.cost && trial.effort < 2*s.best.effort {
			err = s.step(trial, nil)
		}
		if err != nil {
			return err
		}
		if trial.isComplete() && trial.cost < s.best.cost {
			s.best, trial, failures = trial, s.best, -1
		}
	}
	return nil
}
