package main

import (
	"bufio"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/ordercount/ordercount/linext"
)

// writeTables writes the report for people. Errors stay in out until it is flushed.
func (r statsReport) writeTables(out *bufio.Writer) error {
	if r.IsEstimate() {
		fmt.Fprintf(out, "Estimates ± standard errors, from %v samples with seed %d\n", r.Total(), r.seed)
	} else {
		fmt.Fprintf(out, "Exact figures, over %v %s\n", r.Total(), r.members)
	}
	names, ranks := make([]string, r.Len()), make([]string, r.Len())
	for v, name := range r.names {
		names[v], ranks[v] = string(appendName(nil, name)), strconv.Itoa(v+1)
	}

	columns := []string{"average", "fraction"}
	if r.IsEstimate() {
		columns = columns[:1]
	}
	writeAligned(out, "Average rank, from 1 at the bottom", names, columns, func(v, column int) string {
		if column == 0 {
			return r.round(r.AverageRank(v))
		}
		return r.AverageRank(v).Rat().RatString()
	})
	writeAligned(out, "Rank distribution: the chance that the row has the rank of the column", names, ranks,
		func(v, position int) string { return r.roundChance(r.RankProbability(v, position+1)) })
	writeAligned(out, "Mutual rank probabilities: the chance that the row precedes the column", names, names, func(a, b int) string {
		if a == b {
			return "-"
		}
		return r.roundChance(r.Precedes(a, b))
	})

	a, b, found := r.MostBalanced()
	if !found {
		out.WriteString("\nMost balanced pair: none, as every pair keeps one order\n")
		return nil
	}
	chance := r.round(r.Precedes(a, b))
	if !r.IsEstimate() {
		chance += " (" + r.Precedes(a, b).Rat().RatString() + ")"
	}
	fmt.Fprintf(out, "\nMost balanced pair: %s precedes %s with chance %s\n", names[a], names[b], chance)
	return nil
}

func (r statsReport) round(f linext.Figure) string {
	if r.IsEstimate() {
		return fmt.Sprintf("%.4f±%.4f", f.Float64(), f.StdErr)
	}
	return fmt.Sprintf("%.4f", f.Float64())
}

// roundChance keeps a bare 0 or 1 for what is never or always so.
func (r statsReport) roundChance(f linext.Figure) string {
	if value := f.Float64(); f.Sum.Sign() == 0 || f.Sum.Cmp(f.Total) == 0 {
		return strconv.Itoa(int(math.Round(value)))
	}
	return r.round(f)
}

// writeAligned writes a table whose cells are flush right. It asks for each cell
// twice, so as not to hold them all.
func writeAligned(out *bufio.Writer, title string, rows, columns []string, cell func(row, column int) string) {
	margin, widths := 0, make([]int, len(columns))
	for j, heading := range columns {
		widths[j] = uniseg.StringWidth(heading)
	}
	for i, heading := range rows {
		margin = max(margin, uniseg.StringWidth(heading))
		for j := range columns {
			widths[j] = max(widths[j], uniseg.StringWidth(cell(i, j)))
		}
	}
	padding := func(text string, width int) string { return strings.Repeat(" ", width-uniseg.StringWidth(text)) }
	writeRow := func(heading string, cell func(column int) string) {
		out.WriteString(heading + padding(heading, margin))
		for j, width := range widths {
			text := cell(j)
			out.WriteString("  " + padding(text, width) + text)
		}
		out.WriteByte('\n')
	}
	out.WriteString("\n" + title + "\n")
	writeRow("", func(j int) string { return columns[j] })
	for i, heading := range rows {
		writeRow(heading, func(j int) string { return cell(i, j) })
	}
}
