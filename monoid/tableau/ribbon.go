package tableau

import (
	"fmt"
	"slices"

	"github.com/ordercount/ordercount/monoid/internal/filling"
	"github.com/ordercount/ordercount/monoid/word"
)

// A Ribbon is a list of rows, each of which starts under the last cell of the row
// before it. As a hypoplactic P-symbol, or quasi-ribbon tableau, its rows rise
// weakly and its columns strictly. As a Q-symbol it holds positions, which rise
// along the rows and fall down the columns.
type Ribbon [][]int

// RibbonsOf returns the hypoplactic P- and Q-symbols of w. They hold the letters
// in ascending order and their positions, with a new row wherever those fall.
func RibbonsOf(w []int) (p, q Ribbon) {
	letters, positions := make([]int, len(w)), make([]int, len(w))
	for at, rank := range word.Standardize(w) {
		letters[rank-1], positions[rank-1] = w[at], at+1
	}
	start := 0
	for end := 1; end <= len(w); end++ {
		if end == len(w) || positions[end] < positions[end-1] {
			p, q = append(p, letters[start:end:end]), append(q, positions[start:end:end])
			start = end
		}
	}
	return p, q
}

// Shape returns the lengths of the rows.
func (t Ribbon) Shape() []int { return rowLengths(t) }

// Check reports why t is not a quasi-ribbon tableau, if it is not.
func (t Ribbon) Check() error {
	if err := checkRows(t); err != nil {
		return err
	}
	for i := 1; i < len(t); i++ {
		if t[i][0] <= t[i-1][len(t[i-1])-1] {
			return fmt.Errorf("row %d must start with a greater letter than row %d ends with", i+1, i)
		}
	}
	return nil
}

// Reading returns the rows from the last to the first, a word with the P-symbol t.
func (t Ribbon) Reading() ([]int, error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	return readRows(t), nil
}

// Word returns the word with the P-symbol t and the Q-symbol q.
func (t Ribbon) Word(q Ribbon) ([]int, error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	w, err := recordingRows(t, q)
	if err != nil {
		return nil, err
	}
	for i, row := range q {
		if i > 0 && row[0] > q[i-1][len(q[i-1])-1] {
			return nil, fmt.Errorf("row %d of the Q-symbol must start with a smaller position than row %d ends with", i+1, i)
		}
		for j, position := range row {
			w[position-1] = t[i][j]
		}
	}
	return w, nil
}

func rowLengths(rows [][]int) []int {
	lengths := make([]int, len(rows))
	for i, row := range rows {
		lengths[i] = len(row)
	}
	return lengths
}

func checkRows(rows [][]int) error {
	for i, row := range rows {
		if len(row) == 0 {
			return fmt.Errorf("row %d is empty", i+1)
		}
		if !slices.IsSorted(row) {
			return fmt.Errorf("row %d must not decrease", i+1)
		}
	}
	return nil
}

func readRows(rows [][]int) []int {
	var w []int
	for _, row := range slices.Backward(rows) {
		w = append(w, row...)
	}
	return w
}

// recordingRows checks that q has the shape of p and rising rows that make up
// 1..n, and returns the row of each position.
func recordingRows(p, q [][]int) ([]int, error) {
	if err := filling.SameShape(rowLengths(p), q, "row"); err != nil {
		return nil, err
	}
	if err := checkRows(q); err != nil {
		return nil, fmt.Errorf("in the Q-symbol, %w", err)
	}
	return filling.Owners(q, "row")
}
