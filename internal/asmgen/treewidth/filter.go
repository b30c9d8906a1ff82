package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A lazySum adds up to 2048 products before it reduces them. It then uses that
// a prime is 2^50 less a gap below 2^32: the bits from 50 up are worth that gap.
type lazySum struct {
	start  func()
	add    func(turn int, a, b operand.Mem) // turn is 0 or 1, for independent chains
	finish func(sum operand.Mem)
}

const primeBits = 50

// filter writes sums[k] += Σ_j a[k+j]·taps[last-j], on numbers of one vector.
func filter(name string, vectorBytes int, newSum func(prime, inverse operand.Mem) lazySum) {
	build.TEXT(name, build.NOSPLIT, "func(sums, a, taps, vector []uint64)")
	end := func(param string, start reg.Register) reg.Register {
		r := length(param)
		build.LEAQ(operand.Mem{Base: start, Index: r, Scale: 8}, r)
		return r
	}
	sums, a, taps, vector := base("sums"), base("a"), base("taps"), base("vector")
	sumsEnd, tapsEnd, second := end("sums", sums), end("taps", taps), build.GP64()
	build.LEAQ(operand.Mem{Base: taps, Disp: vectorBytes}, second)
	sum := newSum(operand.Mem{Base: vector}, operand.Mem{Base: vector, Disp: vectorBytes})

	build.Label("output")
	sum.start()
	up, down := build.GP64(), build.GP64()
	build.MOVQ(a, up)
	build.MOVQ(tapsEnd, down)
	add := func(turn int) {
		sum.add(turn, operand.Mem{Base: up, Disp: turn * vectorBytes}, operand.Mem{Base: down, Disp: -(turn + 1) * vectorBytes})
	}
	build.JMP(operand.LabelRef("test"))
	build.Label("pair")
	add(0)
	add(1)
	build.ADDQ(operand.U32(2*vectorBytes), up)
	build.SUBQ(operand.U32(2*vectorBytes), down)
	build.Label("test")
	build.CMPQ(down, second)
	build.JA(operand.LabelRef("pair"))
	build.JB(operand.LabelRef("finish"))
	add(0)

	build.Label("finish")
	sum.finish(operand.Mem{Base: sums})
	build.ADDQ(operand.U32(vectorBytes), a)
	build.ADDQ(operand.U32(vectorBytes), sums)
	build.CMPQ(sums, sumsEnd)
	build.JB(operand.LabelRef("output"))
	build.VZEROUPPER()
	build.RET()
}

// newFloatSum reduces each product to (0, 2p), and adds those as integers. A
// number below 2^52 turns from one kind into the other by way of 2^52 plus it.
func newFloatSum(prime, primeInverse operand.Mem) lazySum {
	rounder, twoTo52 := broadcast(build.YMM(), math.Float64bits(3<<51)), broadcast(build.YMM(), math.Float64bits(1<<52))
	mask := broadcast(build.YMM(), 1<<primeBits-1)
	gap := broadcast(build.YMM(), math.Float64bits(1<<52+1<<primeBits))
	p, inverse, bias, total := build.YMM(), build.YMM(), build.YMM(), build.YMM()
	build.VMOVUPD(prime, p)
	build.VMOVUPD(primeInverse, inverse)
	build.VADDPD(p, twoTo52, bias)
	build.VSUBPD(p, gap, gap)
	return lazySum{
		start: func() { build.VPXOR(total, total, total) },
		add: func(_ int, a, b operand.Mem) {
			low, other, high := build.YMM(), build.YMM(), build.YMM()
			build.VMOVUPD(a, low)
			build.VMOVUPD(b, other)
			build.VMULPD(low, other, high)
			build.VFMSUB213PD(high, other, low)
			reduce(high, p, inverse, rounder)
			build.VADDPD(low, high, high)
			build.VADDPD(bias, high, high)
			build.VPXOR(twoTo52, high, high)
			build.VPADDQ(high, total, total)
		},
		finish: func(sum operand.Mem) {
			over := build.YMM()
			build.VPSRLQ(operand.U8(primeBits), total, over)
			build.VPMULUDQ(gap, over, over)
			build.VPAND(mask, total, total)
			build.VPADDQ(over, total, total)
			build.VPXOR(twoTo52, total, total)
			build.VSUBPD(twoTo52, total, total)
			build.VADDPD(sum, total, total)
			reduce(total, p, inverse, rounder)
			build.VMOVUPD(total, sum)
		},
	}
}

// newIntegerSum adds the low and high 52 bits of the products apart, and ends
// with one step of Montgomery's reduction.
func newIntegerSum(prime, primeInverse operand.Mem) lazySum {
	mask, gap := broadcast(build.ZMM(), 1<<primeBits-1), broadcast(build.ZMM(), 1<<primeBits)
	p, inverse := build.ZMM(), build.ZMM()
	build.VMOVDQU64(prime, p)
	build.VMOVDQU64(primeInverse, inverse)
	build.VPSUBQ(p, gap, gap)
	var lows, highs [2]reg.Register
	return lazySum{
		start: func() { lows, highs = [2]reg.Register{zero(), zero()}, [2]reg.Register{zero(), zero()} },
		add: func(turn int, a, b operand.Mem) {
			x, y := build.ZMM(), build.ZMM()
			build.VMOVDQU64(a, x)
			build.VMOVDQU64(b, y)
			build.VPMADD52LUQ(x, y, lows[turn])
			build.VPMADD52HUQ(x, y, highs[turn])
		},
		finish: func(sum operand.Mem) {
			low, high, over, multiple, excess := lows[0], highs[0], build.ZMM(), zero(), zero()
			build.VPADDQ(lows[1], low, low)
			build.VPADDQ(highs[1], high, high)
			build.VPADDQ(sum, high, high)
			build.VPSRLQ(operand.U8(52), low, over)
			build.VPADDQ(over, high, high)
			build.VPSRLQ(operand.U8(primeBits), high, over)
			build.VPANDQ(mask, high, high)
			build.VPMADD52LUQ(gap, over, high)
			build.VPMADD52LUQ(inverse, low, multiple)
			build.VPMADD52HUQ(p, multiple, excess)
			subtract(high, excess, p)
			build.VMOVDQU64(high, sum)
		},
	}
}
