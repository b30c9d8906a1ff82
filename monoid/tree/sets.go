package tree

import (
	"fmt"
	"slices"

	"github.com/ordercount/ordercount/internal/occur"
	"github.com/ordercount/ordercount/monoid/internal/filling"
	"github.com/ordercount/ordercount/monoid/word"
)

// Sets is a binary tree over sets, the paper's BTS: a taiga Q-symbol. On the left
// side it is increasing: the least position of a node is below its children's. On
// the right it is decreasing: the greatest position is above its children's.
type Sets []SetNode

// A SetNode holds the positions of one letter, counting from 1, in ascending order.
type SetNode struct {
	Positions []int `json:"positions"`
	Parent    int   `json:"parent"`
}

// SetsOf returns the left- or right-taiga Q-symbol of w.
func SetsOf(w []int, side word.Side) Sets {
	positions := word.Positions(w)
	t := make(Sets, len(positions))
	for i, parent := range shapeOf(occur.Letters(w), side) {
		t[i] = SetNode{positions[i], parent}
	}
	return t
}

// Shape returns t without its sets.
func (t Sets) Shape() Shape {
	s := make(Shape, len(t))
	for i, node := range t {
		s[i] = node.Parent
	}
	return s
}

// Check reports why t is not a Q-symbol of the given side, if it is not.
func (t Sets) Check(side word.Side) error {
	_, err := t.owners(side)
	return err
}

// owners checks t and returns the node of each position.
func (t Sets) owners(side word.Side) ([]int, error) {
	if err := t.Shape().Check(); err != nil {
		return nil, err
	}
	sets := make([][]int, len(t))
	for i, node := range t {
		if sets[i] = node.Positions; len(sets[i]) == 0 || !slices.IsSorted(sets[i]) {
			return nil, fmt.Errorf("node %d must list one or more positions, in ascending order", i)
		}
	}
	for i, node := range t {
		if node.Parent == None {
			continue
		}
		own, parent := sets[i], sets[node.Parent]
		if side == word.Left && own[0] < parent[0] {
			return nil, fmt.Errorf("a left Q-symbol must be increasing, but node %d starts at %d, before its parent", i, own[0])
		}
		if last := own[len(own)-1]; side == word.Right && last > parent[len(parent)-1] {
			return nil, fmt.Errorf("a right Q-symbol must be decreasing, but node %d ends at %d, after its parent", i, last)
		}
	}
	return filling.Owners(sets, "set")
}

// CheckTwin reports why t, on the left, and right are not twins, if they are not.
// Twins hold the same sets in inorder. The paper's condition on the children of
// simple nodes follows from that.
func (t Sets) CheckTwin(right Sets) error {
	if err := t.Check(word.Left); err != nil {
		return fmt.Errorf("left tree: %w", err)
	}
	if err := right.Check(word.Right); err != nil {
		return fmt.Errorf("right tree: %w", err)
	}
	if len(t) != len(right) {
		return fmt.Errorf("the Q-symbols are not twins: they have %d and %d nodes", len(t), len(right))
	}
	for i, node := range t {
		if !slices.Equal(node.Positions, right[i].Positions) {
			return fmt.Errorf("the Q-symbols are not twins: they hold different positions at node %d", i)
		}
	}
	return nil
}
