//go:build !amd64

package field

func (f *Field) mulAdd(sums, a, b []uint64, moves []Move) { f.mulAddPortable(sums, a, b, moves) }
func (f *Field) filter(sums, a, taps []uint64)            { f.filterPortable(sums, a, taps) }
