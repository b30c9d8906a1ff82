package ordertest

import (
	"iter"
	"math/rand/v2"
	"slices"
)

// PackedWords yields every word of the given length whose letters are 1..k for some k.
func PackedWords(length int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		// The last letter is an old one, or a new one that pushes the larger ones up.
		var extend func(w []int, letters int) bool
		extend = func(w []int, letters int) bool {
			if len(w) == length {
				return yield(w)
			}
			for letter := 1; letter <= letters+1; letter++ {
				if letter <= letters && !extend(append(slices.Clone(w), letter), letters) {
					return false
				}
				pushed := slices.Clone(w)
				for i := range pushed {
					if pushed[i] >= letter {
						pushed[i]++
					}
				}
				if !extend(append(pushed, letter), letters+1) {
					return false
				}
			}
			return true
		}
		extend(nil, 0)
	}
}

// RandomWord draws each letter from 1..letters.
func RandomWord(rng *rand.Rand, length, letters int) []int {
	w := make([]int, length)
	for i := range w {
		w[i] = 1 + rng.IntN(letters)
	}
	return w
}

// Letters returns the characters of a word as its letters.
func Letters(word string) []int {
	var w []int
	for _, r := range word {
		w = append(w, int(r))
	}
	return w
}
