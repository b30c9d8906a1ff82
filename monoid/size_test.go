package monoid_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/ordercount/ordercount/internal/ordertest"
	"github.com/ordercount/ordercount/monoid"
)

func TestClassSizesMatchTheTable(t *testing.T) {
	for _, row := range ordertest.Table(t, "class-sizes.tsv") {
		m, err := monoid.Parse(row["monoid"])
		if err != nil {
			t.Fatal(err)
		}
		var w []int
		for field := range strings.FieldsFuncSeq(row["word"], func(r rune) bool { return r == ',' }) {
			letter, err := strconv.Atoi(field)
			if err != nil {
				t.Fatal(err)
			}
			w = append(w, letter)
		}
		if got, err := m.ClassSize(t.Context(), w); err != nil || got.String() != row["size"] {
			t.Errorf("%v %v: got %v, %v; want %s", m, w, got, err, row["size"])
		}
	}
}
