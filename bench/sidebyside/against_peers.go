package main

import (
	"encoding/json"

	"github.com/ordercount/ordercount/bench/internal/instance"
	"github.com/ordercount/ordercount/poset/format"
)

const oneThread = "--threads=1"

func (b *bench) nearWords() table  { return b.near(b.words("near")) }
func (b *bench) nearPosets() table { return b.near(b.posetFiles("near")) }

func (b *bench) near(subjects []subject) table {
	t := newTable("Instance", "linext", "lecount", "Peer's memory", "count, 1 thread", "count", "Memory", "Speed-up, 1 thread", "Speed-up")
	var one, all speedups
	for _, s := range subjects {
		r := b.race(s, b.count(s, oneThread), b.count(s), b.linext(s), b.lecount(s))
		if r[2].ok() {
			b.yardsticks[s.name] = r[2]
		}
		best := r[2+fastest(r[2:])]
		t.add(s.name, r[2], r[3], best.memory(), r[0], r[1], r[1].memory(), ratio(best, r[0]), ratio(best, r[1]))
		one.add(best, r[0])
		all.add(best, r[1])
	}
	t.note("Speed-up over the faster peer: %v.", all)
	t.note("On one thread: %v.", one)
	return t
}

// yardstick returns linext's result on a subject, measured once in a run.
func (b *bench) yardstick(s subject) result {
	if _, done := b.yardsticks[s.name]; !done {
		b.yardsticks[s.name] = b.race(s, b.count(s), b.linext(s))[1]
	}
	return b.yardsticks[s.name]
}

// boolean6 is read from the folder of instances if it is there.
func (b *bench) boolean6() subject {
	if found := b.posetFiles("boolean_6"); len(found) == 1 && !found[0].absent {
		return found[0]
	}
	return b.generated("boolean-6", format.Matrix)
}

func (b *bench) longWords() table {
	return b.beyond(b.words("long", "crowded"), b.class("mst-pi-60", "mst", instance.Pi(60)))
}

func (b *bench) farPosets() table { return b.beyond(b.posetFiles("far"), b.boolean6()) }

// beyond measures subjects that no peer can count, by linext's time on one it can.
func (b *bench) beyond(subjects []subject, reference subject) table {
	t := newTable("Instance", "count, 1 thread", "count", "Memory", "÷ yardstick, 1 thread", "÷ yardstick")
	yardstick := b.yardstick(reference)
	for _, s := range subjects {
		r := b.race(s, b.count(s, oneThread), b.count(s))
		t.add(s.name, r[0], r[1], r[1].memory(), ratio(r[0], yardstick), ratio(r[1], yardstick))
	}
	t.note("The yardstick is linext on %s: %v.", reference.name, yardstick)
	return t
}

func (b *bench) openPosets() table {
	t := newTable("Instance", "count", "Memory", "Answer")
	for _, s := range b.posetFiles("open") {
		r := b.race(s, b.count(s))[0]
		if !r.ok() {
			r.answer = blank
		}
		t.add(s.name, r, r.memory(), r.answer)
	}
	t.note("Nothing here checks these answers; `--verify` can.")
	return t
}

func (b *bench) stats() table {
	t := newTable("Instance", "linext, count only", "stats, 1 thread", "stats", "Memory", "÷ linext")
	s := b.boolean6()
	one, all := b.look("stats", s, "--json", oneThread), b.look("stats", s, "--json")
	r := b.race(subject{name: s.name}, one, all)
	if r[1].ok() {
		b.check(checkStats(r[1].answer, s.residue, b.yardstick(s)))
	}
	t.add(s.name, b.yardstick(s), r[0], r[1], r[1].memory(), ratio(r[1], b.yardstick(s)))
	return t
}

// checkStats judges the count that comes with the statistics.
func checkStats(text, residue string, linext result) error {
	var stats struct{ Count string }
	if err := json.Unmarshal([]byte(text), &stats); err != nil {
		return err
	}
	j := judge{residue: residue}
	if linext.ok() {
		j.heard = [][2]string{{"linext", linext.answer}}
	}
	return j.hear("count stats", stats.Count)
}
