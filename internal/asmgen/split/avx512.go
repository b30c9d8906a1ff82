package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// avx512 multiplies by Montgomery's method with the radix 2^52.
type avx512 struct{ primes, deficits, inverses, mask reg.VecVirtual }

const radixBits = 52

func (*avx512) name() string             { return "AVX512" }
func (*avx512) parts() int               { return 1 }
func (*avx512) register() reg.VecVirtual { return build.ZMM() }

func (k *avx512) begin(field operand.Mem) {
	k.primes, k.deficits, k.inverses = k.load(field.Offset(primesAt)), k.load(field.Offset(deficitsAt)), k.load(field.Offset(inversesAt))
	k.mask = broadcast(k, 1<<primeBits-1)
}

func (*avx512) load(from operand.Mem) reg.VecVirtual {
	x := build.ZMM()
	build.VMOVDQU64(from, x)
	return x
}

func (*avx512) store(x reg.VecVirtual, to operand.Mem) { build.VMOVDQU64(x, to) }

func (*avx512) zero() reg.VecVirtual {
	x := build.ZMM()
	build.VPXORQ(x, x, x)
	return x
}

func (k *avx512) settle(x reg.VecVirtual) reg.VecVirtual {
	excess := build.ZMM()
	build.VPSRLQ(operand.U8(primeBits), x, excess)
	build.VPANDQ(k.mask, x, x)
	build.VPMADD52LUQ(k.deficits, excess, x)
	return x
}

func (k *avx512) multiply(a, b reg.VecVirtual) reg.VecVirtual {
	high, low := k.start()
	build.VPMADD52LUQ(a, b, low)
	build.VPMADD52HUQ(a, b, high)
	return k.reduce(high, low)
}

func (k *avx512) dot() (add func(a, b reg.VecVirtual), total func() reg.VecVirtual) {
	high, low := k.start()
	add = func(a, b reg.VecVirtual) {
		build.VPMADD52LUQ(a, b, low)
		build.VPMADD52HUQ(a, b, high)
	}
	return add, func() reg.VecVirtual {
		carry := build.ZMM()
		build.VPSRLQ(operand.U8(radixBits), low, carry)
		build.VPADDQ(carry, high, high)
		return k.reduce(high, low)
	}
}

// start puts the prime in the high half, so that reduce leaves nothing negative.
func (k *avx512) start() (high, low reg.VecVirtual) {
	high = build.ZMM()
	build.VMOVDQA64(k.primes, high)
	return high, k.zero()
}

func (k *avx512) reduce(high, low reg.VecVirtual) reg.VecVirtual {
	quotient, excess := k.zero(), k.zero()
	build.VPMADD52LUQ(k.inverses, low, quotient)
	build.VPMADD52HUQ(k.primes, quotient, excess)
	build.VPSUBQ(excess, high, high)
	return high
}
