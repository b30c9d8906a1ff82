package planner

// An engine knows its cost only once it has prepared, and preparing may be most
// of that cost. So the engines prepare by turns, as coroutines. The next turn goes
// to the one that now looks cheapest, and when that one has a plan, it has won.
//
// An engine with a plan looks as the plan says. One without looks like its guess,
// or like twice the time it has spent, whichever is more, and worse the further it
// overruns. As guesses are rough, it starts at a fraction of its guess and rises to
// it quickly, so that each engine within reach of the leader gets a brief trial.

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math"
	"time"

	"github.com/ordercount/ordercount/internal/fault"
	"github.com/ordercount/ordercount/internal/order"
	"github.com/ordercount/ordercount/internal/settings"
	"github.com/ordercount/ordercount/linext/internal/engine"
)

const (
	guessSeconds   = 100e-6 // no further guess is made for a job that looks cheaper
	startSeconds   = 10e-6  // to start any engine
	graceSeconds   = 1e-3   // no overrun is held against an engine before this
	longestSeconds = 90 * 24 * 3600

	// A paused engine holds memory, at most about this much for each second of work.
	bytesPerSecond = 500e6
	pausedShare    = 8 // paused engines may hold one part in this many of the budget
)

// A trial is the share of the leader's cost that an engine gets if it would win
// with a guess that many times too high.
var trials = [...]struct{ tooHigh, share float64 }{{8, 0.15}, {512, 0.01}}

// A choice is the winner of a race.
type choice struct {
	engine  string
	seconds float64 // to prepare and count
	plan    *engine.Plan
}

type runner struct {
	entrant
	hasGuessed        bool
	start             float64 // the least that its trial costs
	guessed, spent    float64
	reported, clocked float64
	since             time.Time
	resume            func() (struct{}, bool)
	stop              func()
	plan              *engine.Plan
	err               error
}

var errOutrun = errors.New("was stopped to save memory")

// looks returns the time that the runner seems to need yet.
func (r *runner) looks() float64 {
	switch {
	case r.err != nil:
		return math.Inf(1)
	case r.plan != nil:
		return r.plan.Seconds
	case !r.hasGuessed:
		return guessSeconds
	}
	// An endless guess still gets its turn, so that the engine can give its reason.
	seconds := min(r.guessed, math.MaxFloat64)
	for _, trial := range trials {
		seconds = min(seconds, r.guessed*r.preparing/trial.tooHigh+max(r.spent, r.start)/trial.share)
	}
	overrun := math.Log2(max(1, r.spent/max(r.guessed*r.preparing, graceSeconds)))
	return max((2+overrun/math.Sqrt(4*r.preparing))*r.spent, seconds)
}

// advance lets the runner guess, or prepare until it looks dearer than its rival.
func (r *runner) advance(ctx context.Context, s order.Skeleton, env engine.Env, rival *float64) {
	if !r.hasGuessed {
		r.guessed, r.hasGuessed = r.guess(s), true
		return
	}
	if r.resume == nil {
		r.resume, r.stop = iter.Pull(func(pause func(struct{}) bool) {
			r.plan, r.err = r.prepare(s, env, func(nanoseconds float64) error {
				if r.charge(nanoseconds); r.looks() > *rival && !pause(struct{}{}) {
					return errOutrun
				}
				return ctx.Err()
			})
		})
	}
	r.since = time.Now()
	r.resume()
	r.charge(0)
}

// charge believes the engine's report of its work, unless the clock shows more.
func (r *runner) charge(nanoseconds float64) {
	now := time.Now()
	r.reported, r.clocked, r.since = r.reported+nanoseconds/1e9, r.clocked+now.Sub(r.since).Seconds(), now
	r.spent = max(r.reported, r.clocked)
}

func (r *runner) retire() {
	if r.stop != nil {
		r.stop()
	}
}

// choose returns the cheapest plan for s, or a *fault.Limit if none seems to take
// less than `longest` seconds.
func choose(ctx context.Context, s order.Skeleton, field []entrant, longest float64, config *settings.Settings) (choice, error) {
	env := engine.Env{Workers: config.Workers, Memory: config.Budget(), Kernel: config.Kernel}
	runners := make([]*runner, len(field))
	for i, e := range field {
		runners[i] = &runner{entrant: e, hasGuessed: len(field) == 1, start: startSeconds + float64(s.Len())*e.elementSeconds}
	}
	pausedSeconds := float64(env.Memory) / pausedShare / bytesPerSecond
	if len(runners) > 1 {
		env.Memory -= env.Memory / pausedShare
	}
	defer func() {
		for _, r := range runners {
			r.retire()
		}
	}()
	var rival float64
	for {
		var leader *runner
		leader, rival = lead(runners)
		switch {
		case ctx.Err() != nil || leader.err != nil || leader.plan != nil && leader.plan.Seconds > longest || leader.spent > longest:
			explain(s, runners, nil, config)
			return choice{}, cmp.Or(ctx.Err(), refusal(runners))
		case leader.plan != nil:
			explain(s, runners, leader, config)
			return choice{leader.name, leader.spent + leader.plan.Seconds, leader.plan}, nil
		}
		rival = min(rival, max(2*longest, leader.looks()))
		leader.advance(ctx, s, env, &rival)
		if leader.err != nil && ctx.Err() == nil && !errors.As(leader.err, new(*fault.Limit)) {
			return choice{}, leader.err
		}
		thin(runners, pausedSeconds)
	}
}

// lead returns the runner that looks cheapest, and how the next one looks.
func lead(runners []*runner) (leader *runner, rival float64) {
	leader, rival = runners[0], math.Inf(1)
	for _, r := range runners[1:] {
		if r.looks() < leader.looks() {
			leader, r = r, leader
		}
		rival = min(rival, r.looks())
	}
	return leader, rival
}

// thin stops the runners that hold too much memory while the one with the best
// prospects works. They start again, alone, if all others fail.
func thin(runners []*runner, pausedSeconds float64) {
	var best *runner
	prospects := func(r *runner) float64 {
		if r.plan != nil {
			return r.plan.Seconds
		}
		return max(r.guessed, 2*r.spent)
	}
	for _, r := range runners {
		if r.err == nil && (best == nil || prospects(r) < prospects(best)) {
			best = r
		}
	}
	for _, r := range runners {
		switch {
		case best == nil && errors.Is(r.err, errOutrun):
			*r, best = runner{entrant: r.entrant, hasGuessed: true, guessed: r.guessed, start: r.start}, r
		case r != best && r.err == nil && r.plan == nil && r.spent > pausedSeconds:
			r.retire()
		}
	}
}
