package sampler

import (
	"context"
	"math/big"
	"slices"
	"testing"

	"github.com/ordercount/ordercount/internal/ordertest"
	"github.com/ordercount/ordercount/internal/settings"
	"github.com/ordercount/ordercount/internal/uniform"
	"github.com/ordercount/ordercount/linext/internal/naive"
	"github.com/ordercount/ordercount/linext/internal/walk"
)

func countNaively(ctx context.Context, g *walk.Graph) (*big.Int, error) {
	below := make([][]int, g.Len())
	for lower, upper := range g.Edges() {
		below[upper] = append(below[upper], lower)
	}
	return naive.Count(ctx, below, 1<<30)
}

func checkUniform(t *testing.T, g *walk.Graph, draw Sampler) {
	t.Helper()
	var all [][]int
	err := walk.List(t.Context(), g, func(extension []int, _ error) bool {
		all = append(all, slices.Clone(extension))
		return true
	})
	rng, extension := ordertest.Rand(uint64(len(all))), make([]int, g.Len())
	samples := func(yield func([]int, error) bool) {
		for more := true; more; {
			more = yield(extension, draw(t.Context(), rng, extension))
		}
	}
	if err == nil {
		err = uniform.Check(all, samples, 60)
	}
	if err != nil {
		t.Fatalf("the poset of %v: %v", all, err)
	}
}

// pathOf returns the zigzag on 0..n-1 that rises from i to i+1 where rises says so.
func pathOf(n int, rises func(i int) bool) *walk.Graph {
	var relations [][2]int
	for i := range n - 1 {
		if rises(i) {
			relations = append(relations, [2]int{i, i + 1})
		} else {
			relations = append(relations, [2]int{i + 1, i})
		}
	}
	return walk.Hasse(ordertest.FromRelations(n, relations))
}

func TestZigzagsAreUniform(t *testing.T) {
	for n := 2; n <= 7; n++ {
		for pattern := range 1 << (n - 1) {
			g := pathOf(n, func(i int) bool { return pattern>>i&1 == 1 })
			checkUniform(t, g, zigzag(g, g.Path()))
		}
	}
}

func TestLongZigzagsAreSampled(t *testing.T) {
	const n = 20_000
	rng := ordertest.Rand(1)
	for _, rises := range []func(int) bool{
		func(i int) bool { return i%2 == 0 }, func(int) bool { return rng.IntN(2) == 0 }, func(i int) bool { return i%1000 > 0 },
	} {
		g, extension := pathOf(n, rises), make([]int, n)
		if err := zigzag(g, g.Path())(t.Context(), rng, extension); err != nil {
			t.Fatal(err)
		}
		frontier := walk.NewFrontier(g)
		for i, v := range extension {
			if !frontier.IsReady(v) {
				t.Fatalf("element %d is not ready at position %d", v, i)
			}
			frontier.Place(v)
		}
	}
}

// Looking back by one round at first, nearly every sample is carried forward from
// further back, which the usual number of rounds seldom tests.
func TestCouplingIsUniform(t *testing.T) {
	rng := ordertest.Rand(2)
	for range 25 {
		g := walk.Hasse(ordertest.RandomPoset(rng, 2+rng.IntN(5), 0.4, 6))
		checkUniform(t, g, coupling(g))
		checkUniform(t, g, newSwapChain(g).sampler(1))
	}
}

// Here a round takes more than one word of coins.
func TestCouplingOfALongPosetIsUniform(t *testing.T) {
	if testing.Short() {
		t.Skip("each sample takes millions of steps")
	}
	const n = 131
	g := pathOf(n, func(i int) bool { return i != n-2 })
	draw, rng, extension := coupling(g), ordertest.Rand(4), make([]int, n)
	halves := func(yield func([]int, error) bool) {
		for more := true; more; {
			err := draw(t.Context(), rng, extension)
			position := slices.Index(extension, n-1) // uniform below the top
			if err == nil && !slices.IsSorted(slices.Delete(slices.Clone(extension), position, position+1)) {
				t.Fatalf("%v is not a linear extension", extension)
			}
			more = yield([]int{position * 2 / (n - 1)}, err)
		}
	}
	if err := uniform.Check([][]int{{0}, {1}}, halves, 15); err != nil {
		t.Error(err)
	}
}

// The planner keeps these methods for posets that are too large to list.
func TestMethodsForLargePosetsAreUniform(t *testing.T) {
	rng := ordertest.Rand(3)
	for range 25 {
		g := walk.Hasse(ordertest.RandomPoset(rng, 7, 0.4, 7))
		p := planner{config: &settings.Settings{Workers: 1}, counter: countNaively}
		for _, method := range []func(context.Context, *walk.Graph) (Sampler, error){p.counting, p.split} {
			draw, err := method(t.Context(), g)
			if err != nil {
				t.Fatal(err)
			}
			checkUniform(t, g, draw)
		}
	}
}
