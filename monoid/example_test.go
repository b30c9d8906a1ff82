package monoid_test

import (
	"context"
	"fmt"

	"github.com/ordercount/ordercount/monoid"
)

func ExampleMonoid_ClassSize() {
	fmt.Println(monoid.MeetTaiga.ClassSize(context.Background(), []int{1, 3, 2, 4, 2, 1, 4, 2}))
	// Output: 36 <nil>
}

func ExampleMonoid_Equal() {
	u, v := []int{1, 2, 1, 1}, []int{1, 1, 2, 1}
	fmt.Println(monoid.MeetStalactic.Equal(context.Background(), u, v))
	fmt.Println(monoid.Baxter.Equal(context.Background(), u, v))
	// Output:
	// true <nil>
	// false <nil>
}

func ExampleMonoid_Symbol() {
	ctx := context.Background()
	s, err := monoid.RightStalactic.Symbol(ctx, []int{2, 1, 2, 5, 1, 1, 3, 5, 4})
	fmt.Println(s.P[0], s.Q[0], err)
	fmt.Println(s.Word(ctx))
	// Output:
	// [{2 2} {1 3} {3 1} {5 2} {4 1}] [[3 1] [6 5 2] [7] [8 4] [9]] <nil>
	// [2 1 2 5 1 1 3 5 4] <nil>
}

func ExampleMonoid_Twins() {
	fmt.Println(monoid.LeftTaiga.Twins(context.Background(), []int{4, 5, 1, 4, 2, 3, 4, 1, 2}))
	// Output: 42 <nil>
}

func ExampleMonoid_Satisfies() {
	const x, y = 0, 1
	fmt.Println(monoid.RightStalactic.Satisfies(context.Background(), []int{x, y, x}, []int{x, x, y}))
	// Output: false map[0:[2] 1:[1]] <nil>
}

func ExampleMonoid_ClassesWithContent() {
	fmt.Println(monoid.MeetStalactic.ClassesWithContent(context.Background(), []int{2, 1, 1, 3}))
	// Output: 140 <nil>
}
