package tableau_test

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/ordercount/ordercount/internal/ordertest"
	"github.com/ordercount/ordercount/monoid/tableau"
	"github.com/ordercount/ordercount/monoid/word"
)

// The paper's example of rStLI, which reads 212511354 from the right.
func ExampleStalactic_Prepend() {
	var t tableau.Stalactic
	for _, letter := range slices.Backward([]int{2, 1, 2, 5, 1, 1, 3, 5, 4}) {
		t = t.Prepend(letter, word.Right)
		fmt.Println(t)
	}
	// Output:
	// [{4 1}]
	// [{5 1} {4 1}]
	// [{3 1} {5 1} {4 1}]
	// [{1 1} {3 1} {5 1} {4 1}]
	// [{1 2} {3 1} {5 1} {4 1}]
	// [{1 2} {3 1} {5 2} {4 1}]
	// [{2 1} {1 2} {3 1} {5 2} {4 1}]
	// [{2 1} {1 3} {3 1} {5 2} {4 1}]
	// [{2 2} {1 3} {3 1} {5 2} {4 1}]
}

// The paper's example of dPsLI, which builds the right Q-symbol of 212511354.
func ExamplePatience_Insert() {
	var t tableau.Patience
	for _, entry := range slices.Backward([]int{3, 1, 6, 5, 2, 7, 8, 4, 9}) {
		t = t.Insert(entry, word.Right)
		fmt.Println(t)
	}
	// Output:
	// [[9]]
	// [[4] [9]]
	// [[8 4] [9]]
	// [[7] [8 4] [9]]
	// [[2] [7] [8 4] [9]]
	// [[5 2] [7] [8 4] [9]]
	// [[6 5 2] [7] [8 4] [9]]
	// [[1] [6 5 2] [7] [8 4] [9]]
	// [[3 1] [6 5 2] [7] [8 4] [9]]
}

func ExampleStalactic_Extract() {
	w := []int{2, 1, 2, 5, 1, 1, 3, 5, 4}
	fmt.Println(tableau.StalacticOf(w, word.Left).Extract(tableau.StalacticOf(w, word.Right)))
	// Output: [2 1 1 5 2 1 3 5 4] <nil>
}

// reading returns the paper's rStd(ρ(w))⁻¹.
func reading(w []int, side word.Side) []int {
	order, renamed, inverse := word.Order(w, side), make([]int, len(w)), make([]int, len(w))
	for at, letter := range w {
		renamed[at] = slices.Index(order, letter)
	}
	for at, rank := range word.ReverseStandardize(renamed) {
		inverse[rank-1] = at + 1
	}
	if side == word.Right {
		slices.Reverse(inverse)
	}
	return inverse
}

func TestInsertionsBuildTheSymbols(t *testing.T) {
	for w := range ordertest.PackedWords(6) {
		for _, side := range []word.Side{word.Left, word.Right} {
			var forwards, backwards tableau.Stalactic
			var q tableau.Patience
			for at, entry := range reading(w, side) {
				forwards, backwards = forwards.Append(w[at], side), backwards.Prepend(w[len(w)-1-at], side)
				q = q.Insert(entry, side)
			}
			if want := tableau.StalacticOf(w, side); !slices.Equal(forwards, want) || !slices.Equal(backwards, want) {
				t.Fatalf("%v, %v: got %v and %v, want %v", w, side, forwards, backwards, want)
			}
			if want := tableau.PatienceOf(w, side); !reflect.DeepEqual(q, want) || q.Check(side) != nil {
				t.Fatalf("%v, %v: got %v, want %v", w, side, q, want)
			}
		}
		if err := tableau.PatienceOf(w, word.Left).CheckTwin(tableau.PatienceOf(w, word.Right)); err != nil {
			t.Fatalf("%v: %v", w, err)
		}
	}
}

func plainSchensted(w []int) (t tableau.Young) {
	for _, letter := range w {
		for i := 0; ; i++ {
			if i == len(t) {
				t = append(t, nil)
			}
			j := slices.IndexFunc(t[i], func(entry int) bool { return entry > letter })
			if j < 0 {
				t[i] = append(t[i], letter)
				break
			}
			letter, t[i][j] = t[i][j], letter
		}
	}
	return t
}

func TestYoungOfIsSchenstedsInsertion(t *testing.T) {
	rng := ordertest.Rand(1)
	for range 1000 {
		w := ordertest.RandomWord(rng, rng.IntN(300), 1<<rng.IntN(10))
		cut := rng.IntN(len(w) + 1)
		if rng.IntN(2) == 0 { // a long first column
			slices.Sort(w[cut:])
			slices.Reverse(w[cut:])
		}
		if got, err := tableau.YoungOf(t.Context(), w); err != nil || !reflect.DeepEqual(got, plainSchensted(w)) {
			t.Fatalf("%v: got %v, %v", w, got, err)
		}
	}
}
