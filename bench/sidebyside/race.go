package main

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"
)

// A result is the medians of an entrant's runs.
type result struct {
	failure   string        // why there is no answer; empty if there is one
	time, cpu time.Duration // after a timeout, time is the cap
	peak      int64         // the most resident bytes in any run
	answer    string
	remarks   string // standard error
}

// The failures.
const (
	missing  = "missing"
	timedOut = "timed out"
	refused  = "refused" // count's exit code 3
	noMemory = "out of memory"
	failed   = "failed"
	wrong    = "WRONG"
)

func (r result) ok() bool { return r.failure == "" }

const mostRuns = 101

// race runs the entrants in turns, each until it has used up the time for repeats,
// and checks every answer against the others and against the subject's residue.
func (b *bench) race(s subject, entrants ...entrant) []result {
	runs := make([][]result, len(entrants))
	spent := make([]time.Duration, len(entrants))
	rivalLimit := b.limit
	judge := judge{residue: s.residue}
	for round := range mostRuns {
		for i, e := range entrants {
			if round > 0 && (!runs[i][len(runs[i])-1].ok() || spent[i] >= b.repeat && round >= e.least) {
				continue
			}
			limit := min(b.limit, cmp.Or(e.limit, b.limit))
			if e.rival && round == 0 {
				limit = min(limit, rivalLimit)
			}
			r := b.once(s, e, limit)
			if r.ok() && !e.apart && !e.discard {
				if err := judge.hear(e.name, r.answer); err != nil {
					b.check(fmt.Errorf("%s: %w", s.name, err))
					r.failure = wrong
				}
			}
			if r.ok() && e.rival {
				rivalLimit = min(rivalLimit, r.time+r.time/10+5*time.Millisecond) // with room for noise
			}
			runs[i], spent[i] = append(runs[i], r), spent[i]+r.time
		}
	}
	results := make([]result, len(entrants))
	for i := range results {
		results[i] = summarise(runs[i])
	}
	fmt.Fprintln(os.Stderr, " ", s.name, results)
	return results
}

// summarise takes medians. A failure, which can only be the last run, stands for all.
func summarise(runs []result) result {
	r := runs[len(runs)-1]
	if !r.ok() {
		return r
	}
	var times, cpus []time.Duration
	for _, run := range runs {
		times, cpus, r.peak = append(times, run.time), append(cpus, run.cpu), max(r.peak, run.peak)
	}
	r.time, r.cpu = median(times), median(cpus)
	return r
}

func median(times []time.Duration) time.Duration {
	slices.Sort(times)
	return (times[(len(times)-1)/2] + times[len(times)/2]) / 2
}

func (b *bench) once(s subject, e entrant, limit time.Duration) result {
	if e.argv[0] == "" {
		return result{failure: missing}
	}
	m, stdout, stderr, err := b.measure(e, limit)
	if e.litter != "" {
		b.check(os.RemoveAll(e.litter))
	}
	r := result{time: m.Time, cpu: m.CPU, peak: m.Peak, answer: strings.TrimSpace(stdout), remarks: stderr}
	switch {
	case !b.check(err):
		r.failure = failed
	case m.TimedOut:
		r.failure, r.time = timedOut, limit
	case m.Exit == 0 && e.read != nil:
		r.answer = e.read(stdout, stderr)
	case m.Exit == 0:
	case e.peer && (strings.Contains(stderr, "bad_alloc") || strings.Contains(strings.ToLower(stderr), "memoryerror")):
		r.failure = noMemory
	case e.peer:
		r.failure = failed
		fmt.Fprintf(os.Stderr, "%s: %s exited with %d: %s\n", s.name, e.name, m.Exit, stderr[max(0, len(stderr)-300):])
	case m.Exit == 3:
		r.failure = refused
	default:
		r.failure = failed
		b.check(fmt.Errorf("%s: %s exited with %d: %.200q", s.name, e.name, m.Exit, stderr))
	}
	return r
}

// fastest returns the index of the quickest result with an answer. If there is
// none, it prefers a timeout, which at least gives a bound.
func fastest(results []result) int {
	best := max(0, slices.IndexFunc(results, func(r result) bool { return r.failure == timedOut }))
	for i, r := range results {
		if r.ok() && (!results[best].ok() || r.time < results[best].time) {
			best = i
		}
	}
	return best
}
