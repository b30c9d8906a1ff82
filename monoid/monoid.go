// Package monoid computes in thirteen plactic-like monoids: the left, right, meet
// and join stalactic and taiga monoids of Aird and Ribeiro, and the sylvester,
// #-sylvester, Baxter, hypoplactic and plactic monoids beside them.
//
// A word is a []int. Any ints are letters, and only their order matters. No
// function changes or keeps a word that it is given, and all are safe for
// concurrent use.
package monoid

import (
	"context"
	"fmt"
	"strings"
)

// A Monoid is a quotient of the free monoid: it sorts words into classes.
type Monoid int

// The monoids, with their short names.
const (
	LeftStalactic  Monoid = iota + 1 // lSt
	RightStalactic                   // rSt
	MeetStalactic                    // mSt
	JoinStalactic                    // jSt
	LeftTaiga                        // lTg
	RightTaiga                       // rTg
	MeetTaiga                        // mTg
	JoinTaiga                        // jTg
	Sylvester                        // sylv
	SylvesterSharp                   // sylvh, the #-sylvester monoid
	Baxter                           // baxt
	Hypoplactic                      // hypo
	Plactic                          // plac
)

var names = [...]struct{ short, long string }{
	LeftStalactic:  {"lst", "left-stalactic"},
	RightStalactic: {"rst", "right-stalactic"},
	MeetStalactic:  {"mst", "meet-stalactic"},
	JoinStalactic:  {"jst", "join-stalactic"},
	LeftTaiga:      {"ltg", "left-taiga"},
	RightTaiga:     {"rtg", "right-taiga"},
	MeetTaiga:      {"mtg", "meet-taiga"},
	JoinTaiga:      {"jtg", "join-taiga"},
	Sylvester:      {"sylv", "sylvester"},
	SylvesterSharp: {"sylvh", "#-sylvester"},
	Baxter:         {"baxt", "baxter"},
	Hypoplactic:    {"hypo", "hypoplactic"},
	Plactic:        {"plac", "plactic"},
}

// All returns the monoids, in the order of their constants.
func All() []Monoid {
	all := make([]Monoid, 0, Plactic)
	for m := LeftStalactic; m <= Plactic; m++ {
		all = append(all, m)
	}
	return all
}

// Parse returns the monoid with this short or long name, in any letter case.
// As shells dislike "#", "#-sylvester" may also be spelled "sharp-sylvester".
func Parse(name string) (Monoid, error) {
	key := strings.ToLower(name)
	if key == "sharp-sylvester" {
		return SylvesterSharp, nil
	}
	for _, m := range All() {
		if key == names[m].short || key == names[m].long {
			return m, nil
		}
	}
	return 0, fmt.Errorf("unknown monoid %.40q; use %s, or a long name such as meet-stalactic", name, listed(All()...))
}

// String returns the short name in lower case, such as "mst".
func (m Monoid) String() string {
	if m.valid() != nil {
		return fmt.Sprintf("Monoid(%d)", int(m))
	}
	return names[m].short
}

// LongName returns the name in full, such as "meet-stalactic".
func (m Monoid) LongName() string {
	if m.valid() != nil {
		return m.String()
	}
	return names[m].long
}

func (m Monoid) valid() error {
	if m < LeftStalactic || m > Plactic {
		return fmt.Errorf("there is no monoid number %d; use a constant of package monoid, or Parse", int(m))
	}
	return nil
}

func (m Monoid) begin(ctx context.Context) error {
	if err := m.valid(); err != nil {
		return err
	}
	return ctx.Err()
}

// listed spells two or more monoids for a message.
func listed(monoids ...Monoid) string {
	short := make([]string, len(monoids))
	for i, m := range monoids {
		short[i] = m.String()
	}
	last := len(short) - 1
	return strings.Join(short[:last], ", ") + " or " + short[last]
}
