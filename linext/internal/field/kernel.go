package field

import "math/bits"

// A Move says where a product goes and what its second operand is, as offsets in words.
type Move struct{ Sum, Operand uint32 }

// MaxTaps is the most numbers that Filter can add up before it reduces them.
const MaxTaps = 2048

// MulAdd adds number i of a, times the operand of move i in b, to that move's
// sum. The caller answers for the bounds.
func (f *Field) MulAdd(sums, a, b []uint64, moves []Move) { f.mulAdd(sums, a, b, moves) }

// Filter adds Σ_j a[k+j]·taps[last-j] to number k of sums, in a field of one
// vector. There must be from 1 to MaxTaps taps.
func (f *Field) Filter(sums, a, taps []uint64) {
	if len(sums) > 0 {
		f.filter(sums, a[:len(sums)+len(taps)-f.Width:len(a)], taps)
	}
}

func (f *Field) mulAddPortable(sums, a, b []uint64, moves []Move) {
	moduli := f.moduli
	if len(moduli) == 1 {
		m := &moduli[0]
		for i, move := range moves {
			sums[move.Sum] = m.Add(sums[move.Sum], m.Mont(a[i], b[move.Operand]))
		}
		return
	}
	for i, move := range moves {
		sum, x, y := sums[move.Sum:][:len(moduli)], a[i*len(moduli):][:len(moduli)], b[move.Operand:][:len(moduli)]
		for lane := range moduli {
			m := &moduli[lane]
			sum[lane] = m.Add(sum[lane], m.Mont(x[lane], y[lane]))
		}
	}
}

func (f *Field) filterPortable(sums, a, taps []uint64) {
	m := &f.moduli[0]
	for k := range sums {
		sums[k] = m.Add(sums[k], m.Reduce(dotReversed(a[k:], taps)))
	}
}

func dotReversed(a, b []uint64) (high, low uint64) {
	for j, x := range a[:len(b)] {
		h, l := bits.Mul64(x, b[len(b)-1-j])
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high, _ = bits.Add64(high, h, carry)
	}
	return high, low
}
