// Package ranker numbers the linear extensions of a poset in lexicographic order,
// without a table.
//
// The extensions that start with v number as many as those of the poset without
// v. So one count for each ready element at each step finds the rank of an
// extension, or the extension of a rank. Once the remainder is a forest, the hook
// formula turns each of those counts into a small multiple of the one before.
package ranker

import (
	"context"
	"encoding/binary"
	"math/big"
	"sync"

	"github.com/ordercount/ordercount/linext/internal/walk"
)

// A Counter returns the number of linear extensions of a poset.
type Counter func(ctx context.Context, g *walk.Graph) (*big.Int, error)

// A Poset is ready to have its linear extensions numbered. It is safe for
// concurrent use.
type Poset struct {
	graph   *walk.Graph
	whole   *big.Int
	counter Counter

	mutex sync.Mutex
	known map[string]*big.Int // counts of remainders, by their minimal elements
	bytes int
}

// cacheBytes bounds the counts that are kept for later calls.
const cacheBytes = 16 << 20

// New prepares g, which has total linear extensions.
func New(g *walk.Graph, total *big.Int, counter Counter) *Poset {
	return &Poset{graph: g, whole: total, counter: counter, known: map[string]*big.Int{}}
}

// Count returns the number of linear extensions.
func (p *Poset) Count() *big.Int { return new(big.Int).Set(p.whole) }

// Rank returns the number of linear extensions that come before the given one.
func (p *Poset) Rank(ctx context.Context, extension []int) (*big.Int, error) {
	r, rank := p.Start(), new(big.Int)
	for _, next := range extension {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		passed, ways, err := r.before(ctx, next)
		if err != nil {
			return nil, err
		}
		rank.Add(rank, passed)
		r.place(next, ways)
	}
	return rank, nil
}

// Unrank writes the linear extension of the given rank, which is below Count.
func (p *Poset) Unrank(ctx context.Context, rank *big.Int, extension []int) (err error) {
	r, rest := p.Start(), new(big.Int).Set(rank)
	for i := 0; i < len(extension) && err == nil; i++ {
		extension[i], err = r.Step(ctx, rest)
	}
	return err
}

// countOf returns the count of a remainder, which the caller must not change.
func (p *Poset) countOf(ctx context.Context, r *Remainder) (*big.Int, error) {
	var key []byte
	for v := r.frontier.After(-1); v >= 0; v = r.frontier.After(v) {
		key = binary.AppendUvarint(key, uint64(v))
	}
	p.mutex.Lock()
	ways := p.known[string(key)]
	p.mutex.Unlock()
	if ways != nil {
		return ways, nil
	}
	ways, err := p.counter(ctx, r.Part().Graph)
	if err != nil {
		return nil, err
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	const entryBytes = 100
	if p.bytes < cacheBytes {
		p.bytes += entryBytes + len(key) + ways.BitLen()/8
		p.known[string(key)] = ways
	}
	return ways, nil
}
