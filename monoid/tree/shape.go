// Package tree holds the binary trees that serve as P- and Q-symbols: search
// trees with multiplicities, strict search trees, and trees over sets.
//
// A tree is the slice of its nodes in inorder, each with the index of its parent,
// or None at the root. So a node is a left child if its parent comes after it,
// and a tree of any depth is built, compared and stored without recursion. No
// function changes a tree that it is given. Errors name nodes by their indices.
package tree

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ordercount/ordercount/internal/occur"
	"github.com/ordercount/ordercount/internal/searchtree"
	"github.com/ordercount/ordercount/monoid/word"
)

// None is the index of a node that is not there.
const None = -1

// A Shape is a binary tree without labels: the parent of each node, in inorder.
type Shape []int

// Links are the edges of a shape, seen from above.
type Links struct {
	Root        int
	Left, Right []int // the children of each node, or None
	Preorder    []int // the nodes, each before its left and then its right subtree
}

// Links returns the edges of s, or the reason why s is not a binary tree in inorder.
func (s Shape) Links() (Links, error) {
	l := Links{Root: None, Left: slices.Repeat([]int{None}, len(s)), Right: slices.Repeat([]int{None}, len(s))}
	for node, parent := range s {
		if parent < None || parent >= len(s) || parent == node {
			return Links{}, fmt.Errorf("the parent of node %d is %d, but must be another of 0 to %d, or -1 at the root", node, parent, len(s)-1)
		}
		slot := l.slot(node, parent)
		if *slot != None {
			return Links{}, fmt.Errorf("nodes %d and %d take the same place, with the parent %d", *slot, node, parent)
		}
		*slot = node
	}
	type subtree struct{ root, from, to int } // it must consist of the nodes from..to-1
	l.Preorder = make([]int, 0, len(s))
	for stack := []subtree{{l.Root, 0, len(s)}}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if top.root == None && top.from == top.to {
			continue
		}
		if top.root < top.from || top.root >= top.to {
			return Links{}, errors.New("the parents do not describe a binary tree with its nodes listed in inorder")
		}
		l.Preorder = append(l.Preorder, top.root)
		stack = append(stack, subtree{l.Right[top.root], top.root + 1, top.to}, subtree{l.Left[top.root], top.from, top.root})
	}
	return l, nil
}

// slot returns the link from parent on the side of node.
func (l *Links) slot(node, parent int) *int {
	switch {
	case parent == None:
		return &l.Root
	case node < parent:
		return &l.Left[parent]
	default:
		return &l.Right[parent]
	}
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
