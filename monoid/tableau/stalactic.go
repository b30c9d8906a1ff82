// Package tableau holds the tableaux that serve as P- and Q-symbols: stalactic
// and patience-sorting tableaux, Young tableaux and ribbons.
//
// They are plain slices, which no function changes. Positions count from 1, as
// do the rows and columns named in errors.
package tableau

import (
	"fmt"
	"slices"

	"github.com/ordercount/ordercount/internal/occur"
	"github.com/ordercount/ordercount/monoid/internal/filling"
	"github.com/ordercount/ordercount/monoid/word"
)

// A Stalactic tableau is a row of columns that hang from the top, one for each letter.
type Stalactic []Column

// A Column of a stalactic tableau is Height cells that hold one Letter.
type Column struct {
	Letter int `json:"letter"`
	Height int `json:"height"`
}

// StalacticOf returns the left- or right-stalactic P-symbol of w.
func StalacticOf(w []int, side word.Side) Stalactic {
	letters := occur.Letters(w)
	t := make(Stalactic, len(letters))
	for at, i := range occur.By(letters, len(w), side == word.Right) {
		t[at] = Column{letters[i].Value, letters[i].Count}
	}
	return t
}

// Append turns the P-symbol of a word w into that of w·letter. It is the paper's
// lStRI on the left side, and rStRI on the right.
func (t Stalactic) Append(letter int, side word.Side) Stalactic {
	return t.insert(letter, word.Right, side)
}

// Prepend turns the P-symbol of a word w into that of letter·w. It is the paper's
// lStLI on the left side, and rStLI on the right.
func (t Stalactic) Prepend(letter int, side word.Side) Stalactic {
	return t.insert(letter, word.Left, side)
}

// insert adds a cell to the letter's column. The column goes to the given end if
// it is new, or if that end is the one that orders the columns.
func (t Stalactic) insert(letter int, end, side word.Side) Stalactic {
	t = slices.Clone(t)
	column := Column{letter, 1}
	if at := slices.IndexFunc(t, func(c Column) bool { return c.Letter == letter }); at >= 0 {
		t[at].Height++
		if end != side {
			return t
		}
		column = t[at]
		t = slices.Delete(t, at, at+1)
	}
	if end == word.Left {
		return slices.Insert(t, 0, column)
	}
	return append(t, column)
}

// Shape returns the heights of the columns.
func (t Stalactic) Shape() []int {
	heights := make([]int, len(t))
	for i, c := range t {
		heights[i] = c.Height
	}
	return heights
}

func (t Stalactic) topRow() []int {
	row := make([]int, len(t))
	for i, c := range t {
		row[i] = c.Letter
	}
	return row
}

// Check reports why t is not a stalactic tableau, if it is not.
func (t Stalactic) Check() error {
	cells := 0
	for i, c := range t {
		if c.Height < 1 {
			return fmt.Errorf("column %d has height %d, but needs at least one cell", i+1, c.Height)
		}
		var err error
		if cells, err = filling.Add(cells, c.Height); err != nil {
			return err
		}
	}
	for _, l := range occur.Letters(t.topRow()) {
		if l.Count > 1 {
			return fmt.Errorf("columns %d and %d hold the same letter, but each letter has one column", l.First+1, l.Last+1)
		}
	}
	return nil
}

// Reading returns the column reading, a word with the P-symbol t on either side.
func (t Stalactic) Reading() ([]int, error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	var w []int
	for _, c := range t {
		w = filling.Repeat(w, c.Letter, c.Height)
	}
	return w, nil
}

// Word returns the word with the P-symbol t and the Q-symbol q, on the given side.
func (t Stalactic) Word(q Patience, side word.Side) ([]int, error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	if err := filling.SameShape(t.Shape(), q, "column"); err != nil {
		return nil, err
	}
	w, err := q.owners(side)
	for at, column := range w {
		w[at] = t[column].Letter
	}
	return w, err
}

// CheckTwin reports why t, on the left, and right are not twins, if they are not.
// Twins have the same content, and a column that follows a simple column on the
// left does so on the right.
func (t Stalactic) CheckTwin(right Stalactic) error {
	if err := t.Check(); err != nil {
		return fmt.Errorf("left tableau: %w", err)
	}
	if err := right.Check(); err != nil {
		return fmt.Errorf("right tableau: %w", err)
	}
	if len(t) != len(right) {
		return fmt.Errorf("the tableaux are not twins: they differ in content, with %d and %d columns", len(t), len(right))
	}
	letters, ranks := occur.Ranks(append(t.topRow(), right.topRow()...))
	nearest, follower := len(t), 0 // the first on the right of the columns after i on the left
	for i, c := range slices.Backward(t) {
		at := letters[ranks[i]].Last - len(t)
		if at < 0 || right[at].Height != c.Height {
			return fmt.Errorf("the tableaux are not twins: they differ in content, as the right one has no column like column %d of the left", i+1)
		}
		if at < nearest {
			nearest, follower = at, i
		} else if c.Height == 1 {
			return fmt.Errorf("the tableaux are not twins: on the left, column %d follows the simple column %d, but on the right it comes first",
				follower+1, i+1)
		}
	}
	return nil
}

// Extract returns a word whose meet-stalactic P-symbol is the pair of twins t and
// right. It is the paper's EmSt.
func (t Stalactic) Extract(right Stalactic) ([]int, error) {
	if err := t.CheckTwin(right); err != nil {
		return nil, err
	}
	var w []int
	lasts := right.topRow()
	for _, c := range t {
		w = filling.Repeat(w, c.Letter, c.Height-1)
		if c.Height == 1 {
			through := slices.Index(lasts, c.Letter) + 1
			w, lasts = append(w, lasts[:through]...), lasts[through:]
		}
	}
	return append(w, lasts...), nil
}
