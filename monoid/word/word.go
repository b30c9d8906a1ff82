// Package word holds the operations on words that the monoids are built from.
//
// A word is a []int, and any ints are letters. Results are new slices. Each
// function takes O(n + k log k) time for n letters, k of them distinct.
package word

import (
	"fmt"
	"slices"

	"github.com/ordercount/ordercount/internal/occur"
)

// A Side tells the left version of a construction from its mirror image.
type Side bool

// The left versions are governed by the first occurrence of each letter, and the
// right versions by the last.
const (
	Left  Side = false
	Right Side = true
)

// String returns "left" or "right".
func (s Side) String() string {
	if s == Right {
		return "right"
	}
	return "left"
}

// Content returns the number of occurrences of each letter of w.
func Content(w []int) map[int]int {
	content := map[int]int{}
	for _, letter := range w {
		content[letter]++
	}
	return content
}

// Support returns the distinct letters of w in ascending order.
func Support(w []int) []int {
	letters := occur.Letters(w)
	support := make([]int, len(letters))
	for i, l := range letters {
		support[i] = l.Value
	}
	return support
}

// Order returns the distinct letters of w in the order of their first (Left) or
// last (Right) occurrences. Both are listed from left to right, as in the paper's ρ.
func Order(w []int, side Side) []int {
	letters := occur.Letters(w)
	order := occur.By(letters, len(w), side == Right)
	for at, i := range order {
		order[at] = letters[i].Value
	}
	return order
}

// Positions returns, for each letter of Support(w), its positions in w in
// ascending order, counting from 1.
func Positions(w []int) [][]int {
	letters, ranks := occur.Ranks(w)
	positions, room := make([][]int, len(letters)), make([]int, len(w))
	for i, l := range letters {
		positions[i], room = room[:0:l.Count], room[l.Count:]
	}
	for at, rank := range ranks {
		positions[rank] = append(positions[rank], at+1)
	}
	return positions
}

// Restrict returns w without the letters that keep rejects. A nil keep rejects none.
func Restrict(w []int, keep func(letter int) bool) []int {
	return slices.DeleteFunc(slices.Clone(w), func(letter int) bool { return keep != nil && !keep(letter) })
}

// Simple returns the restriction of w to the letters that occur once in it.
func Simple(w []int) []int {
	letters, ranks := occur.Ranks(w)
	var simple []int
	for at, rank := range ranks {
		if letters[rank].Count == 1 {
			simple = append(simple, w[at])
		}
	}
	return simple
}

// Reverse returns w read from right to left.
func Reverse(w []int) []int {
	reversed := slices.Clone(w)
	slices.Reverse(reversed)
	return reversed
}

// Pack replaces the i-th smallest letter of w by i, counting from 1.
func Pack(w []int) []int {
	_, packed := occur.Ranks(w)
	for i := range packed {
		packed[i]++
	}
	return packed
}

// Standardize returns Std(w), the permutation of 1..n that is ordered like w,
// with equal letters rising from left to right.
func Standardize(w []int) []int {
	letters, ranks := occur.Ranks(w)
	used := make([]int, len(letters))
	for i := 1; i < len(letters); i++ {
		used[i] = used[i-1] + letters[i-1].Count
	}
	for i, rank := range ranks {
		used[rank]++
		ranks[i] = used[rank]
	}
	return ranks
}

// ReverseStandardize returns rStd(w), which is like Std(w) with equal letters
// falling from left to right.
func ReverseStandardize(w []int) []int {
	standard := Standardize(Reverse(w))
	slices.Reverse(standard)
	return standard
}

// Schutzenberger returns the image of w under the Schützenberger involution of
// the alphabet least..greatest, which reverses both the word and the alphabet.
func Schutzenberger(w []int, least, greatest int) ([]int, error) {
	image := make([]int, len(w))
	for at, letter := range w {
		if letter < least || letter > greatest {
			return nil, fmt.Errorf("letter %d, at position %d, is outside the alphabet %d..%d", letter, at+1, least, greatest)
		}
		image[len(w)-1-at] = least + (greatest - letter)
	}
	return image, nil
}
