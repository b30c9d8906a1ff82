package memo_test

import (
	"fmt"
	"sync"
	"testing"

	"github.com/ordercount/ordercount/memo"
)

type key = [2]uint64

// Each contender makes an empty table, and returns a function that looks a key
// up and stores it if it is new.
var contenders = []struct {
	name string
	make func() func(key)
}{
	{"memo", func() func(key) {
		table := memo.New(len(key{}), 1<<32)
		return func(k key) {
			if _, ok := table.Load(k[:]); !ok {
				_, _, _ = table.LoadOrStore(k[:], k[0])
			}
		}
	}},
	{"map", func() func(key) {
		table := map[key]uint64{}
		var lock sync.Mutex
		return func(k key) {
			lock.Lock()
			if _, ok := table[k]; !ok {
				table[k] = k[0]
			}
			lock.Unlock()
		}
	}},
	{"sync.Map", func() func(key) {
		var table sync.Map
		return func(k key) {
			if _, ok := table.Load(k); !ok {
				table.LoadOrStore(k, k[0])
			}
		}
	}},
}

// BenchmarkMemoise asks for each key four times, as a recursion would.
func BenchmarkMemoise(b *testing.B) {
	const asks = 4
	for _, c := range contenders {
		for _, keys := range []uint64{1 << 12, 1 << 20} {
			for _, workers := range []uint64{1, asks} {
				b.Run(fmt.Sprintf("table=%s/keys=%d/workers=%d", c.name, keys, workers), func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						ask := c.make()
						var group sync.WaitGroup
						for w := range workers {
							group.Go(func() {
								for i := range asks * keys / workers {
									k := (i*40503 + w*keys/workers) % keys
									ask(key{k, k << 20})
								}
							})
						}
						group.Wait()
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(asks*keys), "ns/ask")
				})
			}
		}
	}
}
