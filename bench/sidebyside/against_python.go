package main

import (
	_ "embed"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/ordercount/ordercount/poset/format"
)

// Both scripts print their answers, and last on standard error the seconds that the
// work took, which leaves out the interpreter's start.
var (
	//go:embed scripts/sage_count.py
	sageScript string
	//go:embed scripts/networkx_list.py
	networkxScript string
)

// working replaces a script's time by the one that it reports.
func (b *bench) working(r result) result {
	if r.ok() {
		remarks := strings.TrimSpace(r.remarks)
		var err error
		if r.time, err = time.ParseDuration(remarks[strings.LastIndex(remarks, "\n")+1:] + "s"); !b.check(err) {
			r.failure = failed
		}
	}
	return r
}

func (r result) per(n int) result {
	r.time /= time.Duration(n)
	return r
}

func (b *bench) stream() table {
	t := newTable("Posets", "count, 1 thread", "count", "Memory", "count, each", "Sage, each", "Speed-up, 1 thread", "Speed-up")
	made := b.once(subject{name: "stream"}, entrant{name: "genposetg", argv: []string{b.nautyPath, strconv.Itoa(b.points), "o"}, peer: true}, b.limit)
	posets := strings.Fields(made.answer)
	if !made.ok() || len(posets) == 0 {
		t.note("genposetg: %v.", made)
		return t
	}
	s := subject{name: fmt.Sprintf("%d on %d points", len(posets), b.points), args: []string{"poset", "-"}, stdin: b.file("stream.d6", made.answer+"\n")}
	r := b.race(s, b.count(s, oneThread), b.count(s))
	counts := strings.Fields(r[1].answer)
	if r[1].ok() && len(counts) != len(posets) {
		b.check(fmt.Errorf("count gives %d answers for %d posets", len(counts), len(posets)))
		return t
	}

	const sampleSize = 1000
	var sample, want []string
	for i := 0; i < len(posets); i += max(1, len(posets)/sampleSize) {
		if sample = append(sample, posets[i]); r[1].ok() {
			want = append(want, counts[i])
		}
	}
	sage := b.working(b.race(subject{name: "sample"}, entrant{
		name: "Sage", peer: true, argv: []string{b.sagePath, "-python", b.file("sage_count.py", sageScript)},
		stdin: b.file("sample.d6", strings.Join(sample, "\n")+"\n"),
	})[0]).per(len(sample))
	if sage.ok() && r[1].ok() && sage.answer != strings.Join(want, "\n") {
		b.check(fmt.Errorf("count and Sage differ on the sample of %s", s.name))
		sage.failure = wrong
	}
	one, all := r[0].per(len(posets)), r[1].per(len(posets))
	t.add(s.name, r[0], r[1], r[1].memory(), all, sage, ratio(sage, one), ratio(sage, all))
	t.note("Sage reads and counts %d evenly spaced posets, and its start-up is left out.", len(sample))
	return t
}

func (b *bench) list() table {
	t := newTable("Instance", "Extensions", "networkx", "list", "Memory", "Speed-up")
	s := b.generated("zigzag-12", format.Matrix)
	timed, checked := b.look("list", s), b.look("list", s)
	timed.discard, checked.read = true, lineCount
	networkx := entrant{name: "networkx", peer: true, argv: []string{b.pythonPath, b.file("networkx_list.py", networkxScript), s.matrix()}}
	r := b.race(s, b.count(s), checked, timed, networkx)
	theirs := b.working(r[3])
	t.add(s.name, r[0].answer, theirs, r[2], r[2].memory(), ratio(theirs, r[2]))
	t.note("list writes every extension to the null device. networkx only generates them, and its start-up is left out.")
	return t
}

func lineCount(stdout, _ string) string { return strconv.Itoa(strings.Count(stdout, "\n")) }
