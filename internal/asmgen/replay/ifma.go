package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// ifma sums the low and the high 52 bits of the products apart.
type ifma struct {
	prime, twoPrimes, inverse, fold, lowStart, highStart, mask reg.VecVirtual
	low, high                                                  reg.VecVirtual
}

func newIFMA(constants reg.Register) kernel {
	load := func(offset int) reg.VecVirtual {
		v := build.ZMM()
		build.VMOVDQU64(operand.Mem{Base: constants, Disp: offset}, v)
		return v
	}
	k := &ifma{
		prime: load(primeAt), inverse: load(inverseAt), fold: load(foldAt), lowStart: load(lowAt), highStart: load(highAt),
		twoPrimes: build.ZMM(), mask: build.ZMM(),
	}
	build.VPADDQ(k.prime, k.prime, k.twoPrimes)
	mask := build.GP64()
	build.MOVQ(operand.U64(1<<52-1), mask)
	build.VPBROADCASTQ(mask, k.mask)
	return k
}

func copyOf(v reg.VecVirtual) reg.VecVirtual {
	c := build.ZMM()
	build.VMOVDQA64(v, c)
	return c
}

func zero() reg.VecVirtual {
	z := build.ZMM()
	build.VPXORQ(z, z, z)
	return z
}

func (k *ifma) begin() { k.low, k.high = copyOf(k.lowStart), copyOf(k.highStart) }

// A negative weight is read as 2^52 too large. Its top byte, all ones, is the
// mask under which the excess is taken off.
func (k *ifma) add(value, weight operand.Mem) {
	x, w, negative := build.ZMM(), build.ZMM(), build.K()
	build.VMOVDQA64(value, x)
	build.VPBROADCASTQ(weight, w)
	build.KMOVB(weight.Offset(7), negative)
	build.VPMADD52LUQ(x, w, k.low)
	build.VPMADD52HUQ(x, w, k.high)
	build.VPSUBQ(x, k.high, negative, k.high)
}

func (k *ifma) reduce() {
	carry, less := build.ZMM(), build.ZMM()
	build.VPSRLQ(operand.U8(52), k.low, carry)
	build.VPANDQ(k.mask, k.low, k.low)
	build.VPADDQ(carry, k.high, k.high)
	build.VPMADD52LUQ(k.fold, k.high, k.low)
	build.VPSUBQ(k.twoPrimes, k.low, less)
	build.VPMINUQ(less, k.low, k.low)
}

// multiply is Montgomery's product, with a result in (0, 2p).
func (k *ifma) multiply(by operand.Mem) {
	y := build.ZMM()
	build.VMOVDQA64(by, y)
	low, high, quotient, excess := zero(), copyOf(k.prime), zero(), zero()
	build.VPMADD52LUQ(y, k.low, low)
	build.VPMADD52HUQ(y, k.low, high)
	build.VPMADD52LUQ(k.inverse, low, quotient)
	build.VPMADD52HUQ(k.prime, quotient, excess)
	build.VPSUBQ(excess, high, k.low)
}

func (k *ifma) store(target operand.Mem) { build.VMOVDQA64(k.low, target) }
