package walk

import "slices"

// IsForest reports whether no element has two edges into it, so that the graph
// is a forest with its roots at the bottom.
func (g *Graph) IsForest() bool { return g.Joins() == 0 }

// Joins returns the number of elements with two or more edges into them.
func (g *Graph) Joins() (joins int) {
	for v := range g.Len() {
		if len(g.Below(v)) > 1 {
			joins++
		}
	}
	return joins
}

// Hooks returns the size of the subtree at each element of a forest.
func (g *Graph) Hooks() []int32 {
	hooks := make([]int32, g.Len())
	for _, v := range slices.Backward(g.Sorted()) {
		hooks[v]++
		for _, parent := range g.Below(int(v)) {
			hooks[parent] += hooks[v]
		}
	}
	return hooks
}

// Components numbers the connected components from 0, and returns that of each element.
func (g *Graph) Components() (partOf []int32, parts int) {
	partOf = slices.Repeat([]int32{-1}, g.Len())
	var stack []int32
	reach := func(elements ...int32) {
		for _, v := range elements {
			if partOf[v] < 0 {
				partOf[v], stack = int32(parts), append(stack, v)
			}
		}
	}
	for first := range partOf {
		if partOf[first] >= 0 {
			continue
		}
		for reach(int32(first)); len(stack) > 0; {
			v := int(stack[len(stack)-1])
			stack = stack[:len(stack)-1]
			reach(g.Above(v)...)
			reach(g.Below(v)...)
		}
		parts++
	}
	return partOf, parts
}

// Storeys cuts the poset wherever all that is below the cut is below all that is
// above it. It numbers the parts from the bottom, and returns that of each element.
//
// Every linear extension passes through every such cut, so it follows one. It is
// at a cut if an edge joins each maximal element behind to each minimal one ahead.
func (g *Graph) Storeys() (partOf []int32, parts int) {
	partOf = make([]int32, g.Len())
	frontier, isMaximal := NewFrontier(g), make([]bool, g.Len())
	maximal, joined := 0, 0
	maximalBelow := func(v int) (n int) {
		for _, u := range g.Below(v) {
			if isMaximal[u] {
				n++
			}
		}
		return n
	}
	for _, element := range g.Sorted() {
		v := int(element)
		if joined == maximal*frontier.Width() {
			parts++
		}
		partOf[v] = int32(parts - 1)
		for _, u := range g.Below(v) {
			if isMaximal[u] {
				isMaximal[u] = false
				maximal--
				joined -= frontier.readyAbove(int(u))
			}
		}
		frontier.Place(v)
		isMaximal[v] = true
		maximal++
		for _, w := range g.Above(v) {
			if frontier.IsReady(int(w)) {
				joined += maximalBelow(int(w))
			}
		}
	}
	return partOf, parts
}

// Path returns the elements of a connected graph from one end to the other if,
// directions aside, it is a path. Otherwise it returns nil.
func (g *Graph) Path() []int32 {
	end := -1
	for v := range g.Len() {
		degree := len(g.Above(v)) + len(g.Below(v))
		if degree > 2 {
			return nil
		}
		if degree < 2 && end < 0 {
			end = v
		}
	}
	if end < 0 {
		return nil
	}
	path := append(make([]int32, 0, g.Len()), int32(end))
	for previous := int32(-1); len(path) < g.Len(); previous = path[len(path)-2] {
		v := int(path[len(path)-1])
		for _, neighbours := range [2][]int32{g.Above(v), g.Below(v)} {
			for _, w := range neighbours {
				if w != previous {
					path = append(path, w)
				}
			}
		}
	}
	return path
}
