package instance

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ordercount/ordercount/internal/ordertest"
	"github.com/ordercount/ordercount/linext"
	"github.com/ordercount/ordercount/monoid"
)

// must ends a test, by a panic, on an error.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestKnownValues(t *testing.T) {
	for _, row := range ordertest.Table(t, "known-values.tsv") {
		t.Run(row["name"], func(t *testing.T) {
			if testing.Short() && slices.Contains([]string{"boolean-6", "grid-10x10", "grid-12x12", "box-4x4x4"}, row["name"]) {
				t.Skip("slow")
			}
			var got any
			switch parts := strings.Split(row["name"], "-"); parts[0] {
			case "word":
				got = must(named(parts[1]).ClassSize(t.Context(), ordertest.Letters(parts[2])))
			case "classes":
				got = classes(t, named(parts[1]), must(strconv.Atoi(parts[3])), parts[2] == "perm")
			default:
				got = must(linext.Count(t.Context(), must(Poset(row["name"]))))
			}
			if fmt.Sprint(got) != row["count"] {
				t.Errorf("got %v, want %s", got, row["count"])
			}
		})
	}
}

// named reads a monoid of the table, whose stalactic and taiga are the right ones.
func named(name string) monoid.Monoid {
	if name == "stalactic" || name == "taiga" {
		name = "right-" + name
	}
	return must(monoid.Parse(name))
}

// classes counts the normal forms of the packed words, or only the permutations.
func classes(t *testing.T, m monoid.Monoid, length int, permutations bool) int {
	forms := map[string]bool{}
	for w := range ordertest.PackedWords(length) {
		if !permutations || slices.Max(w) == length {
			forms[Spell(must(m.Normal(t.Context(), w)))] = true
		}
	}
	return len(forms)
}

func TestPi(t *testing.T) {
	rows := ordertest.Table(t, "words.tsv")
	digits := rows[slices.IndexFunc(rows, func(row map[string]string) bool { return row["name"] == "mst-pi-10000" })]["word"]
	for _, n := range []int{1, 60, 762, 10000} { // six nines follow digit 762
		if !slices.EqualFunc(Pi(n), []byte(digits[:n]), func(d int, c byte) bool { return d == int(c-'0') }) {
			t.Errorf("the first %d digits are wrong", n)
		}
	}
}

func TestShapes(t *testing.T) {
	for name, want := range map[string][2]int{
		"chain-9": {9, 8}, "tree-50": {50, 49}, "tamari-5": {42, 84}, "weak-order-S5": {120, 240}, "set-partitions-5": {52, 160},
	} {
		p, covers := must(Poset(name)), 0
		for range p.Covers() {
			covers++
		}
		if got := [2]int{p.Len(), covers}; got != want {
			t.Errorf("%s has %v elements and covers, want %v", name, got, want)
		}
	}
	for _, name := range []string{"", "7", "chain", "chain-x", "chain-2x3", "knot-3"} {
		if _, err := Poset(name); err == nil {
			t.Errorf("%q was accepted", name)
		}
	}
}

func TestWords(t *testing.T) {
	w := Shuffled(1, 3, 4)
	if slices.IsSorted(w) || Spell(slices.Sorted(slices.Values(w))) != "aaaabbbbcccc" {
		t.Errorf("Shuffled gives %v", w)
	}
	if w := Random(1, 99, 4); !slices.Equal(w, Random(1, 99, 4)) || slices.Equal(w, Random(2, 99, 4)) || slices.Max(w) != 3 {
		t.Errorf("Random gives %v", w)
	}
	if got := Spell([]int{26, 0}); got != "[26,0]" {
		t.Errorf("Spell gives %s", got)
	}
}
