package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A table is a section's report: a header, rows, and paragraphs under them.
type table struct {
	rows  [][]string
	notes []string
}

func newTable(header ...string) table { return table{rows: [][]string{header}} }

func (t *table) add(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = fmt.Sprint(cell)
	}
	t.rows = append(t.rows, row)
}

func (t *table) note(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

func (t *table) markdown() string {
	var text strings.Builder
	for i, row := range t.rows {
		fmt.Fprintf(&text, "| %s |\n", strings.Join(row, " | "))
		if i == 0 {
			fmt.Fprintf(&text, "|---|%s\n", strings.Repeat("--:|", len(row)-1))
		}
	}
	for _, note := range t.notes {
		fmt.Fprintf(&text, "\n%s\n", note)
	}
	return text.String()
}

// figure writes three significant digits, or the whole of a larger number.
func figure(x float64) string {
	if x <= 0 {
		return "0"
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x)))), 64)
}

func seconds(d time.Duration) string {
	switch {
	case d < 100*time.Microsecond:
		return figure(d.Seconds()*1e6) + " µs"
	case d < time.Second:
		return figure(d.Seconds()*1e3) + " ms"
	}
	return figure(d.Seconds()) + " s"
}

func (r result) String() string {
	switch r.failure {
	case "":
		return seconds(r.time)
	case timedOut:
		return "> " + seconds(r.time)
	}
	return r.failure
}

// blank fills a cell that has no value.
const blank = "–"

func (r result) memory() string {
	if !r.ok() {
		return blank
	}
	return figure(float64(r.peak)/(1<<20)) + " MiB"
}

// ratio divides two times. It is a bound if one of the runs timed out.
func ratio(a, b result) string {
	quotient := figure(float64(a.time) / float64(max(b.time, 1)))
	switch {
	case a.ok() && b.ok():
		return quotient
	case a.failure == timedOut && b.ok():
		return "> " + quotient
	case a.ok() && b.failure == timedOut:
		return "< " + quotient
	}
	return blank
}

// speedups collects ratios for a summary.
type speedups struct {
	ratios []float64
	asked  int
}

func (s *speedups) add(theirs, ours result) {
	if s.asked++; theirs.ok() && ours.ok() {
		s.ratios = append(s.ratios, float64(theirs.time)/float64(ours.time))
	}
}

func (s speedups) String() string {
	if len(s.ratios) == 0 {
		return "no instance was finished by both sides"
	}
	var sum float64
	for _, r := range s.ratios {
		sum += math.Log(r)
	}
	return fmt.Sprintf("geometric mean %s, least %s, over the %d of %d instances that both sides finished",
		figure(math.Exp(sum/float64(len(s.ratios)))), figure(slices.Min(s.ratios)), len(s.ratios), s.asked)
}
