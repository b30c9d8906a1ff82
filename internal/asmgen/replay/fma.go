package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// fma works in float64, on two halves of a vector. The high sum starts at a large
// constant, so that it keeps only the high bits of each product, and a second
// fused multiply-add finds exactly what was rounded away.
type fma struct {
	constants         operand.Mem
	rounder, highBase reg.VecVirtual
	low, high         [2]reg.VecVirtual
}

const half = 32

func newFMA(constants reg.Register) kernel {
	k := &fma{constants: operand.Mem{Base: constants}, rounder: build.YMM(), highBase: build.YMM()}
	build.VMOVUPD(k.constants.Offset(lowAt), k.rounder)
	build.VMOVUPD(k.constants.Offset(highAt), k.highBase)
	return k
}

func (k *fma) begin() {
	for i := range 2 {
		k.low[i], k.high[i] = build.YMM(), build.YMM()
		build.VXORPD(k.low[i], k.low[i], k.low[i])
		build.VMOVAPD(k.highBase, k.high[i])
	}
}

func (k *fma) add(value, weight operand.Mem) {
	w := build.YMM()
	build.VBROADCASTSD(weight, w)
	for i := range 2 {
		x, lost := build.YMM(), build.YMM()
		build.VMOVAPD(value.Offset(i*half), x)
		build.VMOVAPD(k.high[i], lost)
		build.VFMADD231PD(x, w, k.high[i])
		build.VSUBPD(k.high[i], lost, lost)
		build.VFMADD231PD(x, w, lost)
		build.VADDPD(lost, k.low[i], k.low[i])
	}
}

// join takes the nearest multiple of the prime off high, and adds that to low.
func (k *fma) join(i int) {
	quotient := build.YMM()
	build.VMOVAPD(k.rounder, quotient)
	build.VFMADD231PD(k.constants.Offset(inverseAt+i*half), k.high[i], quotient)
	build.VSUBPD(k.rounder, quotient, quotient)
	build.VFNMADD231PD(k.constants.Offset(primeAt+i*half), quotient, k.high[i])
	build.VADDPD(k.high[i], k.low[i], k.low[i])
}

func (k *fma) reduce() {
	for i := range 2 {
		build.VSUBPD(k.highBase, k.high[i], k.high[i])
		k.join(i)
	}
}

func (k *fma) multiply(by operand.Mem) {
	for i := range 2 {
		y := build.YMM()
		build.VMOVAPD(by.Offset(i*half), y)
		build.VMULPD(y, k.low[i], k.high[i])
		build.VFMSUB213PD(k.high[i], y, k.low[i])
		k.join(i)
	}
}

func (k *fma) store(target operand.Mem) {
	for i := range 2 {
		build.VMOVAPD(k.low[i], target.Offset(i*half))
	}
}
