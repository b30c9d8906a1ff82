package replay

import "github.com/ordercount/ordercount/internal/lanes"

// runPortable is the kernel in plain Go. It sums each row twice: modulo 2^64, and
// without the low bits of the values, which tells how many primes to take off.
func (m *Machine) runPortable(code []uint32, a int) {
	const dropped = 22
	slots, weights := m.slots, m.weights
	for code[0] != 0 {
		rows, length, kind := code[0], 2*int(code[1]), code[2]
		code = code[blockHeader:]
		inverses := m.inverses
		if kind == moving {
			inverses = inverses[a:]
		}
		for range rows {
			terms, target, divisor := code[:length], code[length]/Width, code[length+1]/Width
			code = code[length+rowTrailer:]
			var exact, rough [Width]int64
			for i := 0; i+1 < len(terms); i += 2 {
				x, w := &slots[terms[i]/Width], int64(weights[terms[i+1]])
				exact[0], rough[0] = exact[0]+w*int64(x[0]), rough[0]+w*int64(x[0]>>dropped)
				exact[1], rough[1] = exact[1]+w*int64(x[1]), rough[1]+w*int64(x[1]>>dropped)
				exact[2], rough[2] = exact[2]+w*int64(x[2]), rough[2]+w*int64(x[2]>>dropped)
				exact[3], rough[3] = exact[3]+w*int64(x[3]), rough[3]+w*int64(x[3]>>dropped)
				exact[4], rough[4] = exact[4]+w*int64(x[4]), rough[4]+w*int64(x[4]>>dropped)
				exact[5], rough[5] = exact[5]+w*int64(x[5]), rough[5]+w*int64(x[5]>>dropped)
				exact[6], rough[6] = exact[6]+w*int64(x[6]), rough[6]+w*int64(x[6]>>dropped)
				exact[7], rough[7] = exact[7]+w*int64(x[7]), rough[7]+w*int64(x[7]>>dropped)
			}
			result, inverse := &slots[target], &inverses[divisor]
			for i := range m.moduli {
				mod, p := &m.moduli[i], int64(m.moduli[i].P)
				r := exact[i%Width] - (rough[i%Width]>>(lanes.PrimeBits-dropped))*p // within 2^54 of 0
				if kind == undivided {
					result[i%Width] = uint64(r - (r>>lanes.PrimeBits-1)*p)
				} else {
					result[i%Width] = mod.Mont(uint64(r+32*p), inverse[i%Width])
				}
			}
		}
	}
}
