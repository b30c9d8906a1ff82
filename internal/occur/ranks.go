package occur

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
	slots := make([]int, n)
	for i, l := range letters {
		if last {
			slots[l.Last] = i + 1
		} else {
			slots[l.First] = i + 1
		}
	}
	indices := slots[:0]
	for _, slot := range slots {
		if slot != 0 {
			indices = append(indices, slot-1)
		}
	}
	return indices
}
