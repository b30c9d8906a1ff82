package memo_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/ordercount/ordercount/memo"
)

func TestAgreesWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for words := range 6 {
		table, want := memo.New(words, 1<<30), map[[5]uint64]uint64{}
		for range 50000 {
			var key [5]uint64
			for i := range words {
				key[i] = rng.Uint64N(1<<(15/words)) << (rng.IntN(2) * 49)
			}
			old, known := want[key]
			if got, ok := table.Load(key[:words]); got != old || ok != known {
				t.Fatalf("Load(%v) = %d, %v, want %d, %v", key[:words], got, ok, old, known)
			}
			offered := rng.Uint64N(4) - 1
			if !known {
				want[key] = offered
			}
			if got, loaded, err := table.LoadOrStore(key[:words], offered); got != want[key] || loaded != known || err != nil {
				t.Fatalf("LoadOrStore(%v) = %d, %v, %v, want %d, %v", key[:words], got, loaded, err, want[key], known)
			}
		}
		if table.Len() != len(want) {
			t.Errorf("%d entries, want %d", table.Len(), len(want))
		}
	}
}

func TestOneGoroutineStoresEachKey(t *testing.T) {
	const keys = 30000
	table := memo.New(2, 1<<30)
	var stored atomic.Int64
	var seen [8][keys]uint64
	var group sync.WaitGroup
	for g := range seen {
		group.Go(func() {
			for i := range uint64(keys) {
				key := []uint64{i, ^i}
				value, loaded := table.Load(key)
				if !loaded {
					value, loaded, _ = table.LoadOrStore(key, i*8+uint64(g))
				}
				if seen[g][i] = value; !loaded {
					stored.Add(1)
				}
			}
		})
	}
	group.Wait()
	if stored.Load() != keys || table.Len() != keys {
		t.Errorf("%d stores and %d entries, want %d", stored.Load(), table.Len(), keys)
	}
	for g := range seen {
		if seen[g] != seen[0] {
			t.Errorf("goroutines 0 and %d saw different values", g)
		}
	}
}

func TestKeepsToItsBudget(t *testing.T) {
	for _, budget := range []int64{-1, 0, 1000, 1 << 20} {
		table := memo.New(1, budget)
		var err error
		var n uint64
		for ; err == nil; n++ {
			_, _, err = table.LoadOrStore([]uint64{n}, n)
		}
		if _, isLimit := errors.AsType[*memo.LimitError](err); !isLimit || table.Bytes() > max(budget, 0) || table.Bytes() < budget/2 {
			t.Errorf("budget %d: stopped at %d bytes with %v", budget, table.Bytes(), err)
		}
		for i := range n - 1 {
			if got, loaded, err := table.LoadOrStore([]uint64{i}, 0); got != i || !loaded || err != nil {
				t.Fatalf("budget %d: a full table gives %d, %v, %v for key %d", budget, got, loaded, err, i)
			}
		}
	}
}

func TestRefusesAKeyOfAnotherLength(t *testing.T) {
	table := memo.New(2, 1<<20)
	if _, _, err := table.LoadOrStore([]uint64{1}, 1); err == nil {
		t.Error("stored a short key")
	}
	if _, ok := table.Load([]uint64{1}); ok {
		t.Error("found a short key")
	}
}

// The ways to tile a strip with squares and dominoes, keyed by the cells still bare.
func Example() {
	table := memo.New(1, 1<<20)
	var tilings func(bare uint64) uint64
	tilings = func(bare uint64) uint64 {
		if bare <= 1 {
			return 1
		}
		key := []uint64{bare}
		ways, known := table.Load(key)
		if !known {
			ways = tilings(bare>>1) + tilings(bare>>2)
			if _, _, err := table.LoadOrStore(key, ways); err != nil {
				fmt.Println(err)
			}
		}
		return ways
	}
	fmt.Println(tilings(1<<60-1), table.Len())
	// Output: 2504730781961 59
}
