package sweep

import "github.com/ordercount/ordercount/internal/lanes"

func (f *field) gather(arena []uint64, program []uint32, bases []int) {
	switch f.kernel {
	case lanes.AVX512:
		gatherAVX512(f, arena, program, bases)
	case lanes.AVX2:
		gatherAVX2(f, arena, program, bases)
	default:
		gatherPortable(f, arena, program, bases)
	}
}

func (f *field) settle(arena []uint64, program []uint32, bases []int, width int) {
	switch f.kernel {
	case lanes.AVX512:
		settleAVX512(f, arena, program, bases, width)
	case lanes.AVX2:
		settleAVX2(f, arena, program, bases, width)
	default:
		settlePortable(f, arena, program, bases, width)
	}
}
