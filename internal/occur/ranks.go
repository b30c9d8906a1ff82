package occur

import "slices"

// Ranks returns Letters(w), and for each position of w the index of its letter there.
func Ranks(w []int) ([]Letter, []int) {
	letters := Letters(w)
	ranks := make([]int, len(w))
	if len(w) == 0 {
		return nil, ranks
	}
	least := letters[0].Value
	if span := uint(letters[len(letters)-1].Value - least); span < uint(2*len(w)+32) {
		table := make([]int, span+1)
		for rank, l := range letters {
			table[l.Value-least] = rank
		}
		for i, value := range w {
			ranks[i] = table[value-least]
		}
		return letters, ranks
	}
	index := make(map[int]int, len(letters))
	for rank, l := range letters {
		index[l.Value] = rank
	}
	for i, value := range w {
		ranks[i] = index[value]
	}
	return letters, ranks
}

// By returns the indices of the letters of a word of length n, in the order of
// their last occurrences or else of their first.
func By(letters []Letter, n int, last bool) []int {
	position := func(i int) int {
		if last {
			return letters[i].Last
		}
		return letters[i].First
	}
	const sparse = 64 // letters this rare are sorted faster than the positions are scanned
	if len(letters) < n/sparse {
		indices := make([]int, len(letters))
		for i := range indices {
			indices[i] = i
		}
		slices.SortFunc(indices, func(i, j int) int { return position(i) - position(j) })
		return indices
	}
	slots := make([]int, n)
	for i := range letters {
		slots[position(i)] = i + 1
	}
	indices := slots[:0]
	for _, slot := range slots {
		if slot != 0 {
			indices = append(indices, slot-1)
		}
	}
	return indices
}
