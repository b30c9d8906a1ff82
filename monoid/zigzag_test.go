package monoid

import (
	"testing"

	"github.com/ordercount/ordercount/internal/ordertest"
)

func TestZigzagMethodsAgree(t *testing.T) {
	rng := ordertest.Rand(8)
	for range 300 {
		falls, rate := make([]bool, rng.IntN(90)), rng.Float64()
		for i := range falls {
			falls[i] = rng.Float64() < rate
		}
		byCuts, cutsErr := zigzagByCuts(t.Context(), zigzagCuts(falls))
		byRanks, ranksErr := zigzagByRanks(t.Context(), falls)
		if cutsErr != nil || ranksErr != nil || byCuts.Cmp(byRanks) != 0 {
			t.Fatalf("%v: %v (%v) by cuts, %v (%v) by ranks", falls, byCuts, cutsErr, byRanks, ranksErr)
		}
	}
}
