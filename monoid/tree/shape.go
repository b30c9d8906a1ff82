// Package tree holds the binary trees that serve as P- and Q-symbols: search
// trees with multiplicities, strict search trees, and trees over sets.
//
// A tree is the slice of its nodes in inorder, each with the index of its parent,
// or None at the root. So a node is a left child if its parent comes after it,
// and a tree of any depth is built, compared and stored without recursion. No
// function changes a tree that it is given. Errors name nodes by their indices.
package tree

import (
	"github.com/ordercount/ordercount/internal/occur"
	"github.com/ordercount/ordercount/internal/searchtree"
	"github.com/ordercount/ordercount/monoid/word"
)

// None is the index of a node that is not there.
const None = -1

// A Shape is a binary tree without labels: the parent of each node, in inorder.
type Shape []int

// Check reports why s is not a binary tree in inorder, if it is not.
func (s Shape) Check() error {
	_, err := searchtree.LinksOf(s)
	return err
}

// Increasing returns the shape of the increasing tree of a word without repeated
// letters, whose i-th node holds the i-th letter. It is the paper's RiBTA.
func Increasing(w []int) Shape { return searchtree.Parents(w) }

// Decreasing is like Increasing, with the greatest letter at the root: RdBTA.
func Decreasing(w []int) Shape {
	flipped := make([]int, len(w))
	for i, letter := range w {
		flipped[i] = ^letter
	}
	return Increasing(flipped)
}

// shapeOf returns the shape that a word's P- and Q-symbols share.
func shapeOf(letters []occur.Letter, side word.Side) Shape {
	positions := make([]int, len(letters))
	if side == word.Left {
		for i, l := range letters {
			positions[i] = l.First
		}
		return Increasing(positions)
	}
	for i, l := range letters {
		positions[i] = l.Last
	}
	return Decreasing(positions)
}
