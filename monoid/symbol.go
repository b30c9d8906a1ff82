package monoid

import (
	"cmp"
	"context"
	"iter"
	"reflect"
	"slices"

	"github.com/ordercount/ordercount/monoid/tableau"
	"github.com/ordercount/ordercount/monoid/tree"
	"github.com/ordercount/ordercount/monoid/word"
)

// A Diagram is one tableau or tree. Its type depends on the monoid:
//
//	                   P-symbol            Q-symbol
//	lSt, rSt, mSt      tableau.Stalactic   tableau.Patience
//	lTg, rTg, mTg      tree.Taiga          tree.Sets
//	sylvh, sylv, baxt  tree.Strict         tree.Sets
//	hypo               tableau.Ribbon      tableau.Ribbon
//	plac               tableau.Young       tableau.Young
//	jSt                tableau.Stalactic   none
//	jTg                tableau.Ribbon      none
//
// The paper gives the joins no symbols. Here the jSt tableau has the repeated
// letters first, in ascending order, and then the simple ones as they occur. The
// jTg ribbon is the hypoplactic one, with its rows joined except between two
// simple letters.
type Diagram any

// A Symbol holds the P-symbol of a word, which stands for its class, and perhaps
// the Q-symbol, which tells the words of the class apart. Each is one diagram, or
// for mSt, mTg and baxt a pair of twins, the left one first.
type Symbol struct {
	Monoid Monoid
	P, Q   []Diagram
}

// sides returns the side of each diagram of a symbol.
func (m Monoid) sides() []word.Side {
	switch m {
	case MeetStalactic, MeetTaiga, Baxter:
		return []word.Side{word.Left, word.Right}
	case RightStalactic, RightTaiga, Sylvester:
		return []word.Side{word.Right}
	default:
		return []word.Side{word.Left}
	}
}

// PSymbol returns the P-symbol of w alone. It takes O(n + k log k) time for n
// letters, k of them distinct, except in plac: see [tableau.YoungOf].
func (m Monoid) PSymbol(ctx context.Context, w []int) (Symbol, error) {
	if err := m.begin(ctx); err != nil {
		return Symbol{}, err
	}
	if m == Plactic {
		young, err := tableau.YoungOf(ctx, w)
		return Symbol{Monoid: m, P: []Diagram{young}}, err
	}
	s := Symbol{Monoid: m}
	for _, side := range m.sides() {
		s.P = append(s.P, m.insertion(w, side))
	}
	return s, nil
}

func (m Monoid) insertion(w []int, side word.Side) Diagram {
	switch m {
	case LeftStalactic, RightStalactic, MeetStalactic:
		return tableau.StalacticOf(w, side)
	case LeftTaiga, RightTaiga, MeetTaiga:
		return tree.TaigaOf(w, side)
	case JoinStalactic:
		return joinColumns(tableau.StalacticOf(w, side))
	case JoinTaiga:
		p, _ := tableau.RibbonsOf(w)
		return joinRows(p)
	case Hypoplactic:
		p, _ := tableau.RibbonsOf(w)
		return p
	default:
		return tree.StrictOf(w, side)
	}
}

// joinColumns turns an lSt P-symbol into the jSt one.
func joinColumns(t tableau.Stalactic) tableau.Stalactic {
	repeated := slices.DeleteFunc(slices.Clone(t), func(c tableau.Column) bool { return c.Height == 1 })
	simple := slices.DeleteFunc(slices.Clone(t), func(c tableau.Column) bool { return c.Height > 1 })
	slices.SortFunc(repeated, func(a, b tableau.Column) int { return cmp.Compare(a.Letter, b.Letter) })
	return append(repeated, simple...)
}

// joinRows turns a hypoplactic P-symbol into the jTg one.
func joinRows(t tableau.Ribbon) tableau.Ribbon {
	var joined tableau.Ribbon
	for i, row := range t {
		if i > 0 {
			above := t[i-1]
			if n := len(above); n > 1 && above[n-2] == above[n-1] || len(row) > 1 && row[0] == row[1] {
				joined[len(joined)-1] = append(joined[len(joined)-1], row...)
				continue
			}
		}
		joined = append(joined, slices.Clip(row))
	}
	return joined
}

// Symbol returns the P- and Q-symbols of w: the Robinson–Schensted
// correspondence, which [Symbol.Word] inverts. The joins have no Q-symbol.
func (m Monoid) Symbol(ctx context.Context, w []int) (Symbol, error) {
	return m.symbolFrom(ctx, w, 0)
}

// symbolFrom returns the symbols of a factor that has skipped letters before it.
func (m Monoid) symbolFrom(ctx context.Context, w []int, skipped int) (Symbol, error) {
	s, err := m.PSymbol(ctx, w)
	if err != nil || m == JoinStalactic || m == JoinTaiga {
		return s, err
	}
	for _, side := range m.sides() {
		q, groups, err := m.recording(ctx, w, side)
		if err != nil {
			return Symbol{}, err
		}
		for _, positions := range groups {
			for i := range positions {
				positions[i] += skipped
			}
		}
		s.Q = append(s.Q, q)
	}
	return s, nil
}

// recording returns one diagram of a Q-symbol, and its slices of positions.
func (m Monoid) recording(ctx context.Context, w []int, side word.Side) (Diagram, [][]int, error) {
	switch m {
	case LeftStalactic, RightStalactic, MeetStalactic:
		q := tableau.PatienceOf(w, side)
		return q, q, nil
	case Hypoplactic:
		_, q := tableau.RibbonsOf(w)
		return q, q, nil
	case Plactic: // Q is the P-symbol of the inverse permutation
		q, err := tableau.YoungOf(ctx, slices.Concat(word.Positions(w)...))
		return q, q, err
	case Sylvester, SylvesterSharp, Baxter:
		w = word.Standardize(w)
	default:
	}
	q := tree.SetsOf(w, side)
	groups := make([][]int, len(q))
	for i, node := range q {
		groups[i] = node.Positions
	}
	return q, groups, nil
}

// A Step is the state after one more letter of a word has been inserted.
type Step struct {
	Position int    // of the letter in the word, from 1
	Symbol   Symbol // of the letters so far, with their positions in the whole word
}

// Steps yields the state after each insertion, reading w from the given end. In
// the stalactic and taiga monoids, these are the paper's iterative symbols. An
// error ends the sequence.
func (m Monoid) Steps(ctx context.Context, w []int, from word.Side) iter.Seq2[Step, error] {
	return func(yield func(Step, error) bool) {
		for n := 1; n <= len(w); n++ {
			skipped, position := 0, n
			if from == word.Right {
				skipped, position = len(w)-n, len(w)-n+1
			}
			s, err := m.symbolFrom(ctx, w[skipped:skipped+n], skipped)
			if !yield(Step{position, s}, err) || err != nil {
				return
			}
		}
	}
}

// Start returns the end of a word at which the monoid's usual insertion starts:
// the right for rSt, rTg and sylv, and otherwise the left.
func (m Monoid) Start() word.Side { return m.sides()[0] }

// Equal tells whether u and v are in one class, at the cost of their P-symbols.
func (m Monoid) Equal(ctx context.Context, u, v []int) (bool, error) {
	if err := m.begin(ctx); err != nil || len(u) != len(v) {
		return false, err
	}
	if slices.Equal(u, v) {
		return true, nil
	}
	if m == Plactic { // hypo is a quotient, and far cheaper
		if equal, err := Hypoplactic.Equal(ctx, u, v); !equal {
			return false, err
		}
	}
	ofU, err := m.PSymbol(ctx, u)
	if err != nil {
		return false, err
	}
	ofV, err := m.PSymbol(ctx, v)
	return err == nil && reflect.DeepEqual(ofU, ofV), err
}

// Normal returns the word that [Symbol.Word] reads off the P-symbol of w. It is
// in the class of w, and the same for every word of that class.
func (m Monoid) Normal(ctx context.Context, w []int) ([]int, error) {
	s, err := m.PSymbol(ctx, w)
	if err != nil {
		return nil, err
	}
	return s.Word(ctx)
}
