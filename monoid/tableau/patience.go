package tableau

import (
	"fmt"
	"slices"

	"github.com/ordercount/ordercount/internal/occur"
	"github.com/ordercount/ordercount/monoid/internal/filling"
	"github.com/ordercount/ordercount/monoid/word"
)

// A Patience tableau is a stalactic Q-symbol: columns of positions, each from the
// top down. Its top row rises. Its columns rise on the left side, where the paper
// calls it increasing, and fall on the right side, where it is decreasing.
type Patience [][]int

// PatienceOf returns the left- or right-stalactic Q-symbol of w.
func PatienceOf(w []int, side word.Side) Patience {
	positions := word.Positions(w)
	t := make(Patience, len(positions))
	for at, i := range occur.By(occur.Letters(w), len(w), side == word.Right) {
		t[at] = positions[i]
		if side == word.Right {
			slices.Reverse(t[at])
		}
	}
	return t
}

// Insert is the paper's iPsRI on the left side and dPsLI on the right. The entry
// goes on top of the leftmost column with a greater top, or else starts a column
// at the right; on the right side, all of that is mirrored.
func (t Patience) Insert(entry int, side word.Side) Patience {
	grown := make(Patience, len(t), len(t)+1)
	for i, column := range t {
		grown[i] = slices.Clone(column)
	}
	if side == word.Right {
		slices.Reverse(grown)
	}
	at := slices.IndexFunc(grown, func(column []int) bool { return len(column) > 0 && precedes(entry, column[0], side) })
	if at < 0 {
		grown = append(grown, []int{entry})
	} else {
		grown[at] = slices.Insert(grown[at], 0, entry)
	}
	if side == word.Right {
		slices.Reverse(grown)
	}
	return grown
}

// precedes tells whether a may stand above b.
func precedes(a, b int, side word.Side) bool {
	if side == word.Right {
		return a > b
	}
	return a < b
}

// Check reports why t is not a Q-symbol of the given side, if it is not.
func (t Patience) Check(side word.Side) error {
	_, err := t.owners(side)
	return err
}

// owners checks t and returns the column of each position.
func (t Patience) owners(side word.Side) ([]int, error) {
	owner, err := filling.Owners(t, "column")
	if err != nil {
		return nil, err
	}
	direction := "increase"
	if side == word.Right {
		direction = "decrease"
	}
	for i, column := range t {
		if i > 0 && column[0] < t[i-1][0] {
			return nil, fmt.Errorf("the top row of the Q-symbol must increase, but %d follows %d", column[0], t[i-1][0])
		}
		for j := 1; j < len(column); j++ {
			if !precedes(column[j-1], column[j], side) {
				return nil, fmt.Errorf("column %d of a %v Q-symbol must %s downwards, but has %d under %d",
					i+1, side, direction, column[j], column[j-1])
			}
		}
	}
	return owner, nil
}

// CheckTwin reports why t, on the left, and right are not twins, if they are not.
// Twins have the same sets of positions as their columns. The paper's condition on
// simple columns follows from that.
func (t Patience) CheckTwin(right Patience) error {
	leftOwner, err := t.owners(word.Left)
	if err != nil {
		return fmt.Errorf("left tableau: %w", err)
	}
	rightOwner, err := right.owners(word.Right)
	if err != nil {
		return fmt.Errorf("right tableau: %w", err)
	}
	if len(leftOwner) != len(rightOwner) {
		return fmt.Errorf("the Q-symbols are not twins: they hold %d and %d positions", len(leftOwner), len(rightOwner))
	}
	for i, column := range t {
		if !slices.Equal(column, word.Reverse(right[rightOwner[column[0]-1]])) {
			return fmt.Errorf("the Q-symbols are not twins: no column of the right one holds the positions in column %d of the left", i+1)
		}
	}
	return nil
}
