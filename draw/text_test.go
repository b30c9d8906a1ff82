package draw_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/ordercount/ordercount/draw"
	"github.com/ordercount/ordercount/linext"
	"github.com/ordercount/ordercount/monoid"
	"github.com/ordercount/ordercount/monoid/tableau"
	"github.com/ordercount/ordercount/monoid/tree"
	"github.com/ordercount/ordercount/monoid/word"
)

func ExampleText() {
	figure, err := draw.Diagram(tree.TaigaOf([]int{4, 5, 1, 4, 2, 3, 4, 1, 2}, word.Right), nil)
	if err == nil {
		err = draw.Text(os.Stdout, figure)
	}
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// ┌──2²────┐
	// 1²    ┌──4³─┐
	//       3¹    5¹
}

func TestWideLettersAndEmptyFiguresLineUp(t *testing.T) {
	figure, err := draw.Diagram(tableau.Ribbon{{'a', '字'}, {'漢'}}, func(letter int) string { return string(rune(letter)) })
	if err != nil {
		t.Fatal(err)
	}
	const want = `┌────┬────┐    ⊥
│  a │ 字 │
└────┼────┤
     │ 漢 │
     └────┘
`
	var got strings.Builder
	if err := draw.Text(&got, figure, draw.Figure{}); err != nil || got.String() != want {
		t.Errorf("got\n%s%v", &got, err)
	}
}

func TestBadAndHugeDiagramsAreRefused(t *testing.T) {
	for _, d := range []monoid.Diagram{nil, 7, tree.Strict{{Parent: 3}}} {
		if _, err := draw.Diagram(d, nil); err == nil {
			t.Errorf("%v is drawn", d)
		}
	}
	path := make([]int, 3000)
	for i := range path {
		path[i] = i
	}
	if _, err := draw.Diagram(tree.TaigaOf(path, word.Left), nil); !errors.As(err, new(*linext.LimitError)) {
		t.Errorf("a long path: got %v", err)
	}
	figure, err := draw.Diagram(tree.TaigaOf(path[:1000], word.Left), func(int) string { return strings.Repeat("x", 100) })
	if err != nil || !errors.As(draw.Text(io.Discard, figure), new(*linext.LimitError)) {
		t.Errorf("long labels are not refused as text (%v)", err)
	}
}
