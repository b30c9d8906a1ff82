package draw_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/ordercount/ordercount/draw"
	"github.com/ordercount/ordercount/linext"
	"github.com/ordercount/ordercount/poset"
)

func chainAndPoint(t *testing.T, chain int) *linext.Stats {
	t.Helper()
	var relations [][2]int
	for v := 1; v < chain; v++ {
		relations = append(relations, [2]int{v, v - 1})
	}
	p, err := poset.New(chain+1, relations)
	if err != nil {
		t.Fatal(err)
	}
	stats, err := linext.ExactStats(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return stats
}

func TestHeatMapKeepsNamesAsText(t *testing.T) {
	names := []string{"<script>x</script>", `a&b "c"`, "bell\a"}
	var svg bytes.Buffer
	if err := draw.HeatMap(&svg, chainAndPoint(t, 2), names); err != nil {
		t.Fatal(err)
	}
	var picture struct {
		Texts    []string `xml:"text"`
		Tooltips []string `xml:"rect>title"`
	}
	if err := xml.Unmarshal(svg.Bytes(), &picture); err != nil || strings.Contains(svg.String(), "<script") {
		t.Fatalf("%v in\n%s", err, svg.String())
	}
	lowest, highest := slices.Index(picture.Texts, names[1]), slices.Index(picture.Texts, names[0])
	if lowest < 0 || highest < lowest {
		t.Errorf("the labels are not in order of average rank: %q", picture.Texts)
	}
	for _, want := range []string{names[0] + " has rank 3: 0.6667", names[1] + " precedes " + names[0] + ": 1.0000"} {
		if !slices.Contains(picture.Tooltips, want) {
			t.Errorf("%q is not among %q", want, picture.Tooltips)
		}
	}
	if len(picture.Tooltips) != 7+5 {
		t.Errorf("%d cells are coloured, want 7 ranks and 5 pairs", len(picture.Tooltips))
	}
}

func TestHeatMapRefuses(t *testing.T) {
	if draw.HeatMap(io.Discard, nil, nil) == nil || draw.HeatMap(io.Discard, chainAndPoint(t, 2), nil) == nil {
		t.Error("bad arguments are accepted")
	}
	if _, ok := errors.AsType[*linext.LimitError](draw.HeatMap(io.Discard, chainAndPoint(t, 700), make([]string, 701))); !ok {
		t.Error("701 elements are drawn")
	}
}
