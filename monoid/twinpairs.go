package monoid

// Pairs of twin trees are built in inorder, both at once, by the moves of
// twins.go, with one count for each pair of spine lengths. The twin condition bars
// both spines from growing after a simple letter, and both from being cut before one.

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/ordercount/ordercount/internal/settings"
)

// spines[x][y] counts the pairs of trees whose right spines have x+1 and y+1 nodes.
// It is square, and nil stands for all zeros.
type spines [][]big.Int

func newSpines(side int) spines {
	s, cells := make(spines, side), make([]big.Int, side*side)
	for x := range s {
		s[x] = cells[x*side:][:side]
	}
	return s
}

func oneNode() spines {
	s := newSpines(1)
	s[0][0].SetInt64(1)
	return s
}

// moveTo adds to next, which is one larger, the pairs with one more node.
func (s spines) moveTo(ctx context.Context, next spines, fromSimple, toSimple bool) {
	// At (x, y), with x and y going down, these hold the sums of s over
	// rows ≥ x in column y, columns ≥ y in row x, and both.
	column := make([]big.Int, len(s))
	var row, corner big.Int
	for x := len(s) - 1; x >= 0 && ctx.Err() == nil; x-- {
		row.SetInt64(0)
		corner.SetInt64(0)
		for y := len(s) - 1; y >= 0; y-- {
			row.Add(&row, &s[x][y])
			column[y].Add(&column[y], &s[x][y])
			corner.Add(&corner, &column[y])
			next[x+1][y].Add(&next[x+1][y], &row)
			next[x][y+1].Add(&next[x][y+1], &column[y])
			if !fromSimple {
				next[x+1][y+1].Add(&next[x+1][y+1], &s[x][y])
			}
			if !toSimple {
				next[x][y].Add(&next[x][y], &corner)
			}
		}
	}
}

func (s spines) addTo(total *big.Int) *big.Int {
	for x := range s {
		for y := range s[x] {
			total.Add(total, &s[x][y])
		}
	}
	return total
}

// twinPairs counts the mTg classes on letters that are simple where told.
func twinPairs(ctx context.Context, simple []bool, config *settings.Settings) (*big.Int, error) {
	if !slices.Contains(simple, true) {
		trees := catalan(len(simple))
		return trees.Mul(trees, trees), nil
	}
	k := float64(len(simple))
	if err := afford(k*k*k*(100+k/8), 2*k*k*(64+k/2), config, fewerLetters); err != nil {
		return nil, fmt.Errorf("counting the classes on %d letters: %w", len(simple), err)
	}
	pairs := oneNode()
	for i := 1; i < len(simple); i++ {
		next := newSpines(i + 1)
		pairs.moveTo(ctx, next, simple[i-1], simple[i])
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		pairs = next
	}
	return pairs.addTo(new(big.Int)), nil
}

// pairsBySimple holds the pairs for every choice of simple letters, by their number.
type pairsBySimple []struct{ endsSimple, endsRepeated spines }

// addLetter adds a letter of either kind, and returns the total for each number of
// simple letters. If ctx has ended when it returns, they mean nothing.
func (p *pairsBySimple) addLetter(ctx context.Context) []*big.Int {
	k := max(len(*p), 1)
	next := make(pairsBySimple, k+1)
	if k == 1 {
		next[0].endsRepeated, next[1].endsSimple = oneNode(), oneNode()
	}
	for s, pairs := range *p {
		if ctx.Err() != nil {
			break
		}
		repeated, simple := newSpines(k), newSpines(k)
		pairs.endsRepeated.moveTo(ctx, repeated, false, false)
		pairs.endsSimple.moveTo(ctx, repeated, true, false)
		pairs.endsRepeated.moveTo(ctx, simple, false, true)
		pairs.endsSimple.moveTo(ctx, simple, true, true)
		next[s].endsRepeated, next[s+1].endsSimple = repeated, simple
	}
	*p = next
	totals := make([]*big.Int, k+1)
	for s, pairs := range next {
		totals[s] = pairs.endsSimple.addTo(pairs.endsRepeated.addTo(new(big.Int)))
	}
	return totals
}
