// Treewidth writes the kernels of linext/internal/field, which the treewidth and
// forest engines share. A mulAdd kernel is
//
//	for i, move := range moves {
//		sums[move.Sum:] += a[i*width:] * b[move.Operand:]
//	}
//
// on numbers of width = len(vector)/2 words, one residue to a word.
package main

//go:generate go run . -out ../../../linext/internal/field/kernel_amd64.s

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	kernel("mulAddAVX2", 32, avx2)
	kernel("mulAddAVX512", 64, avx512)
	filter("filterAVX2", 32, newFloatSum)
	filter("filterAVX512", 64, newIntegerSum)
	build.Generate()
}

// operands are the addresses of one vector of each number.
type operands struct{ sum, a, b, prime, inverse operand.Mem }

// kernel writes the loops. arithmetic sets up its constants and returns the body.
func kernel(name string, vectorBytes uint8, arithmetic func() func(operands)) {
	build.TEXT(name, build.NOSPLIT, "func(sums, a, b []uint64, moves []struct{ Sum, Operand uint32 }, vector []uint64)")
	base := func(param string) reg.Register { return build.Load(build.Param(param).Base(), build.GP64()) }
	sums, a, b, moves, primes := base("sums"), base("a"), base("b"), base("moves"), base("vector")
	left := build.Load(build.Param("moves").Len(), build.GP64())
	numberBytes := build.Load(build.Param("vector").Len(), build.GP64())
	build.SHLQ(operand.U8(2), numberBytes)
	inverses := build.GP64()
	build.LEAQ(operand.Mem{Base: primes, Index: numberBytes, Scale: 1}, inverses)
	body := arithmetic()
	build.TESTQ(left, left)
	build.JZ(operand.LabelRef("done"))

	build.Label("move")
	sum, factor, offset := build.GP64(), build.GP64(), build.GP64()
	build.MOVL(operand.Mem{Base: moves}, sum.As32())
	build.MOVL(operand.Mem{Base: moves, Disp: 4}, factor.As32())
	build.LEAQ(operand.Mem{Base: sums, Index: sum, Scale: 8}, sum)
	build.LEAQ(operand.Mem{Base: b, Index: factor, Scale: 8}, factor)
	build.XORL(offset.As32(), offset.As32())

	build.Label("vector")
	at := func(start reg.Register) operand.Mem { return operand.Mem{Base: start, Index: offset, Scale: 1} }
	body(operands{at(sum), at(a), at(factor), at(primes), at(inverses)})
	build.ADDQ(operand.U8(vectorBytes), offset)
	build.CMPQ(offset, numberBytes)
	build.JB(operand.LabelRef("vector"))

	build.ADDQ(numberBytes, a)
	build.ADDQ(operand.U8(8), moves)
	build.DECQ(left)
	build.JNZ(operand.LabelRef("move"))
	build.Label("done")
	build.VZEROUPPER()
	build.RET()
}

// avx2 holds residues as floating-point integers of either sign, below p in size.
// A fused multiply gives the product exactly, as high + low. Taking the nearest
// multiple of p from high, and again from the sum, leaves at most about p/2.
func avx2() func(operands) {
	rounder := broadcast(build.YMM(), math.Float64bits(3<<51))
	return func(o operands) {
		low, b, high, p, inverse := build.YMM(), build.YMM(), build.YMM(), build.YMM(), build.YMM()
		build.VMOVUPD(o.a, low)
		build.VMOVUPD(o.b, b)
		build.VMOVUPD(o.prime, p)
		build.VMOVUPD(o.inverse, inverse)
		build.VMULPD(low, b, high)
		build.VFMSUB213PD(high, b, low)
		reduce(high, p, inverse, rounder)
		build.VADDPD(o.sum, low, low)
		build.VADDPD(low, high, high)
		reduce(high, p, inverse, rounder)
		build.VMOVUPD(high, o.sum)
	}
}

// avx512 is Montgomery's multiplication with R = 2^52, on residues in [0, p).
func avx512() func(operands) {
	return func(o operands) {
		a, b, sum, p := build.ZMM(), build.ZMM(), build.ZMM(), build.ZMM()
		build.VMOVDQU64(o.a, a)
		build.VMOVDQU64(o.b, b)
		build.VMOVDQU64(o.sum, sum)
		build.VMOVDQU64(o.prime, p)
		low, multiple, excess := zero(), zero(), zero()
		build.VPMADD52LUQ(a, b, low)
		build.VPMADD52HUQ(a, b, sum)
		build.VPMADD52LUQ(o.inverse, low, multiple)
		build.VPMADD52HUQ(p, multiple, excess)
		subtract(sum, excess, p)
		build.VMOVDQU64(sum, o.sum)
	}
}

func broadcast(to reg.VecVirtual, word uint64) reg.Register {
	bits := build.GP64()
	build.MOVQ(operand.U64(word), bits)
	build.VMOVQ(bits, to.AsX())
	build.VPBROADCASTQ(to.AsX(), to)
	return to
}

// reduce takes the nearest multiple of p from a floating-point x. The rounder is
// so large that adding it leaves no bits for a fraction.
func reduce(x, p, inverse, rounder reg.Register) {
	quotient := build.YMM()
	build.VMOVAPD(rounder, quotient)
	build.VFMADD231PD(x, inverse, quotient)
	build.VSUBPD(rounder, quotient, quotient)
	build.VFNMADD231PD(quotient, p, x)
}

func zero() reg.Register {
	z := build.ZMM()
	build.VPXORQ(z, z, z)
	return z
}

// subtract takes y from x modulo p, where the difference is in [-p, 2p).
func subtract(x, y, p reg.Register) {
	other := build.ZMM()
	build.VPSUBQ(y, x, x)
	build.VPADDQ(p, x, other)
	build.VPMINUQ(other, x, x)
	build.VPSUBQ(p, x, other)
	build.VPMINUQ(other, x, x)
}
