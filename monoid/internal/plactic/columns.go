package plactic

import (
	"slices"

	"github.com/ordercount/ordercount/monoid/tableau"
)

// columns is a Young tableau by its columns, from the left. A run of equal columns
// is written once: its length, its height, and its entries from the least up. A
// tableau on k letters has at most k² runs, however long its word.
type columns []int32

const runHeader = 2

// A builder writes a tableau run by run.
type builder struct {
	cells columns
	last  int // where its last run starts
}

func (b *builder) add(copies int32, column []int32) {
	switch {
	case copies == 0 || len(column) == 0:
	case len(b.cells) > 0 && slices.Equal(b.cells[b.last+runHeader:], column):
		b.cells[b.last] += copies
	default:
		b.last = len(b.cells)
		b.cells = append(append(b.cells, copies, int32(len(column))), column...)
	}
}

func columnsOf(t tableau.Young) columns {
	var b builder
	var column []int32
	for j, height := range columnHeights(t) {
		column = column[:0]
		for _, row := range t[:height] {
			column = append(column, int32(row[j]))
		}
		b.add(1, column)
	}
	return b.cells
}

// A run is some equal columns.
type run struct {
	copies int32
	column []int32
	takes  int32 // the letter that reaches it from the right, in the last call of eject
}

// runs appends the runs of t to a slice.
func (t columns) runs(runs []run) []run {
	for len(t) > 0 {
		end := runHeader + t[1]
		runs, t = append(runs, run{copies: t[0], column: t[runHeader:end]}), t[end:]
	}
	return runs
}

func isCorner(runs []run, r int) bool {
	return r+1 == len(runs) || len(runs[r+1].column) < len(runs[r].column)
}

// eject returns the letter that leaves the tableau when the column insertion that
// ended at the corner of run r is undone. In each column the moving letter swaps
// with the greatest entry that is not above it, so it passes through all but the
// last column of a run unchanged.
func eject(runs []run, r int) int32 {
	letter := runs[r].column[len(runs[r].column)-1]
	for r--; r >= 0; r-- {
		runs[r].takes = letter
		if at, found := slices.BinarySearch(runs[r].column, letter); !found {
			letter = runs[r].column[at-1]
		}
	}
	return letter
}

// peel returns the tableau that is left after eject.
func (b *builder) peel(runs []run, r int) columns {
	eject(runs, r)
	b.cells = b.cells[:0]
	var room [64]int32
	for _, this := range runs[:r] {
		at, found := slices.BinarySearch(this.column, this.takes)
		if found {
			b.add(this.copies, this.column)
			continue
		}
		changed := append(room[:0], this.column...)
		changed[at-1] = this.takes
		b.add(this.copies-1, this.column)
		b.add(1, changed)
	}
	corner := runs[r]
	b.add(corner.copies-1, corner.column)
	b.add(1, corner.column[:len(corner.column)-1])
	for _, this := range runs[r+1:] {
		b.add(this.copies, this.column)
	}
	return slices.Clone(b.cells)
}
