package monoid

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ordercount/ordercount/monoid/tableau"
	"github.com/ordercount/ordercount/monoid/tree"
	"github.com/ordercount/ordercount/monoid/word"
)

// Word returns the word with these P- and Q-symbols or, if Q is empty, the normal
// form of the class with this P-symbol. If there is no such word, the error names
// the condition that fails.
func (s Symbol) Word(ctx context.Context) ([]int, error) {
	if err := s.Monoid.begin(ctx); err != nil {
		return nil, err
	}
	if err := s.checkKinds(); err != nil {
		return nil, err
	}
	switch {
	case len(s.P) == 2:
		return s.wordOfTwins(ctx)
	case len(s.Q) == 1:
		return invert(ctx, s.P[0], s.Q[0], s.Monoid.Start())
	default:
		return s.Monoid.read(s.P[0])
	}
}

// Times returns the symbol of the product: of the word of s followed by that of
// t. It has a Q-symbol if both have.
func (s Symbol) Times(ctx context.Context, t Symbol) (Symbol, error) {
	if s.Monoid != t.Monoid {
		return Symbol{}, fmt.Errorf("cannot multiply a symbol of %v by one of %v", s.Monoid, t.Monoid)
	}
	u, err := s.Word(ctx)
	if err != nil {
		return Symbol{}, fmt.Errorf("first factor: %w", err)
	}
	v, err := t.Word(ctx)
	if err != nil {
		return Symbol{}, fmt.Errorf("second factor: %w", err)
	}
	if len(s.Q) == 0 || len(t.Q) == 0 {
		return s.Monoid.PSymbol(ctx, append(u, v...))
	}
	return s.Monoid.Symbol(ctx, append(u, v...))
}

// kinds returns what kindOf says of the monoid's diagrams, with "" for none.
func (m Monoid) kinds() (p, q string) {
	switch m {
	case LeftStalactic, RightStalactic, MeetStalactic:
		return kindStalactic, kindPatience
	case LeftTaiga, RightTaiga, MeetTaiga:
		return kindTaiga, kindSets
	case JoinStalactic:
		return kindStalactic, ""
	case JoinTaiga:
		return kindRibbon, ""
	case Hypoplactic:
		return kindRibbon, kindRibbon
	case Plactic:
		return kindYoung, kindYoung
	default:
		return kindStrict, kindSets
	}
}

// checkKinds makes the type assertions in this file safe.
func (s Symbol) checkKinds() error {
	check := func(name string, diagrams []Diagram, kind string) error {
		want := "one diagram"
		if len(s.Monoid.sides()) == 2 {
			want = "two diagrams"
		}
		if len(diagrams) != len(s.Monoid.sides()) || slices.ContainsFunc(diagrams, func(d Diagram) bool { return kindOf(d) != kind }) {
			return fmt.Errorf("the %s-symbol of %v must be %s of the kind %q", name, s.Monoid, want, kind)
		}
		return nil
	}
	p, q := s.Monoid.kinds()
	if err := check("P", s.P, p); err != nil || len(s.Q) == 0 {
		return err
	}
	if q == "" {
		return fmt.Errorf("%v has no Q-symbols; give the P-symbol alone", s.Monoid)
	}
	return check("Q", s.Q, q)
}

// read returns the normal form for a P-symbol of one diagram.
func (m Monoid) read(p Diagram) ([]int, error) {
	switch p := p.(type) {
	case tableau.Stalactic:
		w, err := p.Reading()
		if err == nil && m == JoinStalactic && !slices.Equal(p, joinColumns(p)) {
			return nil, errors.New("a jst tableau must have its repeated letters first, in ascending order")
		}
		return w, err
	case tableau.Ribbon:
		w, err := p.Reading()
		if err == nil && m == JoinTaiga && len(p) != len(joinRows(p)) {
			return nil, errors.New("a jtg ribbon may start a new row only between two simple letters")
		}
		return w, err
	case tree.Taiga:
		return p.Reading(m.Start())
	case tree.Strict:
		return p.Reading(m.Start())
	default:
		return p.(tableau.Young).Reading()
	}
}

// invert undoes the correspondence for one diagram of each symbol.
func invert(ctx context.Context, p, q Diagram, side word.Side) ([]int, error) {
	switch p := p.(type) {
	case tableau.Stalactic:
		return p.Word(q.(tableau.Patience), side)
	case tableau.Ribbon:
		return p.Word(q.(tableau.Ribbon))
	case tree.Taiga:
		return p.Word(q.(tree.Sets), side)
	case tree.Strict:
		return p.Word(q.(tree.Sets), side)
	default:
		return p.(tableau.Young).Word(ctx, q.(tableau.Young))
	}
}

func (s Symbol) wordOfTwins(ctx context.Context) ([]int, error) {
	w, err := extract(s.P[0], s.P[1])
	if err != nil || len(s.Q) == 0 {
		return w, err
	}
	var words [2][]int
	for i, side := range s.Monoid.sides() {
		if words[i], err = invert(ctx, s.P[i], s.Q[i], side); err != nil {
			return nil, fmt.Errorf("on the %v: %w", side, err)
		}
	}
	if slices.Equal(words[0], words[1]) {
		return words[0], nil
	}
	if left, ok := s.Q[0].(tree.Sets); ok {
		return nil, left.CheckTwin(s.Q[1].(tree.Sets)) // the same sets would give the same word
	}
	if err := s.Q[0].(tableau.Patience).CheckTwin(s.Q[1].(tableau.Patience)); err != nil {
		return nil, err
	}
	return nil, errors.New("the columns of one letter must hold the same positions in the left and right Q-symbols")
}

func extract(left, right Diagram) ([]int, error) {
	switch left := left.(type) {
	case tableau.Stalactic:
		return left.Extract(right.(tableau.Stalactic))
	case tree.Taiga:
		return left.Extract(right.(tree.Taiga))
	default:
		return left.(tree.Strict).Extract(right.(tree.Strict))
	}
}
