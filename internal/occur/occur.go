// Package occur summarises where the letters of a word occur. The class of a
// word in a stalactic or taiga monoid depends on nothing else.
package occur

import (
	"cmp"
	"slices"
)

// A Letter is one letter of a word, with its multiplicity and the positions,
// from 0, of its first and last occurrences.
type Letter struct{ Value, Count, First, Last int }

// Letters returns the letters of w in ascending order.
func Letters(w []int) []Letter {
	if len(w) == 0 {
		return nil
	}
	least := slices.Min(w)
	if span := uint(slices.Max(w) - least); span < uint(2*len(w)+32) {
		table := make([]Letter, span+1)
		for i, value := range w {
			table[value-least].note(value, i)
		}
		return slices.DeleteFunc(table, func(l Letter) bool { return l.Count == 0 })
	}
	var letters []Letter
	index := map[int]int{}
	for i, value := range w {
		at, seen := index[value]
		if !seen {
			at, index[value] = len(letters), len(letters)
			letters = append(letters, Letter{})
		}
		letters[at].note(value, i)
	}
	slices.SortFunc(letters, func(a, b Letter) int { return cmp.Compare(a.Value, b.Value) })
	return letters
}

func (l *Letter) note(value, position int) {
	if l.Count == 0 {
		l.Value, l.First = value, position
	}
	l.Count++
	l.Last = position
}
