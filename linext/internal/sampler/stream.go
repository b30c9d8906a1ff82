package sampler

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ordercount/ordercount/internal/random"
)

const (
	// blockTime is about how long the workers draw before their samples are yielded.
	blockTime = 5 * time.Millisecond
	// sharedTime is how long a block must take to be worth more than one worker.
	sharedTime = 500 * time.Microsecond
	// blockElements bounds the samples that wait to be yielded.
	blockElements = 1 << 20
)

// A stream draws the samples of a seed. Each has random numbers of its own, so the
// workers share them out freely, and the clock decides only how many are drawn ahead.
type stream struct {
	draw     Sampler
	elements int
	seed     uint64
	workers  int
}

// run yields samples until yield returns false or an error occurs.
func (s stream) run(ctx context.Context, yield func([]int, error) bool) error {
	var block []int
	most := max(blockElements/max(s.elements, 1), 1)
	for first, size, workers := uint64(0), 1, 1; ; {
		if len(block) < size*s.elements {
			block = make([]int, size*s.elements)
		}
		start := time.Now()
		if err := s.fill(ctx, block, first, size, workers); err != nil {
			return err
		}
		elapsed := time.Since(start)
		if elapsed > sharedTime {
			workers = s.workers
		}
		for i := range size {
			if err := ctx.Err(); err != nil || !yield(s.sample(block, i), nil) {
				return err
			}
		}
		if first += uint64(size); elapsed < blockTime || size < workers {
			size = min(2*size, most)
		}
	}
}

func (s stream) sample(block []int, i int) []int {
	return block[i*s.elements:][:s.elements:s.elements]
}

// fill draws size samples, from the one numbered first.
func (s stream) fill(ctx context.Context, block []int, first uint64, size, workers int) error {
	var claimed atomic.Int64
	var failure atomic.Pointer[error]
	work := func() {
		source := random.New(s.seed)
		for i := int(claimed.Add(1) - 1); i < size && failure.Load() == nil; i = int(claimed.Add(1) - 1) {
			source.Start(first + uint64(i))
			if err := s.draw(ctx, source.Rand, s.sample(block, i)); err != nil {
				failure.CompareAndSwap(nil, &err)
			}
		}
	}
	var helpers sync.WaitGroup
	for range min(workers, size) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	if err := failure.Load(); err != nil {
		return *err
	}
	return nil
}
