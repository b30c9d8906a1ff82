package monoid

import (
	"iter"
	"slices"
)

// A Relation is a family of defining relations, Left = Right. In them a, b, c and
// d are letters that meet the Condition, if there is one, and u and v are any words.
type Relation struct {
	Left      string `json:"left"`
	Right     string `json:"right"`
	Condition string `json:"condition"`
}

// String spells the relation, as in "acb = cab  (a ≤ b < c)".
func (r Relation) String() string {
	if r.Condition == "" {
		return r.Left + " = " + r.Right
	}
	return r.Left + " = " + r.Right + "  (" + r.Condition + ")"
}

// Relations returns the relations that define the monoid.
func (m Monoid) Relations() []Relation {
	lst, rst := Relation{"buab", "buba", ""}, Relation{"baub", "abub", ""}
	sylv, sylvh := Relation{"caub", "acub", "a ≤ b < c"}, Relation{"buac", "buca", "a < b ≤ c"}
	return map[Monoid][]Relation{
		LeftStalactic:  {lst},
		RightStalactic: {rst},
		MeetStalactic:  {{"bubavb", "buabvb", ""}, {"auabvb", "aubavb", ""}},
		JoinStalactic:  {lst, rst},
		LeftTaiga:      {sylvh, lst},
		RightTaiga:     {sylv, rst},
		MeetTaiga:      {{"buadvc", "budavc", "a ≤ b ≤ d, a ≤ c ≤ d"}},
		JoinTaiga:      {sylvh, lst, sylv, rst},
		Sylvester:      {sylv},
		SylvesterSharp: {sylvh},
		Baxter:         {{"cuadvb", "cudavb", "a ≤ b < c ≤ d"}, {"budavc", "buadvc", "a < b ≤ c < d"}},
		Hypoplactic:    {sylvh, sylv},
		Plactic:        {{"acb", "cab", "a ≤ b < c"}, {"bac", "bca", "a < b ≤ c"}},
	}[m]
}

// Rewrites yields each other word that one use of a defining relation, in either
// direction, makes of w. Each differs from w by a swap of two neighbours, and
// takes O(n) time to find or rule out.
func (m Monoid) Rewrites(w []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for i := 1; i < len(w); i++ {
			if w[i-1] == w[i] || !m.swaps(w[:i-1], min(w[i-1], w[i]), max(w[i-1], w[i]), w[i+1:]) {
				continue
			}
			swapped := slices.Clone(w)
			swapped[i-1], swapped[i] = w[i], w[i-1]
			if !yield(swapped) {
				return
			}
		}
	}
}

// swaps tells whether the letters low < high commute between these two words.
func (m Monoid) swaps(before []int, low, high int, after []int) bool {
	if m == Plactic {
		before, after = before[max(len(before)-1, 0):], after[:min(len(after), 1)]
	}
	var left, right bool // whether a letter on that side allows it
	switch m {
	case LeftStalactic, RightStalactic, MeetStalactic, JoinStalactic:
		either := func(b int) bool { return b == low || b == high }
		left, right = slices.ContainsFunc(before, either), slices.ContainsFunc(after, either)
	case LeftTaiga, RightTaiga, MeetTaiga, JoinTaiga:
		between := func(b int) bool { return low <= b && b <= high }
		left, right = slices.ContainsFunc(before, between), slices.ContainsFunc(after, between)
	case Sylvester, SylvesterSharp, Baxter, Hypoplactic, Plactic:
		left = slices.ContainsFunc(before, func(b int) bool { return low < b && b <= high })
		right = slices.ContainsFunc(after, func(b int) bool { return low <= b && b < high })
	}
	switch m {
	case LeftStalactic, LeftTaiga, SylvesterSharp:
		return left
	case RightStalactic, RightTaiga, Sylvester:
		return right
	case MeetStalactic, MeetTaiga, Baxter:
		return left && right
	default:
		return left || right
	}
}
