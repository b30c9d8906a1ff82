// Package sweep counts linear extensions by peeling a skeleton from both ends,
// with one dense table for each region that remains on the way.
//
// Take some vertices away from the bottom and the top of a skeleton. What remains
// is a region of it, with chains hanging below and above some of its vertices: the
// rest of the edges that were cut. A region's table has an axis for each such
// chain, and holds the volume V = L/n! of the poset for all their lengths r, where
// L counts the linear extensions and n the elements. The least element is the end
// of a chain below, or a minimal vertex whose chain is used up, so
//
//	n·V[r] = Σ V[r - 1_c]  +  Σ V(the region without v)
//
// over the chains c below and those vertices v. The same holds from the top, and
// each region is swept from whichever side is cheaper. The first sum stays in the
// table, at fixed strides. Each term of the second is a product of factorials and
// of entries in the tables of smaller regions.
//
// A plain sweep upward would hold an axis for every edge that it cuts: for a word,
// one for every letter. Three things keep these tables far smaller. Whatever hangs
// on one vertex as a rooted tree is one chain, by the hook formula. A chain that
// is cut at both ends is a factorial, so from two sides about half of the letters
// are open at once. And a region that falls apart is a product.
//
// step.go derives the terms, route.go follows them from region to region, and
// search.go chooses the sides. layout.go shapes and places the tables, and pass.go,
// fill.go and the kernels fill them, modulo eight primes at a time.
package sweep

import (
	"fmt"
	"math"
	"strconv"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/internal/lanes"
	"github.com/ordercount/ordercount/internal/order"
	"github.com/ordercount/ordercount/linext/internal/engine"
)

// Prepare is the engine.Prepare of the sweep.
func Prepare(s order.Skeleton, env engine.Env, meter engine.Meter) (*engine.Plan, error) {
	memory := float64(env.Memory)
	if needed := graphBytes(s); needed > memory {
		return nil, tooLarge(needed, 0, env)
	}
	j := &job{kernel: env.Kernel, countBits: s.CountBits(), sequenceLength: s.Len() + 2}
	primes := lanes.Needed(j.countBits)
	passes := (primes + laneCount - 1) / laneCount
	pace := slowdown(env.Kernel, primes)

	finder := search{
		explorer: newExplorer(s, memory), meter: meter,
		memory: memory - graphBytes(s), passes: pace * float64(passes),
	}
	var err error
	if j.route, err = finder.run(); err != nil {
		return nil, err
	}
	if j.largest > 1<<40 {
		return nil, tooLarge(cellBytes*j.largest, finder.passes*j.route.cost, env)
	}
	if j.layout, err = j.layOut(finder.spend); err != nil {
		return nil, err
	}

	plan := &engine.Plan{Summary: "tables: " + strconv.Itoa(len(j.regions)-1) +
		", cells: " + strconv.FormatFloat(j.route.cells-1, 'f', 0, 64) + ", primes: " + strconv.Itoa(primes)}
	nanoseconds, bytes := j.staff(env, passes, pace)
	if bytes > memory || j.largestTable > maxTableCells {
		return nil, tooLarge(bytes, nanoseconds, env)
	}
	plan.Seconds, plan.Memory = nanoseconds/1e9, int64(bytes)
	if passes == 1 {
		plan.Count = j.count
	} else {
		plan.Residues = j.residues
	}
	if err := meter(finder.effort - finder.reported); err != nil {
		return nil, err
	}
	return plan, nil
}

// staff divides the workers into teams, each with an arena and its own primes, in
// the quickest way that fits. It returns the time and the memory that this takes.
func (j *job) staff(env engine.Env, passes int, pace float64) (nanoseconds, bytes float64) {
	bestTeams, bestWorkers := 0, 0
	for teams := 1; teams <= min(env.Workers, passes); teams++ {
		j.teams, j.workers = teams, env.Workers/teams
		time, space := j.estimate(passes, pace)
		if teams == 1 || space <= float64(env.Memory) && time+nsPerTeam < nanoseconds {
			bestTeams, bestWorkers, nanoseconds, bytes = j.teams, j.workers, time, space
		}
	}
	j.teams, j.workers = bestTeams, bestWorkers
	return nanoseconds, bytes
}

// tooLarge refuses a job. Its time is 0 if unknown.
func tooLarge(bytes, nanoseconds float64, env engine.Env) error {
	reason := "a sweep needs about " + fault.Bytes(bytes)
	if nanoseconds > 0 {
		reason += fmt.Sprintf(" and %.2g seconds", nanoseconds/1e9)
	}
	if bytes <= float64(env.Memory) {
		reason += ", with a table beyond its limit of " + fault.Bytes(cellBytes*maxTableCells)
		return &fault.Limit{Reason: reason, Advice: "try another engine"}
	}
	reason += ", and " + fault.Bytes(float64(env.Memory)) + " may be used"
	return &fault.Limit{Reason: reason, Advice: "try another engine, or allow more memory"}
}

// Guess returns a rough estimate of the time to prepare and count on one core. It
// follows a single line of regions, always to the largest, and supposes that a
// region with k terms stands for 2^(k-1) like it.
func Guess(s order.Skeleton) (seconds float64) {
	const steps, effort = 64, 5e4
	e, r := newExplorer(s, 1<<24), new(route)
	e.start(r, policy{})
	first, total := r.level, 0.0
	for r.level > 0 && len(r.explored) < steps && r.effort < effort {
		r.regions[r.waiting[r.level]].next = 0
		clear(r.waiting[:r.level])
		cost, spent, terms := r.cost, r.effort, len(r.terms)
		if e.advance(r); r.tooWide {
			return math.MaxFloat32
		}
		total += math.Ldexp(r.cost-cost+r.effort-spent, min(len(r.terms)-terms-1, 100))
	}
	if r.level > 0 {
		total *= float64(first) / float64(max(first-r.level, 1))
	}
	passes := (lanes.Needed(s.CountBits()) + laneCount - 1) / laneCount
	return (r.effort + float64(passes)*(total+nsPerElement*float64(s.Len()))) / 1e9
}
