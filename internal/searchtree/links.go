package searchtree

import (
	"errors"
	"fmt"
	"slices"
)

const none = -1

// Links are the edges of a shape, seen from above.
type Links struct {
	Root        int
	Left, Right []int // the children of each node, or -1
	Preorder    []int // the nodes, each before its left and then its right subtree
}

// LinksOf returns the edges of the tree with the parents s, or the reason why s is
// not a binary tree in inorder.
func LinksOf(s []int) (Links, error) {
	l := Links{Root: none, Left: slices.Repeat([]int{none}, len(s)), Right: slices.Repeat([]int{none}, len(s))}
	for node, parent := range s {
		if parent < none || parent >= len(s) || parent == node {
			return Links{}, fmt.Errorf("the parent of node %d is %d, but must be another of 0 to %d, or -1 at the root", node, parent, len(s)-1)
		}
		slot := l.slot(node, parent)
		if *slot != none {
			return Links{}, fmt.Errorf("nodes %d and %d take the same place, with the parent %d", *slot, node, parent)
		}
		*slot = node
	}
	type subtree struct{ root, from, to int } // it must consist of the nodes from..to-1
	l.Preorder = make([]int, 0, len(s))
	for stack := []subtree{{l.Root, 0, len(s)}}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if top.root == none && top.from == top.to {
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
	case parent == none:
		return &l.Root
	case node < parent:
		return &l.Left[parent]
	default:
		return &l.Right[parent]
	}
}
