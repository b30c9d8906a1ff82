package tree

import (
	"fmt"

	"github.com/ordercount/ordercount/internal/searchtree"
	"github.com/ordercount/ordercount/monoid/word"
)

// A Strict tree is a binary search tree with one node for each occurrence of a
// letter. On the right side it is right strict, a sylvester P-symbol: a letter may
// recur in its left subtree only. On the left side it is left strict, a
// #-sylvester P-symbol. Its Q-symbol is SetsOf the standardised word.
type Strict []StrictNode

// A StrictNode stands for one occurrence of its letter.
type StrictNode struct {
	Letter int `json:"letter"`
	Parent int `json:"parent"`
}

// StrictOf returns the #-sylvester (Left) or sylvester (Right) P-symbol of w.
func StrictOf(w []int, side word.Side) Strict {
	t, positions := make(Strict, len(w)), make([]int, len(w))
	for at, rank := range word.Standardize(w) {
		t[rank-1].Letter, positions[rank-1] = w[at], at
	}
	build := Increasing
	if side == word.Right {
		build = Decreasing
	}
	for i, parent := range build(positions) {
		t[i].Parent = parent
	}
	return t
}

// Shape returns t without its letters.
func (t Strict) Shape() Shape {
	s := make(Shape, len(t))
	for i, node := range t {
		s[i] = node.Parent
	}
	return s
}

// Check reports why t is not a strict search tree of the given side, if it is not.
func (t Strict) Check(side word.Side) error {
	links, err := searchtree.LinksOf(t.Shape())
	if err != nil {
		return err
	}
	for i := 1; i < len(t); i++ {
		if t[i].Letter < t[i-1].Letter {
			return fmt.Errorf("the search order is broken: letters must not decrease in inorder, but do from node %d to node %d", i-1, i)
		}
		if onTheRight := links.Left[i] == None; t[i].Letter == t[i-1].Letter && onTheRight == (side == word.Right) {
			return fmt.Errorf("the search order is broken: nodes %d and %d hold one letter, and one is in the %v subtree of the other", i-1, i, side)
		}
	}
	return nil
}

// Reading returns a word with the P-symbol t: the preorder reading on the left
// side, and its reverse on the right.
func (t Strict) Reading(side word.Side) ([]int, error) {
	if err := t.Check(side); err != nil {
		return nil, err
	}
	return t.spell(t.standard().Reading(side))
}

// Word returns the word with the P-symbol t and the Q-symbol q, on the given side.
func (t Strict) Word(q Sets, side word.Side) ([]int, error) {
	if err := t.Check(side); err != nil {
		return nil, err
	}
	return t.spell(t.standard().Word(q, side))
}

// CheckTwin reports why t, on the left, and right are not twins, if they are not.
// Twins have the same content, and no node has a left child in both, or a right
// child in both.
func (t Strict) CheckTwin(right Strict) error {
	if err := t.Check(word.Left); err != nil {
		return fmt.Errorf("left tree: %w", err)
	}
	if err := right.Check(word.Right); err != nil {
		return fmt.Errorf("right tree: %w", err)
	}
	for i := range min(len(t), len(right)) {
		if t[i].Letter != right[i].Letter {
			return fmt.Errorf("the trees are not twins: they differ in content at node %d", i)
		}
	}
	return t.standard().CheckTwin(right.standard())
}

// Extract returns a word whose Baxter P-symbol is the pair of twins t and right.
func (t Strict) Extract(right Strict) ([]int, error) {
	if err := t.CheckTwin(right); err != nil {
		return nil, err
	}
	return t.spell(t.standard().Extract(right.standard()))
}

// standard returns t with each node's index as its letter.
func (t Strict) standard() Taiga {
	taiga := make(Taiga, len(t))
	for i, node := range t {
		taiga[i] = Node{i, 1, node.Parent}
	}
	return taiga
}

// spell undoes standard on a word, in place.
func (t Strict) spell(nodes []int, err error) ([]int, error) {
	for at, i := range nodes {
		nodes[at] = t[i].Letter
	}
	return nodes, err
}
