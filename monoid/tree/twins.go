package tree

import (
	"fmt"

	"github.com/ordercount/ordercount/internal/searchtree"
	"github.com/ordercount/ordercount/monoid/internal/filling"
)

// CheckTwin reports why t, on the left, and right are not twins, if they are not.
// Twins have the same content, and no simple node has a left child in both, or a
// right child in both.
func (t Taiga) CheckTwin(right Taiga) error {
	_, _, err := t.twinLinks(right)
	return err
}

func (t Taiga) twinLinks(right Taiga) (l, r searchtree.Links, err error) {
	if l, err = t.links(); err != nil {
		return l, r, fmt.Errorf("left tree: %w", err)
	}
	if r, err = right.links(); err != nil {
		return l, r, fmt.Errorf("right tree: %w", err)
	}
	if len(t) != len(right) {
		return l, r, fmt.Errorf("the trees are not twins: they differ in content, with %d and %d nodes", len(t), len(right))
	}
	for i, node := range t {
		switch {
		case node.Letter != right[i].Letter || node.Multiplicity != right[i].Multiplicity:
			return l, r, fmt.Errorf("the trees are not twins: they differ in content at node %d", i)
		case node.Multiplicity > 1:
		case l.Left[i] != None && r.Left[i] != None:
			return l, r, fmt.Errorf("the trees are not twins: the simple node %d has a left child in both", i)
		case l.Right[i] != None && r.Right[i] != None:
			return l, r, fmt.Errorf("the trees are not twins: the simple node %d has a right child in both", i)
		}
	}
	return l, r, nil
}

// Extract returns a word whose meet-taiga P-symbol is the pair of twins t and
// right. It is the paper's EmTg, which takes t apart from the root and right from
// the leaves. Where that has a choice, it takes the node that became free last.
func (t Taiga) Extract(right Taiga) ([]int, error) {
	l, r, err := t.twinLinks(right)
	if err != nil || len(t) == 0 {
		return nil, err
	}
	// A letter starts when its parent on the left has started. It ends when it has
	// started and its children on the right have ended. A simple one does both at once.
	var canStart, canEnd, w []int
	waits := make([]int8, len(t))
	for i := range t {
		for _, child := range [...]int{r.Left[i], r.Right[i]} {
			if child != None {
				waits[i]++
			}
		}
	}
	release := func(i int) {
		if waits[i]--; waits[i] < 0 && t[i].Multiplicity > 1 {
			canEnd = append(canEnd, i)
		} else if waits[i] < 0 {
			canStart = append(canStart, i)
		}
	}
	expose := func(i int) {
		if i != None && t[i].Multiplicity > 1 {
			canStart = append(canStart, i)
		} else if i != None {
			release(i)
		}
	}
	end := func(i int) {
		w = append(w, t[i].Letter)
		if parent := right[i].Parent; parent != None {
			release(parent)
		}
	}
	for expose(l.Root); len(canStart)+len(canEnd) > 0; {
		if len(canEnd) > 0 {
			end(pop(&canEnd))
			continue
		}
		i := pop(&canStart)
		if t[i].Multiplicity > 1 {
			w = filling.Repeat(w, t[i].Letter, t[i].Multiplicity-1)
			release(i)
		} else {
			end(i)
		}
		expose(l.Right[i])
		expose(l.Left[i])
	}
	return w, nil
}

func pop(stack *[]int) int {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
