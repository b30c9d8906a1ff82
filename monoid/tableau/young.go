package tableau

// Schensted's insertion visits up to one cell in every row, which is quadratic
// for a falling word. But the reverse of a permutation has the transposed
// tableau, and the first r rows can be found without the others. So YoungOf peels
// rows off the standardised word and columns off its reverse until they meet,
// which takes at most √n of each.

import (
	"context"
	"slices"

	"github.com/ordercount/ordercount/monoid/word"
)

// A Young tableau is the plactic P-symbol: its rows, the longest first. Rows
// rise weakly and columns strictly.
type Young [][]int

// YoungOf returns the tableau that Schensted's row insertion builds from w, in
// O(n min(k, √n) log n) time for n letters, k of them distinct.
func YoungOf(ctx context.Context, w []int) (Young, error) {
	standard := word.Standardize(w)
	letter := make([]int, len(w)+1)
	for i, s := range standard {
		letter[s] = w[i]
	}
	across, down := newPeeler(standard), newPeeler(word.Reverse(standard))
	for len(across.queue) > 0 && across.shortest() > len(down.lines) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// Peel where the lines are longer, as that side will run out sooner.
		if len(down.queue) > 0 && down.shortest() > across.shortest() {
			down.peel()
		} else {
			across.peel()
		}
	}
	rows := across.lines
	for _, column := range down.lines {
		for i := len(across.lines); i < len(column); i++ {
			if i == len(rows) {
				rows = append(rows, nil)
			}
			rows[i] = append(rows[i], column[i])
		}
	}
	for _, row := range rows {
		for j, s := range row {
			row[j] = letter[s]
		}
	}
	return rows, nil
}

// A peeler finds the rows of a permutation's tableau one at a time.
type peeler struct {
	lines [][]int
	queue []bumped // what the last row passed on, in order
}

// A bumped entry lands no further right than the column that it left.
type bumped struct{ entry, column int }

func newPeeler(permutation []int) *peeler {
	queue := make([]bumped, len(permutation))
	for i, entry := range permutation {
		queue[i] = bumped{entry, len(permutation)}
	}
	return &peeler{queue: queue}
}

// shortest bounds the length of the rows to come.
func (p *peeler) shortest() int {
	if len(p.lines) == 0 {
		return len(p.queue) + 1
	}
	return len(p.lines[len(p.lines)-1])
}

func (p *peeler) peel() {
	const nearby = 4 // cells to try before a binary search
	var row []int
	next := p.queue[:0]
	for _, b := range p.queue {
		at := min(b.column, len(row))
		for far := at - nearby; at > 0 && row[at-1] > b.entry; at-- {
			if at == far {
				at, _ = slices.BinarySearch(row[:at], b.entry)
				break
			}
		}
		if at == len(row) {
			row = append(row, b.entry)
		} else {
			next = append(next, bumped{row[at], at})
			row[at] = b.entry
		}
	}
	p.lines, p.queue = append(p.lines, row), next
}
