package draw_test

import (
	"log"
	"os"

	"github.com/ordercount/ordercount/draw"
	"github.com/ordercount/ordercount/poset"
)

func ExampleHasseText() {
	p, err := poset.Named([]string{"a", "b", "c"}, [][2]int{{0, 1}, {1, 2}, {0, 2}})
	if err != nil {
		log.Fatal(err)
	}
	if err := draw.HasseText(os.Stdout, p); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [c]
	//  │
	// [b]
	//  │
	// [a]
}

func ExampleHasseTikZ() {
	p, err := poset.P([]int{2, 1}, []int{2, 1})
	if err != nil {
		log.Fatal(err)
	}
	if err := draw.HasseTikZ(os.Stdout, p); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \begin{tikzpicture}[font=\small, inner sep=0pt]
	//   \node[draw, circle, minimum size=0.34cm] (n0) at (0,0) {};
	//   \node[draw, circle, minimum size=0.34cm] (n1) at (0,1) {};
	//   \node[draw, circle, minimum size=0.34cm] (n2) at (1,0) {};
	//   \draw[-stealth] (n0) -- (n1);
	//   \draw[-stealth] (n0) -- (n2);
	//   \draw[-stealth] (n2) -- (n1);
	// \end{tikzpicture}
}
