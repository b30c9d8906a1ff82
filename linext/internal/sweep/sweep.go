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
	"slices"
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
	if passesFor(j.countBits) > 1 {
		// Residues must take the caller's primes, but a single pass can go by a closer bound.
		if closer := forestBits(s); passesFor(closer) == 1 {
			j.countBits = closer
		}
	}
	primes, passes := lanes.Needed(j.countBits), passesFor(j.countBits)
	pace := slowdown(env.Kernel, primes)

	finder := newSearch(s, memory, pace*float64(passes), meter)
	defer finder.release()
	var err error
	if j.route, err = finder.run(); err != nil {
		return nil, err
	}
	j.planningBytes = graphBytes(s) + max(finder.peak, j.bytes())
	if j.largest > 1<<40 {
		return nil, tooLarge(cellBytes*j.largest, finder.passes*j.route.cost, env)
	}
	if j.layout, err = j.layOut(finder.spend); err != nil {
		return nil, err
	}

	nanoseconds, bytes := j.staff(env, passes, pace)
	if bytes > memory || j.largestTable > maxTableCells {
		return nil, tooLarge(bytes, nanoseconds, env)
	}
	plan := &engine.Plan{Seconds: nanoseconds / 1e9, Memory: int64(bytes), Summary: j.summary(primes)}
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

func passesFor(countBits int) int { return (lanes.Needed(countBits) + laneCount - 1) / laneCount }

// forestBits returns b such that the count is below 2^b. It drops all but the
// heaviest edge into each vertex, which leaves a rooted forest and its hook formula.
func forestBits(s order.Skeleton) int {
	logFactorial := func(n int) float64 {
		value, _ := math.Lgamma(float64(n + 1))
		return value
	}
	kept, above := make([]int, s.Vertices), make([]int, s.Vertices)
	for i, e := range s.Edges {
		if rival := s.Edges[kept[e.Head]]; rival.Head != e.Head || e.Inner >= rival.Inner {
			kept[e.Head] = i
		}
	}
	log := logFactorial(s.Len())
	for i, e := range slices.Backward(s.Edges) {
		base, chain := 0, e.Inner
		if kept[e.Head] == i && e.Head != s.Top() {
			base, chain = above[e.Head], chain+1
		}
		log -= logFactorial(base+chain) - logFactorial(base)
		above[e.Tail] += base + chain
	}
	// The margin covers rounding, which is at most 2^-20 for each edge.
	return int(log/math.Ln2) + 2 + len(s.Edges)>>19
}

func (j *job) summary(primes int) string {
	text := make([]byte, 0, 80)
	text = strconv.AppendInt(append(text, "tables: "...), int64(len(j.regions)-1), 10)
	text = strconv.AppendInt(append(text, ", cells: "...), int64(j.route.cells)-1, 10)
	return string(strconv.AppendInt(append(text, ", primes: "...), int64(primes), 10))
}

// staff divides the workers into teams, each with an arena and its own primes, in
// the quickest way that fits. It returns the time and the memory that this takes.
func (j *job) staff(env engine.Env, passes int, pace float64) (nanoseconds, bytes float64) {
	bestTeams, bestWorkers := 0, 0
	for teams := 1; teams <= min(env.Workers, passes); teams++ {
		j.teams, j.workers = teams, env.Workers/teams
		if j.layout.cost < worthSharing {
			j.workers = 1
		}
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
	e := newSearch(s, 1<<28, 1, nil)
	defer e.release()
	r := &e.routes[0]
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
	if s.Len() > keptLength {
		total += nsPerPass + nsPerElement*float64(s.Len())
	}
	return (nsPerSearch + r.effort + float64(passesFor(s.CountBits()))*total) / 1e9
}
