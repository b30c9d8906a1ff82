package tree_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ordercount/ordercount/internal/ordertest"
	"github.com/ordercount/ordercount/monoid/tree"
	"github.com/ordercount/ordercount/monoid/word"
)

// The paper's example of TgLI, which reads 451423412 from the right. Each node is
// shown as its letter, its multiplicity and the index of its parent.
func ExampleTaiga_InsertLeaf() {
	var t tree.Taiga
	for _, letter := range slices.Backward([]int{4, 5, 1, 4, 2, 3, 4, 1, 2}) {
		t, _ = t.InsertLeaf(letter) // only a malformed tree is an error
		fmt.Println(t)
	}
	// Output:
	// [{2 1 -1}]
	// [{1 1 1} {2 1 -1}]
	// [{1 1 1} {2 1 -1} {4 1 1}]
	// [{1 1 1} {2 1 -1} {3 1 3} {4 1 1}]
	// [{1 1 1} {2 2 -1} {3 1 3} {4 1 1}]
	// [{1 1 1} {2 2 -1} {3 1 3} {4 2 1}]
	// [{1 2 1} {2 2 -1} {3 1 3} {4 2 1}]
	// [{1 2 1} {2 2 -1} {3 1 3} {4 2 1} {5 1 3}]
	// [{1 2 1} {2 2 -1} {3 1 3} {4 3 1} {5 1 3}]
}

// The paper's example of RdBTA, which shapes the right Q-symbol of 451423412.
func ExampleSetsOf() {
	fmt.Println(tree.Decreasing([]int{8, 9, 6, 7, 2}))
	fmt.Println(tree.SetsOf([]int{4, 5, 1, 4, 2, 3, 4, 1, 2}, word.Right))
	// Output:
	// [1 -1 3 1 3]
	// [{[3 8] 1} {[5 9] -1} {[6] 3} {[1 4 7] 1} {[2] 3}]
}

func ExampleTaiga_Extract() {
	w := []int{3, 1, 3, 2}
	fmt.Println(tree.TaigaOf(w, word.Left).Extract(tree.TaigaOf(w, word.Right)))
	// Output: [3 3 1 2] <nil>
}

func TestInsertionsBuildTheSymbols(t *testing.T) {
	words := slices.Collect(ordertest.PackedWords(6))
	for rng := ordertest.Rand(1); len(words) < 5000; {
		words = append(words, ordertest.RandomWord(rng, 40, 25))
	}
	for _, w := range words {
		for side, order := range map[word.Side][]int{word.Left: w, word.Right: word.Reverse(w)} {
			var byLeaves, byRoots tree.Taiga
			for at, letter := range order {
				var leafErr, rootErr error
				byLeaves, leafErr = byLeaves.InsertLeaf(letter)
				byRoots, rootErr = byRoots.InsertRoot(order[len(w)-1-at])
				if leafErr != nil || rootErr != nil {
					t.Fatal(w, leafErr, rootErr)
				}
			}
			if want := tree.TaigaOf(w, side); !slices.Equal(byLeaves, want) || !slices.Equal(byRoots, want) {
				t.Fatalf("%v, %v: got %v and %v, want %v", w, side, byLeaves, byRoots, want)
			}
		}
		if err := tree.SetsOf(w, word.Left).CheckTwin(tree.SetsOf(w, word.Right)); err != nil {
			t.Fatalf("%v: %v", w, err)
		}
	}
}

func TestShapesAreCountedByCatalan(t *testing.T) {
	for k, want := range []int{1, 1, 2, 5, 14, 42} {
		got := 0
		var extend func(s tree.Shape)
		extend = func(s tree.Shape) {
			if len(s) < k {
				for parent := -2; parent <= k; parent++ {
					extend(append(s, parent))
				}
			} else if s.Check() == nil {
				got++
			}
		}
		if extend(nil); got != want {
			t.Errorf("%d nodes: %d lists of parents are accepted, want %d", k, got, want)
		}
	}
}

func TestAGrandchildCanBreakTheSearchOrder(t *testing.T) {
	broken := tree.Taiga{
		{Letter: 1, Multiplicity: 1, Parent: 2},
		{Letter: 3, Multiplicity: 1, Parent: 0},
		{Letter: 2, Multiplicity: 1, Parent: tree.None},
	}
	if err := broken.Check(); err == nil {
		t.Error("the tree is accepted")
	}
}
