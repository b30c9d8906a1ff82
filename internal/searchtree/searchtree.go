// Package searchtree finds the shape of a binary search tree in linear time.
package searchtree

// Parents returns the parent of each node, and -1 for the root, of the search
// tree on the keys 0..len(time)-1 in which key i was inserted, as a leaf, at
// time[i]. The times are distinct.
//
// That tree is the Cartesian tree of the times, so one pass that keeps its right
// spine builds it.
func Parents(time []int) []int {
	parent := make([]int, len(time))
	for key := range time {
		up, leftChild := key-1, -1
		for up >= 0 && time[up] > time[key] {
			up, leftChild = parent[up], up
		}
		parent[key] = up
		if leftChild >= 0 {
			parent[leftChild] = key
		}
	}
	return parent
}
