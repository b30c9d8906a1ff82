package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// avx2 holds a cell in two vectors, and multiplies in floating point, with R = 1.
//
// A fused multiply-add gives the exact error of a rounded product. For factors of
// about p at most, the rounded quotient is off by less than 0.8, so the remainder
// is exact and lies strictly between -p and p. A finished product is in [0, p).
type avx2 struct {
	field          reg.Register
	value, prime   [2]reg.VecVirtual
	lowBits, magic reg.VecVirtual
}

// magic is a number whose last bit has the value 1, and which stays so when less
// than 2^51 is added or taken away. It both rounds and converts.
const magic = 3 << 51

func newAVX2(field reg.Register) arithmetic {
	c := avx2{field: field}
	c.lowBits, c.magic = broadcast(1<<primeBits-1, build.YMM()), broadcast(math.Float64bits(magic), build.YMM())
	for half := range c.value {
		c.value[half], c.prime[half] = build.YMM(), build.YMM()
		build.VMOVDQU(c.member(floatPrimeAt, half), c.prime[half])
	}
	return c
}

func (c avx2) member(at, half int) operand.Mem { return operand.Mem{Base: c.field, Disp: at + 32*half} }

func (c avx2) load(from operand.Mem) {
	for half, v := range c.value {
		build.VMOVDQU(from.Offset(32*half), v)
	}
}

func (c avx2) add(from operand.Mem) {
	for half, v := range c.value {
		build.VPADDQ(from.Offset(32*half), v, v)
	}
}

func (c avx2) store(to operand.Mem) {
	for half, v := range c.value {
		build.VMOVDQU(v, to.Offset(32*half))
	}
}

func (c avx2) shrink() {
	for half, v := range c.value {
		high := build.YMM()
		build.VPSRLQ(operand.Imm(primeBits), v, high)
		build.VPAND(c.lowBits, v, v)
		build.VPMULUDQ(c.member(deficitAt, half), high, high)
		build.VPADDQ(high, v, v)
	}
}

func (c avx2) toFloat(from operand.Op, to reg.VecVirtual) {
	build.VPOR(from, c.magic, to)
	build.VSUBPD(c.magic, to, to)
}

func (c avx2) beginProduct() {
	for _, v := range c.value {
		c.toFloat(v, v)
	}
}

func (c avx2) multiply(by operand.Mem) {
	for half, v := range c.value {
		factor, rounded, quotient := build.YMM(), build.YMM(), build.YMM()
		c.toFloat(by.Offset(32*half), factor)
		build.VMULPD(factor, v, rounded)
		build.VFMSUB213PD(rounded, factor, v)
		build.VMOVUPD(c.member(floatInvertAt, half), quotient)
		build.VFMADD213PD(c.magic, rounded, quotient)
		build.VSUBPD(c.magic, quotient, quotient)
		build.VFNMADD231PD(c.prime[half], quotient, rounded)
		build.VADDPD(rounded, v, v)
	}
}

func (c avx2) endProduct() {
	for half, v := range c.value {
		raised := build.YMM()
		build.VADDPD(c.magic, v, v)
		build.VPSUBQ(c.magic, v, v)
		build.VPADDQ(c.member(primeAt, half), v, raised)
		build.VBLENDVPD(v, raised, v, v)
	}
}
