package format_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/ordercount/ordercount/poset"
	"github.com/ordercount/ordercount/poset/format"
)

func ExampleRead() {
	p, err := format.Read(strings.NewReader("task,depends on\nchop,wash\nfry,chop\n"), format.Auto)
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

func ExampleReadAll() {
	for p, err := range format.ReadAll(strings.NewReader("&AO\n&BW?\n"), format.Digraph6) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(p.Len())
	}
	// Output:
	// 2
	// 3
}

func ExampleParseError() {
	_, err := format.Read(strings.NewReader("0 0\n0 0\n"), format.Auto)
	if doubt, ok := errors.AsType[*format.ParseError](err); ok {
		fmt.Println(doubt.Formats)
	}
	// Output: [matrix pairs]
}

func ExampleWrite() {
	p, err := poset.Named([]string{"wash", "chop", "red wine"}, [][2]int{{0, 1}})
	if err != nil {
		log.Fatal(err)
	}
	if err := format.Write(os.Stdout, p, format.Pairs); err != nil {
		log.Fatal(err)
	}
	// Output:
	// "red wine" "red wine"
	// wash chop
}
