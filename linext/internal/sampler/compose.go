package sampler

import (
	"context"
	"math/rand/v2"
)

// A piece is the sampler of a subposet, whose element i is elements[i] of the whole.
type piece struct {
	draw     Sampler
	elements []int32
}

// series returns the sampler of pieces that lie one on top of the other.
func series(pieces []piece) Sampler {
	return func(ctx context.Context, rng *rand.Rand, extension []int) error {
		for _, p := range pieces {
			own := extension[:len(p.elements)]
			if err := p.draw(ctx, rng, own); err != nil {
				return err
			}
			for i, v := range own {
				own[i] = int(p.elements[v])
			}
			extension = extension[len(own):]
		}
		return nil
	}
}

// parallel returns the sampler of unrelated pieces. It deals the positions out to
// them at random, and each fills its own in the order of its own sample.
func parallel(pieces []piece) Sampler {
	inTurn := series(pieces)
	return func(ctx context.Context, rng *rand.Rand, extension []int) error {
		drawn, next := make([]int, len(extension)), make([]int, len(pieces))
		if err := inTurn(ctx, rng, drawn); err != nil {
			return err
		}
		at := 0
		for owner, p := range pieces {
			next[owner] = at
			for range p.elements {
				other := rng.IntN(at + 1)
				extension[at] = extension[other]
				extension[other] = owner
				at++
			}
		}
		for i, owner := range extension {
			extension[i] = drawn[next[owner]]
			next[owner]++
		}
		return nil
	}
}
