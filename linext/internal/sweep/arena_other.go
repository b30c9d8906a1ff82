//go:build !linux

package sweep

// allocate returns zeroed words, and a function that gives them back.
func allocate(words int) (arena []uint64, release func(), err error) {
	return make([]uint64, words), func() {}, nil
}
