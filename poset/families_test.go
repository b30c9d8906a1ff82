package poset_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ordercount/ordercount/internal/ordertest"
	"github.com/ordercount/ordercount/linext"
	"github.com/ordercount/ordercount/poset"
)

// A drawing is a poset of the paper, written out from its definition.
type drawing struct {
	size            int
	least, greatest []int // of each chain
	relations       [][2]int
}

func drawChains(lengths []int, more int) *drawing {
	d := new(drawing)
	for _, length := range lengths {
		d.least = append(d.least, d.size)
		d.size++
		d.greatest = append(d.greatest, d.extend(d.size-1, length+more-1))
	}
	return d
}

// extend puts a chain of new elements above an element, and returns its top.
func (d *drawing) extend(top, length int) int {
	for range length {
		d.relate(top, d.size)
		top, d.size = d.size, d.size+1
	}
	return top
}

func (d *drawing) relate(lower, upper int) { d.relations = append(d.relations, [2]int{lower, upper}) }

func drawG(v, b, sigma []int) *drawing {
	d := drawChains(v, 1)
	for i, gap := range b {
		d.relate(d.extend(d.least[i], gap), d.least[i+1])
		d.relate(d.greatest[sigma[i]-1], d.greatest[sigma[i+1]-1])
	}
	return d
}

// isAncestor reports whether key a comes before every other key from a to b.
func isAncestor(insertions []int, a, b int) bool {
	first := slices.IndexFunc(insertions, func(key int) bool { return min(a, b) <= key && key <= max(a, b) })
	return insertions[first] == a
}

func drawQ(x, left, right []int) *drawing {
	d := drawChains(x, 0)
	for a := range x {
		for b := range x {
			if isAncestor(left, a+1, b+1) {
				d.relate(d.least[a], d.least[b])
			}
			if isAncestor(right, a+1, b+1) {
				d.relate(d.greatest[b], d.greatest[a])
			}
		}
	}
	return d
}

func plusOne(list []int) []int {
	result := make([]int, len(list))
	for i, v := range list {
		result[i] = v + 1
	}
	return result
}

func TestFamiliesMatchTheirDefinitions(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	lengths := func(k int) []int {
		list := make([]int, k)
		for i := range list {
			list[i] = random.IntN(5)
		}
		return list
	}
	for trial := range 600 {
		k := trial % 6
		v, b := lengths(k), lengths(max(k-1, 0))
		x, sigma, tau := plusOne(v), plusOne(random.Perm(k)), plusOne(random.Perm(k))

		d := drawG(v, b, sigma)
		p, err := poset.G(v, b, sigma)
		checkOrder(t, p, err, d.size, d.relations)

		d = drawG(v, make([]int, len(b)), tau)
		p, err = poset.P(x, tau)
		checkOrder(t, p, err, d.size, d.relations)

		d = drawQ(x, sigma, tau)
		p, err = poset.Q(x, sigma, tau)
		checkOrder(t, p, err, d.size, d.relations)
	}
}

func TestElementsAreNamedByChain(t *testing.T) {
	p, err := poset.G([]int{1, 0, 1}, []int{0, 2}, []int{2, 3, 1})
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for element := range p.Len() {
		names = append(names, p.Name(element))
	}
	if got, want := strings.Join(names, " "), "1.1 1.2 2.1 3.1 3.2 b2.1 b2.2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestPosetsOfWordsCountTheirClasses(t *testing.T) {
	builders := map[string]func([]int) (*poset.Poset, error){"mst": poset.POfWord, "mtg": poset.QOfWord}
	checked := 0
	for _, row := range ordertest.Table(t, "class-sizes.tsv") {
		build := builders[row["monoid"]]
		if build == nil {
			continue
		}
		var w []int
		for field := range strings.FieldsFuncSeq(row["word"], func(r rune) bool { return r == ',' }) {
			letter, err := strconv.Atoi(field)
			if err != nil {
				t.Fatal(err)
			}
			w = append(w, letter)
		}
		p, err := build(w)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := linext.Count(t.Context(), p, linext.WithEngine(linext.Naive)); err != nil || got.String() != row["size"] {
			t.Errorf("%s %v: got %v, %v; want %s", row["monoid"], w, got, err, row["size"])
		}
		checked++
	}
	if checked == 0 {
		t.Error("the table has no word of a meet monoid")
	}
}
