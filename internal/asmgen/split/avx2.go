package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// avx2 multiplies in floating point, where a fused multiply-add recovers what a
// product lost to rounding. Adding the bias 1.5·2^52 to a small integer gives the
// same bits whether both are taken as integers or as floats, which converts.
type avx2 struct{ primes, deficits, floats, reciprocals, mask, bias reg.VecVirtual }

func (*avx2) name() string             { return "AVX2" }
func (*avx2) parts() int               { return 2 }
func (*avx2) register() reg.VecVirtual { return build.YMM() }

func (k *avx2) begin(field operand.Mem) {
	k.primes, k.deficits = k.load(field.Offset(primesAt)), k.load(field.Offset(deficitsAt))
	k.floats, k.reciprocals = k.load(field.Offset(floatsAt)), k.load(field.Offset(reciprocalsAt))
	k.mask, k.bias = broadcast(k, 1<<primeBits-1), broadcast(k, math.Float64bits(3<<51))
}

func (*avx2) load(from operand.Mem) reg.VecVirtual {
	x := build.YMM()
	build.VMOVDQU(from, x)
	return x
}

func (*avx2) store(x reg.VecVirtual, to operand.Mem) { build.VMOVDQU(x, to) }

func (*avx2) zero() reg.VecVirtual {
	x := build.YMM()
	build.VPXOR(x, x, x)
	return x
}

func (k *avx2) settle(x reg.VecVirtual) reg.VecVirtual {
	excess := build.YMM()
	build.VPSRLQ(operand.U8(primeBits), x, excess)
	build.VPAND(k.mask, x, x)
	build.VPMULUDQ(k.deficits, excess, excess)
	build.VPADDQ(excess, x, x)
	return x
}

func (k *avx2) toFloat(x reg.VecVirtual) reg.VecVirtual {
	f := build.YMM()
	build.VPADDQ(k.bias, x, f)
	build.VSUBPD(k.bias, f, f)
	return f
}

// multiply takes settled factors, for which the quotient is off by less than 1.
func (k *avx2) multiply(a, b reg.VecVirtual) reg.VecVirtual {
	lost, other := k.toFloat(a), k.toFloat(b)
	product, quotient := build.YMM(), build.YMM()
	build.VMULPD(lost, other, product)
	build.VFMSUB213PD(product, other, lost)
	build.VMOVAPD(k.bias, quotient)
	build.VFMADD231PD(k.reciprocals, product, quotient)
	build.VSUBPD(k.bias, quotient, quotient)
	build.VFNMADD231PD(k.floats, quotient, product)
	build.VADDPD(lost, product, product)
	build.VADDPD(k.bias, product, product)
	build.VPSUBQ(k.bias, product, product)
	build.VPADDQ(k.primes, product, product)
	return product
}

func (k *avx2) dot() (add func(a, b reg.VecVirtual), total func() reg.VecVirtual) {
	sum := k.zero()
	return func(a, b reg.VecVirtual) { build.VPADDQ(k.multiply(a, b), sum, sum) }, func() reg.VecVirtual { return sum }
}
