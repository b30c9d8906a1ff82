package split

import (
	"errors"
	"testing"

	"github.com/ordercount/ordercount/internal/order"
	"github.com/ordercount/ordercount/internal/ordertest"
)

func is[E error](err error) bool {
	var target E
	return errors.As(err, &target)
}

// rounds cuts a number of repetitions down under -short.
func rounds(n int) int {
	if testing.Short() {
		return max(1, n/10)
	}
	return n
}

func relationsOf(o *order.Order) (relations [][2]int) {
	for lower, upper := range o.Relations() {
		relations = append(relations, [2]int{lower, upper})
	}
	return relations
}

func booleanLattice(atoms int) *order.Order {
	var relations [][2]int
	for subset := range 1 << atoms {
		for atom := range atoms {
			relations = append(relations, [2]int{subset, subset | 1<<atom})
		}
	}
	return ordertest.FromRelations(1<<atoms, relations)
}

// withLeaves hangs a leaf under each element.
func withLeaves(o *order.Order) *order.Order {
	relations := relationsOf(o)
	for v := range o.Len() {
		relations = append(relations, [2]int{o.Len() + v, v})
	}
	return ordertest.FromRelations(2*o.Len(), relations)
}
