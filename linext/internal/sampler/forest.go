package sampler

// In a forest of n elements with its roots at the bottom, a root whose tree has h
// elements starts h/n of the linear extensions, by the hook formula. Removing it
// leaves a forest. So each step draws a number below n and finds its tree in a
// Fenwick tree of the sizes, in O(n log leaves) time altogether.

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/ordercount/ordercount/linext/internal/walk"
)

// forest returns the sampler of a forest, either way up.
func forest(g *walk.Graph) Sampler {
	rootsOnTop := !g.IsForest()
	if rootsOnTop {
		g = g.Dual()
	}
	hooks, leaves := g.Hooks(), 0
	var roots []int32
	for v, hook := range hooks {
		if hook == 1 {
			leaves++
		}
		if len(g.Below(v)) == 0 {
			roots = append(roots, int32(v))
		}
	}
	return func(ctx context.Context, rng *rand.Rand, extension []int) error {
		sizes := make(fenwick, 1<<bits.Len(uint(leaves)))
		trees := make([]int32, 0, leaves) // the root in each slot of sizes
		plant := func(roots []int32) {
			for _, root := range roots {
				sizes.add(len(trees), hooks[root])
				trees = append(trees, root)
			}
		}
		plant(roots)
		for i := range extension {
			if i%pollEvery == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			slot := sizes.find(rng.Int32N(int32(len(extension) - i)))
			root := int(trees[slot])
			extension[i] = root
			change := -hooks[root]
			if children := g.Above(root); len(children) > 0 { // the first inherits the slot
				trees[slot] = children[0]
				change += hooks[children[0]]
				plant(children[1:])
			}
			sizes.add(slot, change)
		}
		if rootsOnTop {
			slices.Reverse(extension)
		}
		return nil
	}
}

// A fenwick holds weights in the slots 0..len-2. Its length is a power of two.
type fenwick []int32

func (f fenwick) add(slot int, weight int32) {
	for i := slot + 1; i < len(f); i += i & -i {
		f[i] += weight
	}
}

// find returns the first slot at which the running total exceeds target.
func (f fenwick) find(target int32) (slot int) {
	for step := len(f) / 2; step > 0; step /= 2 {
		if weight := f[slot+step]; weight <= target {
			slot, target = slot+step, target-weight
		}
	}
	return slot
}
