package monoid

import (
	"math/big"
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
		byCuts, cutsErr := zigzagByCuts(t.Context(), zigzagCuts(falls), 1)
		byRanks, ranksErr := zigzagByRanks(t.Context(), falls)
		if cutsErr != nil || ranksErr != nil || byCuts.Cmp(byRanks) != 0 {
			t.Fatalf("%v: %v (%v) by cuts, %v (%v) by ranks", falls, byCuts, cutsErr, byRanks, ranksErr)
		}
	}
}

// With falls at a and b alone, inclusion and exclusion has four terms.
func TestLongZigzagOnManyWorkers(t *testing.T) {
	const a, b, n = 3000, 5000, 9000
	want := new(big.Int).Mul(new(big.Int).Binomial(n, b), new(big.Int).Binomial(b, a))
	want.Sub(want, new(big.Int).Binomial(n, a)).Sub(want, new(big.Int).Binomial(n, b)).Add(want, big.NewInt(1))
	if got, err := zigzagByCuts(t.Context(), []int{0, a, b, n}, 3); err != nil || got.Cmp(want) != 0 {
		t.Fatalf("got %v, %v; want %v", got, err, want)
	}
}
