// Package plactic lists, samples and numbers the words of a plactic class, which
// are not the linear extensions of any poset.
package plactic

import (
	"context"
	"math/rand/v2"

	"github.com/ordercount/ordercount/monoid/tableau"
)

// Sample returns a uniform word of the class of p.
//
// The inverse Robinson–Schensted map takes the standard tableaux of p's shape to
// the words of the class. The hook walk (Greene, Nijenhuis and Wilf, 1979) finds
// the cells of n, n-1, ..., 1 in a uniform one: it starts at any free cell, and
// jumps to any other cell of its hook until it is in a corner.
func Sample(ctx context.Context, p tableau.Young, rng *rand.Rand) ([]int, error) {
	q, widths, heights := make(tableau.Young, len(p)), p.Shape(), columnHeights(p)
	for i := range q {
		q[i] = make([]int, widths[i])
	}
	for entry := cells(p); entry > 0; entry-- {
		if entry%1024 == 0 && ctx.Err() != nil {
			break
		}
		row, column := 0, rng.IntN(entry)
		for ; column >= widths[row]; row++ {
			column -= widths[row]
		}
		for {
			arm, leg := widths[row]-column-1, heights[column]-row-1
			if arm+leg == 0 {
				break
			}
			if jump := 1 + rng.IntN(arm+leg); jump <= arm {
				column += jump
			} else {
				row += jump - arm
			}
		}
		q[row][column] = entry
		widths[row]--
		heights[column]--
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return p.Word(ctx, q)
}

func cells(t tableau.Young) (n int) {
	for _, row := range t {
		n += len(row)
	}
	return n
}

func columnHeights(t tableau.Young) []int {
	if len(t) == 0 {
		return nil
	}
	heights := make([]int, len(t[0]))
	for _, row := range t {
		for j := range row {
			heights[j]++
		}
	}
	return heights
}
