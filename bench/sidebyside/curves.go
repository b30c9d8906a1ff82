package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/ordercount/ordercount/bench/internal/instance"
)

func (b *bench) plotLength() table {
	return b.curves(plot{
		name: "length", title: "mSt classes of the words abcdef…ceafbd, with equally many of each letter", axis: "Length", logarithmic: true,
		xs: []int{12, 18, 30, 48, 72, 120, 180, 300, 600, 1200, 3000, 6000, 12000, 30000},
	}, func(length int) []int {
		// Fixed orders of first and last occurrences, so that only the length varies.
		return slices.Concat(instance.Sorted(6), instance.Shuffled(1, 6, length/6-2), []int{2, 4, 0, 5, 1, 3})
	})
}

func (b *bench) plotLetters() table {
	return b.curves(plot{
		name: "letters", title: "mSt classes of random words with 5 of each letter", axis: "Letters",
		xs: []int{2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26},
	}, func(letters int) []int { return instance.Shuffled(1, letters, 5) })
}

// curves follows each engine and peer along the axis until it first gives no answer.
func (b *bench) curves(p plot, word func(x int) []int) table {
	names := slices.Concat([]string{"auto"}, engines, []string{"linext", "lecount"})
	t := newTable(append([]string{p.axis}, names...)...)
	for _, name := range names {
		p.curves = append(p.curves, curve{name: name})
	}
	for step, x := range p.xs {
		s := b.class(fmt.Sprint(p.name, "-", x), "mst", word(x))
		var entrants []entrant
		var columns []int
		for i, c := range p.curves {
			e := b.count(s, "--engine="+c.name)
			switch c.name {
			case "linext":
				e = b.linext(s)
			case "lecount":
				e = b.lecount(s)
			}
			if e.rival = false; len(c.times) == step && (!e.peer || s.matrix != nil) {
				entrants, columns = append(entrants, e.within(b.pointLimit)), append(columns, i)
			}
		}
		if len(entrants) == 0 {
			break
		}
		row := slices.Repeat([]any{blank}, 1+len(names))
		row[0] = x
		for j, r := range b.sprint(s, entrants) {
			c := &p.curves[columns[j]]
			if row[1+columns[j]] = r; r.ok() {
				c.times = append(c.times, r.time)
			}
			c.missing = r.failure == missing
		}
		t.add(row...)
	}
	b.check(os.WriteFile(filepath.Join(b.out, p.name+".svg"), p.svg(), 0o644))
	t.note("![%s: time against %s](%s.svg)", p.title, p.name, p.name)
	t.note("The engines run on all threads, and recursion is the paper's. A curve ends where a run is refused or takes over %s.", seconds(min(b.limit, b.pointLimit)))
	return t
}
