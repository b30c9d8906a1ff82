package tree

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ordercount/ordercount/internal/occur"
	"github.com/ordercount/ordercount/internal/searchtree"
	"github.com/ordercount/ordercount/monoid/internal/filling"
	"github.com/ordercount/ordercount/monoid/word"
)

// A Taiga tree is a binary search tree with multiplicities, the paper's BSTM.
// Its letters increase strictly in inorder.
type Taiga []Node

// A Node of a taiga tree stands for all the occurrences of its letter.
type Node struct {
	Letter       int `json:"letter"`
	Multiplicity int `json:"multiplicity"`
	Parent       int `json:"parent"`
}

// TaigaOf returns the left- or right-taiga P-symbol of w.
func TaigaOf(w []int, side word.Side) Taiga {
	letters := occur.Letters(w)
	t := make(Taiga, len(letters))
	for i, parent := range shapeOf(letters, side) {
		t[i] = Node{letters[i].Value, letters[i].Count, parent}
	}
	return t
}

// Shape returns t without letters and multiplicities.
func (t Taiga) Shape() Shape {
	s := make(Shape, len(t))
	for i, node := range t {
		s[i] = node.Parent
	}
	return s
}

// Check reports why t is not a search tree with multiplicities, if it is not.
func (t Taiga) Check() error {
	_, err := t.links()
	return err
}

func (t Taiga) links() (searchtree.Links, error) {
	total := 0
	for i, node := range t {
		if node.Multiplicity < 1 {
			return searchtree.Links{}, fmt.Errorf("node %d has multiplicity %d, but needs at least 1", i, node.Multiplicity)
		}
		if i > 0 && node.Letter <= t[i-1].Letter {
			return searchtree.Links{}, fmt.Errorf("the search order is broken: letters must increase in inorder, but do not from node %d to node %d", i-1, i)
		}
		var err error
		if total, err = filling.Add(total, node.Multiplicity); err != nil {
			return searchtree.Links{}, err
		}
	}
	return searchtree.LinksOf(t.Shape())
}

// InsertLeaf is the paper's TgLI: it raises the letter's multiplicity, or adds the
// letter as a leaf. That turns the left P-symbol of a word w into that of
// w·letter, and the right P-symbol into that of letter·w.
func (t Taiga) InsertLeaf(letter int) (Taiga, error) {
	links, err := t.links()
	if err != nil {
		return nil, err
	}
	at, found := t.find(letter)
	t = slices.Clone(t)
	if found {
		t[at].Multiplicity++
		return t, nil
	}
	parent := None
	for node := links.Root; node != None; {
		if parent = node; letter < t[node].Letter {
			node = links.Left[node]
		} else {
			node = links.Right[node]
		}
	}
	t = slices.Insert(t, at, Node{letter, 1, parent})
	for i := range t {
		if t[i].Parent >= at {
			t[i].Parent++
		}
	}
	return t, nil
}

// InsertRoot is the paper's TgRI: it splits t at the letter, which becomes the
// root. That turns the right P-symbol of a word w into that of w·letter, and the
// left P-symbol into that of letter·w.
func (t Taiga) InsertRoot(letter int) (Taiga, error) {
	t, err := t.InsertLeaf(letter)
	if err != nil {
		return nil, err
	}
	// Going up from the letter, each ancestor takes the part gathered so far on
	// its own side as a child.
	root, _ := t.find(letter)
	below, above := None, None
	for i, node := range t {
		if node.Parent == root && i < root {
			below = i
		} else if node.Parent == root {
			above = i
		}
	}
	for node := t[root].Parent; node != None; {
		next, part := t[node].Parent, &above
		if node < root {
			part = &below
		}
		if *part != None {
			t[*part].Parent = node
		}
		t[node].Parent, *part = root, node
		node = next
	}
	t[root].Parent = None
	return t, nil
}

func (t Taiga) find(letter int) (int, bool) {
	return slices.BinarySearchFunc(t, letter, func(node Node, letter int) int { return cmp.Compare(node.Letter, letter) })
}

// Reading returns a word with the P-symbol t: the preorder reading on the left
// side, and its reverse on the right.
func (t Taiga) Reading(side word.Side) ([]int, error) {
	links, err := t.links()
	if err != nil {
		return nil, err
	}
	var w []int
	for _, i := range links.Preorder {
		w = filling.Repeat(w, t[i].Letter, t[i].Multiplicity)
	}
	if side == word.Right {
		slices.Reverse(w)
	}
	return w, nil
}

// Word returns the word with the P-symbol t and the Q-symbol q, on the given side.
func (t Taiga) Word(q Sets, side word.Side) ([]int, error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	if len(t) != len(q) {
		return nil, fmt.Errorf("the symbols differ in shape: the number of nodes is %d in P and %d in Q", len(t), len(q))
	}
	for i, node := range t {
		if node.Parent != q[i].Parent {
			return nil, fmt.Errorf("the symbols differ in shape: node %d has the parent %d in P and %d in Q", i, node.Parent, q[i].Parent)
		}
		if node.Multiplicity != len(q[i].Positions) {
			return nil, fmt.Errorf("the symbols differ in shape: node %d has multiplicity %d in P and a set of size %d in Q",
				i, node.Multiplicity, len(q[i].Positions))
		}
	}
	w, err := q.owners(side)
	for at, node := range w {
		w[at] = t[node].Letter
	}
	return w, err
}
