package poset_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/ordercount/ordercount/linext"
	"github.com/ordercount/ordercount/poset"
)

func printCount(p *poset.Poset, err error) {
	if err != nil {
		log.Fatal(err)
	}
	n, err := linext.Count(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Len(), "elements,", n, "linear extensions")
}

func ExampleNew() {
	zigzag := [][2]int{{0, 1}, {2, 1}, {2, 3}, {4, 3}}
	printCount(poset.New(5, zigzag))
	// Output: 5 elements, 16 linear extensions
}

func ExampleNamed() {
	p, err := poset.Named([]string{"wash", "chop", "fry"}, [][2]int{{0, 1}, {1, 2}, {0, 2}})
	if err != nil {
		log.Fatal(err)
	}
	for lower, upper := range p.Covers() {
		fmt.Println(p.Name(lower), "<", p.Name(upper))
	}
	// Output:
	// wash < chop
	// chop < fry
}

func ExampleCycleError() {
	_, err := poset.Named([]string{"hen", "egg"}, [][2]int{{0, 1}, {1, 0}})
	if cycle, ok := errors.AsType[*poset.CycleError](err); ok {
		fmt.Println(cycle.Names)
	}
	// Output: [hen egg]
}

func ExampleP() {
	printCount(poset.P([]int{2, 3, 1, 2}, []int{3, 4, 2, 1}))
	// Output: 8 elements, 4 linear extensions
}

func ExampleG() {
	printCount(poset.G([]int{1, 2, 1}, []int{0, 2}, []int{3, 2, 1}))
	// Output: 9 elements, 5 linear extensions
}

func ExampleQ() {
	printCount(poset.Q([]int{2, 3, 1, 2}, []int{1, 3, 2, 4}, []int{2, 4, 1, 3}))
	// Output: 8 elements, 36 linear extensions
}

func ExampleQOfWord() {
	printCount(poset.QOfWord([]int{1, 3, 2, 4, 2, 1, 4, 2}))
	// Output: 8 elements, 36 linear extensions
}
