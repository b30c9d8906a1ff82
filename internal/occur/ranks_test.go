package occur

import (
	"slices"
	"testing"
)

func TestByOnShortAndLongWords(t *testing.T) {
	for _, filler := range []int{0, 1000} {
		w := slices.Concat([]int{2, 3, 1}, slices.Repeat([]int{3}, filler), []int{3, 2, 1})
		first, last := By(Letters(w), len(w), false), By(Letters(w), len(w), true)
		if !slices.Equal(first, []int{1, 2, 0}) || !slices.Equal(last, []int{2, 1, 0}) {
			t.Errorf("%d letters: got %v and %v", len(w), first, last)
		}
	}
}
