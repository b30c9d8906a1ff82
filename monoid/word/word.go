// Package word holds the operations on words that the monoids are built from.
//
// A word is a []int, and any ints are letters. Results are new slices. Each
// function takes O(n + k log k) time for n letters, k of them distinct.
package word

import (
	"slices"

	"github.com/ordercount/ordercount/internal/occur"
)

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
