package lattice

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ordercount/ordercount/linext/internal/walk"
)

// chains is a partition of a poset into chains. It gives each element a slot,
// chain by chain and from the bottom up.
type chains struct {
	start   []int   // the first slot of each chain, and then the number of elements
	element []int32 // in each slot
	chainOf []int32 // of each element
}

func (c *chains) count() int           { return len(c.start) - 1 }
func (c *chains) length(chain int) int { return c.start[chain+1] - c.start[chain] }

// widestLevel returns the size of an antichain of g.
func widestLevel(g *walk.Graph, sorted []int32) (widest int) {
	level, size := make([]int32, g.Len()), make([]int32, g.Len())
	for _, v := range sorted {
		for _, u := range g.Below(int(v)) {
			level[v] = max(level[v], level[u]+1)
		}
		size[level[v]]++
		widest = max(widest, int(size[level[v]]))
	}
	return widest
}

// partition takes a longest chain out of g again and again, and puts the longest
// last. It returns nil if that makes more than most chains.
func partition(ctx context.Context, g *walk.Graph, sorted []int32, most int) *chains {
	n := g.Len()
	isTaken, gain, via := make([]bool, n), make([]int32, n), make([]int32, n)
	var found [][]int32
	for left := n; left > 0; left -= len(found[len(found)-1]) {
		if len(found) == most || ctx.Err() != nil {
			return nil
		}
		top := sorted[0]
		for _, v := range sorted { // gain[v] is the most free elements on a path up to v
			gain[v], via[v] = 0, -1
			for _, u := range g.Below(int(v)) {
				if gain[u] > gain[v] {
					gain[v], via[v] = gain[u], u
				}
			}
			if !isTaken[v] {
				gain[v]++
			}
			if gain[v] > gain[top] {
				top = v
			}
		}
		var chain []int32
		for v := top; v >= 0; v = via[v] {
			if !isTaken[v] {
				isTaken[v], chain = true, append(chain, v)
			}
		}
		slices.Reverse(chain)
		found = append(found, chain)
	}
	slices.SortStableFunc(found, func(a, b []int32) int { return cmp.Compare(len(a), len(b)) })
	c := &chains{start: []int{0}, element: slices.Concat(found...), chainOf: gain}
	for i, chain := range found {
		c.start = append(c.start, c.start[i]+len(chain))
		for _, v := range chain {
			c.chainOf[v] = int32(i)
		}
	}
	return c
}

// reach returns a row for each element, which tells for each chain how many of
// its elements are at or below that one. Sorted is a linear extension of g.
func (c *chains) reach(g *walk.Graph, sorted []int32) []int32 {
	k := c.count()
	rows := make([]int32, g.Len()*k)
	for _, v := range sorted {
		row := rows[int(v)*k:][:k]
		for _, u := range g.Below(int(v)) {
			for chain, n := range rows[int(u)*k:][:k] {
				row[chain] = max(row[chain], n)
			}
		}
		row[c.chainOf[v]]++
	}
	return rows
}

// countBits returns b such that there are fewer than 2^b linear extensions: they
// are among the shuffles of the chains.
func (c *chains) countBits() int {
	logarithm, _ := math.Lgamma(float64(len(c.element) + 1))
	for chain := range c.count() {
		within, _ := math.Lgamma(float64(c.length(chain) + 1))
		logarithm -= within
	}
	return int(logarithm/math.Ln2) + 2
}
