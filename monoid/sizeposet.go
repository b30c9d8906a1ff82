package monoid

import (
	"context"

	"github.com/ordercount/ordercount/internal/occur"
	"github.com/ordercount/ordercount/monoid/tableau"
	"github.com/ordercount/ordercount/monoid/tree"
	"github.com/ordercount/ordercount/monoid/word"
	"github.com/ordercount/ordercount/poset"
)

// sizePoset returns a poset with one linear extension for each word in the class
// of w, for a monoid that reduce returns.
func (m Monoid) sizePoset(ctx context.Context, w []int) (*poset.Poset, error) {
	switch m {
	case MeetStalactic:
		return poset.POfWord(w)
	case MeetTaiga:
		return poset.QOfWord(w)
	case Plactic:
		return youngDiagram(ctx, w)
	default:
	}
	// Each letter is a chain of its occurrences, and the monoid orders some first ones.
	letters := occur.Letters(w)
	var relations [][2]int
	first := make([]int, len(letters)+1)
	for i, l := range letters {
		first[i+1] = first[i] + l.Count
		for element := first[i] + 1; element < first[i+1]; element++ {
			relations = append(relations, [2]int{element - 1, element})
		}
	}
	for _, pair := range m.orderedLetters(w, letters) {
		relations = append(relations, [2]int{first[pair[0]], first[pair[1]]})
	}
	return poset.New(len(w), relations)
}

// orderedLetters returns the pairs of letters, as indices, whose first
// occurrences keep their order throughout a class of lSt, jSt, lTg or jTg.
func (m Monoid) orderedLetters(w []int, letters []occur.Letter) (pairs [][2]int) {
	switch m {
	case LeftTaiga:
		for i, node := range tree.TaigaOf(w, word.Left) {
			if node.Parent != tree.None {
				pairs = append(pairs, [2]int{node.Parent, i})
			}
		}
	case JoinTaiga:
		for i := 1; i < len(letters); i++ {
			switch a, b := letters[i-1], letters[i]; {
			case a.Count > 1 || b.Count > 1:
			case a.First < b.First:
				pairs = append(pairs, [2]int{i - 1, i})
			default:
				pairs = append(pairs, [2]int{i, i - 1})
			}
		}
	default:
		previous := -1
		for _, i := range occur.By(letters, len(w), false) {
			if m == JoinStalactic && letters[i].Count > 1 {
				continue
			}
			if previous >= 0 {
				pairs = append(pairs, [2]int{previous, i})
			}
			previous = i
		}
	}
	return pairs
}

// youngDiagram returns the cells of w's tableau, whose linear extensions are the Q-symbols.
func youngDiagram(ctx context.Context, w []int) (*poset.Poset, error) {
	young, err := tableau.YoungOf(ctx, w)
	if err != nil {
		return nil, err
	}
	var relations [][2]int
	cell := 0
	for i, row := range young {
		for j := range row {
			if j > 0 {
				relations = append(relations, [2]int{cell - 1, cell})
			}
			if i > 0 {
				relations = append(relations, [2]int{cell - len(young[i-1]), cell})
			}
			cell++
		}
	}
	return poset.New(len(w), relations)
}
