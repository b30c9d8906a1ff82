package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ordercount/ordercount/bench/internal/instance"
)

// planner races auto against every forced engine on a grid of random words.
func (b *bench) planner() table {
	occurrences := []int{1, 2, 3, 5, 10, 30, 100}
	t := newTable("Monoid and letters")
	for _, each := range occurrences {
		t.rows[0] = append(t.rows[0], fmt.Sprint(each, " of each"))
	}
	var slow []string
	for _, m := range []string{"mst", "mtg"} {
		for _, letters := range []int{2, 3, 4, 6, 8, 10, 12, 16, 20, 26} {
			if name := fmt.Sprintf("%s-%d", m, letters); b.only.MatchString(name) {
				row, remarks := b.plannerRow(m, letters, occurrences)
				t.rows, slow = append(t.rows, append([]string{name}, row...)), append(slow, remarks...)
			}
		}
	}
	t.note("Each cell is the time of auto divided by that of the best forced engine. In a blank one, none answers within %s.", seconds(b.pointLimit))
	t.note("Cells over 1.5 times the best plus 5 ms, in bold: %d.", len(slow))
	if len(slow) > 0 {
		t.note("%s", strings.Join(slow, "\n"))
	}
	return t
}

// plannerRow tries ever longer words. An engine that uses up the whole cap is not
// given the longer ones, and the last winner goes first, to cut the others short.
func (b *bench) plannerRow(m string, letters int, occurrences []int) (row, slow []string) {
	field := slices.Clone(engines)
	limit := min(b.limit, b.pointLimit)
	for _, each := range occurrences {
		if len(field) == 0 {
			row = append(row, blank)
			continue
		}
		s := b.class(fmt.Sprintf("%s-%dx%d", m, letters, each), m, instance.Shuffled(1, letters, each))
		var entrants []entrant
		for _, engine := range field {
			e := b.count(s, "--engine="+engine).within(limit)
			e.rival = true
			entrants = append(entrants, e)
		}
		r := b.sprint(s, append(entrants, b.count(s).within(allowance(limit))))
		auto, at := r[len(field)], fastest(r[:len(field)])
		best, winner := r[at], field[at]
		if best.ok() && auto.ok() && auto.time > allowance(best.time) { // a longer race rules out noise
			again := b.race(s, entrants[at].within(b.limit), b.count(s))
			best, auto = again[0], again[1]
		}
		cell := ratio(auto, best)
		if best.ok() {
			cell += " " + winner
			if !auto.ok() || auto.time > allowance(best.time) {
				cell = "**" + cell + "**"
				slow = append(slow, fmt.Sprintf("- %s: auto %v, %s %v", s.name, auto, winner, best))
			}
		}
		row = append(row, cell)
		var next []string
		for i, engine := range field {
			switch {
			case !best.ok() || r[i].failure == timedOut && r[i].time == limit:
			case i == at:
				next = slices.Insert(next, 0, engine)
			default:
				next = append(next, engine)
			}
		}
		field = next
	}
	return row, slow
}

func allowance(best time.Duration) time.Duration { return best*3/2 + 5*time.Millisecond }

// sprint is a race with a tenth of the usual repeats, for sections with many races.
func (b *bench) sprint(s subject, entrants []entrant) []result {
	defer func(repeat time.Duration) { b.repeat = repeat }(b.repeat)
	b.repeat /= 10
	return b.race(s, entrants...)
}
