// Package tally holds the counts behind rank statistics. linext.Stats has Table
// as its underlying type.
package tally

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"math/bits"

	"github.com/ordercount/ordercount/internal/fault"
)

// A Table counts, among some orders of the elements 0..n-1, those with an
// element at a position and those with one element before another.
type Table struct {
	n, width   int // width is the number of words in a count
	total      []big.Word
	sampled    bool
	at, before []big.Word
}

// New returns a Table of zeros for total orders, which are a sample or all there are.
func New(n int, total *big.Int, sampled bool) *Table {
	width := len(total.Bits())
	return &Table{n, width, total.Bits(), sampled, make([]big.Word, n*n*width), make([]big.Word, n*n*width)}
}

// Bytes returns the size of a Table whose counts have the given number of words.
func Bytes(n, width int) float64 {
	return 2 * float64(n) * float64(n) * float64(width) * bits.UintSize / 8
}

// Fits refuses a Table that is larger than memory.
func Fits(n, width int, memory int64) error {
	if need := Bytes(n, width); need > float64(memory) {
		return &fault.Limit{
			Reason: fmt.Sprintf("the statistics of %d elements need at least %s, and the memory budget is %s",
				n, fault.Bytes(need), fault.Bytes(float64(memory))),
			Advice: "allow more memory, or try fewer elements",
		}
	}
	return nil
}

// MaxOrders bounds the orders that Of takes, so that a count is one word everywhere.
const MaxOrders = 1<<31 - 1

// Of tallies the first count orders, of which there must be that many.
func Of(ctx context.Context, n int, orders iter.Seq2[[]int, error], count int, sampled bool, memory int64) (*Table, error) {
	if count < 1 || count > MaxOrders || sampled && count < 2 {
		return nil, fmt.Errorf("cannot estimate from %d samples; give 2 to %d", count, MaxOrders)
	}
	if err := Fits(n, 1, memory); err != nil {
		return nil, err
	}
	t := New(n, big.NewInt(int64(count)), sampled)
	for order, err := range orders {
		if err != nil {
			return nil, err
		}
		for position, u := range order {
			if position%256 == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			t.at[u*n+position]++
			row := t.before[u*n:][:n]
			for _, v := range order[position+1:] {
				row[v]++
			}
		}
		if count--; count == 0 {
			return t, nil
		}
	}
	return nil, &fault.Check{Reason: fmt.Sprintf("%d of %d members are missing", count, t.total[0])}
}

// Len returns the number of elements.
func (t *Table) Len() int { return t.n }

// Total returns the words of the number of orders, which the caller must not change.
func (t *Table) Total() []big.Word { return t.total }

// Sampled reports whether the orders are a random sample.
func (t *Table) Sampled() bool { return t.sampled }

// At returns the words of the number of orders with v at a position, from 0.
func (t *Table) At(v, position int) []big.Word { return t.cell(t.at, v, position) }

// Before returns the words of the number of orders in which u precedes v.
func (t *Table) Before(u, v int) []big.Word { return t.cell(t.before, u, v) }

// Positions returns the words of At(v, 0), At(v, 1) and so on.
func (t *Table) Positions(v int) []big.Word { return t.at[v*t.n*t.width:][:t.n*t.width] }

func (t *Table) cell(matrix []big.Word, row, column int) []big.Word {
	return matrix[(row*t.n+column)*t.width:][:t.width:t.width]
}
