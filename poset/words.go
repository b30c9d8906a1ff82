package poset

import (
	"cmp"
	"slices"

	"github.com/ordercount/ordercount/internal/occur"
	"github.com/ordercount/ordercount/internal/order"
	"github.com/ordercount/ordercount/internal/searchtree"
)

// POfWord returns the P[X;τ] whose linear extensions are the words of w's
// meet-stalactic class. Chain i stands for the i-th letter to appear in w.
func POfWord(w []int) (*Poset, error) {
	if err := order.CheckSize(len(w)); err != nil {
		return nil, err
	}
	letters := occur.Letters(w)
	slices.SortFunc(letters, func(a, b occur.Letter) int { return cmp.Compare(a.First, b.First) })
	lengths, tau := make([]int, len(letters)), make([]int, len(letters))
	for i, l := range letters {
		lengths[i], tau[i] = l.Count, i
	}
	slices.SortFunc(tau, func(a, b int) int { return cmp.Compare(letters[a].Last, letters[b].Last) })
	return buildG(lengths, make([]int, max(len(letters)-1, 0)), tau)
}

// QOfWord returns the Q[X;T_L;T_R] whose linear extensions are the words of w's
// meet-taiga class. Chain i stands for the i-th smallest letter of w.
func QOfWord(w []int) (*Poset, error) {
	if err := order.CheckSize(len(w)); err != nil {
		return nil, err
	}
	letters := occur.Letters(w)
	k := len(letters)
	lengths, fromLeft, fromRight := make([]int, k), make([]int, k), make([]int, k)
	for i, l := range letters {
		lengths[i], fromLeft[i], fromRight[i] = l.Count, l.First, -l.Last
	}
	return buildQ(lengths, searchtree.Parents(fromLeft), searchtree.Parents(fromRight))
}
