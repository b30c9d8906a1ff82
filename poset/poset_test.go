package poset_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ordercount/ordercount/poset"
)

// closure returns the strict order that relations generate, by Warshall's algorithm.
func closure(n int, relations [][2]int) [][]bool {
	less := make([][]bool, n)
	for i := range less {
		less[i] = make([]bool, n)
	}
	for _, r := range relations {
		less[r[0]][r[1]] = r[0] != r[1]
	}
	for via := range n {
		for a := range n {
			for b := range n {
				less[a][b] = less[a][b] || less[a][via] && less[via][b]
			}
		}
	}
	return less
}

// checkOrder compares a constructor's result with the order that relations generate.
func checkOrder(t *testing.T, p *poset.Poset, err error, n int, relations [][2]int) {
	t.Helper()
	less := closure(n, relations)
	for a := range n {
		if less[a][a] {
			checkCycle(t, err, less)
			return
		}
	}
	if err != nil || p.Len() != n {
		t.Fatalf("%v: got %v, want a poset of %d elements", relations, err, n)
	}
	covers := map[[2]int]int{}
	for lower, upper := range p.Covers() {
		covers[[2]int{lower, upper}]++
	}
	for a := range n {
		for b := range n {
			isCover := less[a][b]
			for via := range n {
				isCover = isCover && (!less[a][via] || !less[via][b])
			}
			if times := covers[[2]int{a, b}]; p.Less(a, b) != less[a][b] || times > 1 || (times == 1) != isCover {
				t.Fatalf("%v: for %d and %d, Less is %t and Covers has them %d times", relations, a, b, p.Less(a, b), times)
			}
		}
	}
}

func checkCycle(t *testing.T, err error, less [][]bool) {
	t.Helper()
	cycle, ok := errors.AsType[*poset.CycleError](err)
	if !ok || len(cycle.Elements) < 2 || len(cycle.Names) != len(cycle.Elements) {
		t.Fatalf("got %v, want a cycle", err)
	}
	for i, a := range cycle.Elements {
		if b := cycle.Elements[(i+1)%len(cycle.Elements)]; !less[a][b] {
			t.Fatalf("%v: %d is not below %d", err, a, b)
		}
	}
}

func TestNewGivesTheClosureOrACycle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 400 {
		n := 1 + random.IntN(9)
		if trial%50 == 0 {
			n += 60 + trial/5 // across 64 and 128 elements
		}
		label, relations := random.Perm(n), make([][2]int, random.IntN(2*n))
		for i := range relations {
			a, b := random.IntN(n), random.IntN(n)
			if trial%2 == 0 {
				a, b = min(a, b), max(a, b)
			}
			relations[i] = [2]int{label[a], label[b]}
		}
		p, err := poset.New(n, relations)
		checkOrder(t, p, err, n, relations)
	}
}

func TestZeroValueAndStrangers(t *testing.T) {
	checkOrder(t, new(poset.Poset), nil, 0, nil)
	names := []string{"a", "b"}
	p, err := poset.Named(names, [][2]int{{0, 1}})
	if err != nil {
		t.Fatal(err)
	}
	names[0] = "changed"
	if got := []string{p.Name(-1), p.Name(0), p.Name(2)}; !slices.Equal(got, []string{"", "a", ""}) {
		t.Errorf("the names are %q", got)
	}
	if p.Less(-1, 1) || p.Less(0, 2) {
		t.Error("a number that is no element is related to one")
	}
}

func errorOf(_ *poset.Poset, err error) error { return err }

func TestBadInputIsRefused(t *testing.T) {
	one, two := []int{1}, []int{1, 2}
	for _, c := range []struct {
		err   error
		cause string
		limit bool
	}{
		{errorOf(poset.New(-1, nil)), "-1 elements", false},
		{errorOf(poset.New(2, [][2]int{{0, 1}, {0, 2}})), "relation 1 is 0 < 2", false},
		{errorOf(poset.New(2, [][2]int{{-1, 1}})), "relation 0 is -1 < 1", false},
		{errorOf(poset.Named([]string{"a", "b", "a"}, nil)), `0 and 2 are both named "a"`, false},
		{errorOf(poset.P([]int{1, 0}, two)), "entry 2 of X is 0", false},
		{errorOf(poset.P(two, one)), "length of τ is 1", false},
		{errorOf(poset.P(two, []int{2, 2})), "entries 1 and 2 are both 2", false},
		{errorOf(poset.P(two, []int{0, 1})), "entry 1 is 0", false},
		{errorOf(poset.G(two, two, two)), "length of B is 2", false},
		{errorOf(poset.G(two, []int{-1}, two)), "entry 1 of B is -1", false},
		{errorOf(poset.G([]int{-1}, nil, one)), "entry 1 of V is -1", false},
		{errorOf(poset.Q(two, []int{1, 3}, two)), "T_L is not a permutation", false},
		{errorOf(poset.Q(two, two, one)), "length of T_R is 1", false},
		{errorOf(poset.New(math.MaxInt, nil)), "limit", true},
		{errorOf(poset.P([]int{1, math.MaxInt}, two)), "entry 2 of X", true},
		{errorOf(poset.G([]int{math.MaxInt}, nil, one)), "entry 1 of V", true},
		{errorOf(poset.G(two, []int{1 << 25}, two)), "entry 1 of B", true},
	} {
		_, limit := errors.AsType[*poset.LimitError](c.err)
		if c.err == nil || !strings.Contains(c.err.Error(), c.cause) || limit != c.limit {
			t.Errorf("got %v (limit %t), want %q (limit %t)", c.err, limit, c.cause, c.limit)
		}
	}
}
