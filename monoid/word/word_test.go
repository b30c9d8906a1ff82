package word_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ordercount/ordercount/monoid/word"
)

func Example() {
	w := []int{7, 1, 7, 9, 1, 1, 3}
	fmt.Println(word.Content(w), word.Support(w), word.Positions(w))
	fmt.Println(word.Order(w, word.Left), word.Order(w, word.Right))
	fmt.Println(word.Pack(w), word.Standardize(w), word.ReverseStandardize(w))
	fmt.Println(word.Reverse(w), word.Simple(w), word.Restrict(w, func(letter int) bool { return letter > 1 }))
	fmt.Println(word.Schutzenberger(w, 1, 9))
	// Output:
	// map[1:3 3:1 7:2 9:1] [1 3 7 9] [[2 5 6] [7] [1 3] [4]]
	// [7 1 9 3] [7 9 1 3]
	// [3 1 3 4 1 1 2] [5 1 6 7 2 3 4] [6 3 5 7 2 1 4]
	// [3 1 1 9 7 1 7] [9 3] [7 7 9 3]
	// [7 9 9 1 3 9 3] <nil>
}

func TestExtremeLetters(t *testing.T) {
	w := []int{math.MaxInt, 0, math.MinInt, math.MaxInt}
	if got := word.Standardize(w); !slices.Equal(got, []int{3, 2, 1, 4}) {
		t.Errorf("standardised: %v", got)
	}
	got, err := word.Schutzenberger(w, math.MinInt, math.MaxInt)
	if err != nil || !slices.Equal(got, []int{math.MinInt, math.MaxInt, -1, math.MinInt}) {
		t.Errorf("involution: %v, %v", got, err)
	}
	if _, err := word.Schutzenberger(w, 0, math.MaxInt); err == nil {
		t.Error("a letter outside the alphabet is accepted")
	}
}

func ExampleRestrict_nothingRejected() {
	fmt.Println(word.Restrict([]int{2, 1, 2}, nil))
	// Output: [2 1 2]
}
