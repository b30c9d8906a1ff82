package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// avx512 holds a cell in one vector, and multiplies by Montgomery's method with
// R = 2^52. Factors below 2^51 give a product below 2^50 + p, and so below 2^51.
type avx512 struct{ value, prime, inverse, deficit, lowBits reg.VecVirtual }

func newAVX512(field reg.Register) arithmetic {
	member := func(at int) reg.VecVirtual {
		v := build.ZMM()
		build.VMOVDQU64(operand.Mem{Base: field, Disp: at}, v)
		return v
	}
	return avx512{build.ZMM(), member(primeAt), member(inverseAt), member(deficitAt), broadcast(1<<primeBits-1, build.ZMM())}
}

func (c avx512) load(from operand.Mem) { build.VMOVDQU64(from, c.value) }
func (c avx512) add(from operand.Mem)  { build.VPADDQ(from, c.value, c.value) }
func (c avx512) store(to operand.Mem)  { build.VMOVDQU64(c.value, to) }
func (avx512) beginProduct()           {}
func (avx512) endProduct()             {}

// shrink uses that 2^50 is the deficit modulo the prime.
func (c avx512) shrink() {
	high := build.ZMM()
	build.VPSRLQ(operand.Imm(primeBits), c.value, high)
	build.VPANDQ(c.lowBits, c.value, c.value)
	build.VPMADD52LUQ(c.deficit, high, c.value)
}

func (c avx512) multiply(by operand.Mem) {
	zero := func() reg.VecVirtual {
		v := build.ZMM()
		build.VPXORQ(c.prime.AsX(), c.prime.AsX(), v.AsX())
		return v
	}
	factor, high := build.ZMM(), build.ZMM()
	build.VMOVDQU64(by, factor)
	low := zero()
	build.VPMADD52LUQ(factor, c.value, low)
	build.VMOVDQA64(c.prime, high)
	build.VPMADD52HUQ(factor, c.value, high)
	quotient := zero()
	build.VPMADD52LUQ(c.inverse, low, quotient)
	excess := zero()
	build.VPMADD52HUQ(c.prime, quotient, excess)
	build.VPSUBQ(excess, high, c.value)
}
