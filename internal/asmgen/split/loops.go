package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func label(name string, part int) operand.LabelRef {
	text := fmt.Sprint(name, part)
	build.Label(text)
	return operand.LabelRef(text)
}

func add(k arithmetic) {
	function("add"+k.name(), "func(sum, a *uint64, length int)")
	sum, a, left := parameter("sum"), parameter("a"), parameter("length")
	loop := label("coefficient", 0)
	for part := range k.parts() {
		offset := part * vectorBytes / k.parts()
		x := k.load(at(a).Offset(offset))
		build.VPADDQ(at(sum).Offset(offset), x, x)
		k.store(x, at(sum).Offset(offset))
	}
	build.ADDQ(operand.U8(vectorBytes), sum)
	build.ADDQ(operand.U8(vectorBytes), a)
	build.DECQ(left)
	build.JNZ(loop)
	finish()
}

func convolve(k arithmetic) {
	function("convolve"+k.name(), "func(field, sum, a *uint64, lengthA int, b *uint64, lengthB int)")
	for part := range k.parts() {
		offset := part * vectorBytes / k.parts()
		k.begin(at(parameter("field")).Offset(offset))
		sum, a, b, lastA, lastB := parameter("sum"), parameter("a"), parameter("b"), bytesOf("lengthA"), bytesOf("lengthB")
		build.SUBQ(operand.U8(vectorBytes), lastA)
		build.SUBQ(operand.U8(vectorBytes), lastB)
		end, out := clone(lastA), build.GP64()
		build.ADDQ(lastB, end)
		build.XORQ(out, out)

		outer := label("coefficient", part)
		build.Comment("i falls from min(out, lastA), and j = out-i rises to min(out, lastB).")
		i, j, lastJ := clone(out), clone(out), clone(out)
		build.CMPQ(i, lastA)
		build.CMOVQGT(lastA, i)
		build.SUBQ(i, j)
		build.CMPQ(lastJ, lastB)
		build.CMOVQGT(lastB, lastJ)
		addProduct, total := k.dot()
		inner := label("product", part)
		addProduct(k.load(indexed(a, i).Offset(offset)), k.load(indexed(b, j).Offset(offset)))
		build.SUBQ(operand.U8(vectorBytes), i)
		build.ADDQ(operand.U8(vectorBytes), j)
		build.CMPQ(j, lastJ)
		build.JLE(inner)

		x := k.settle(total())
		build.VPADDQ(indexed(sum, out).Offset(offset), x, x)
		k.store(x, indexed(sum, out).Offset(offset))
		build.ADDQ(operand.U8(vectorBytes), out)
		build.CMPQ(out, end)
		build.JLE(outer)
	}
	finish()
}

func integrate(k arithmetic) {
	function("integrate"+k.name(), "func(field, c *uint64, length int, factorials, inverses *uint64, size int)")
	for part := range k.parts() {
		offset := part * vectorBytes / k.parts()
		k.begin(at(parameter("field")).Offset(offset))
		c, factorials, inverses, j, others := parameter("c"), parameter("factorials"), parameter("inverses"), bytesOf("length"), bytesOf("size")
		build.SUBQ(j, others)
		build.SUBQ(operand.U8(vectorBytes), j)
		orders := k.zero()

		loop := label("coefficient", part)
		ways := k.multiply(k.load(indexed(factorials, j).Offset(offset)), k.load(indexed(factorials, others).Offset(offset)))
		share := k.multiply(k.load(indexed(inverses, j).Offset(offset)), k.load(indexed(inverses, others).Offset(offset+vectorBytes)))
		build.VPADDQ(k.multiply(k.settle(k.load(indexed(c, j).Offset(offset))), k.settle(ways)), orders, orders)
		k.store(k.settle(k.multiply(k.settle(orders), k.settle(share))), indexed(c, j).Offset(offset))
		build.ADDQ(operand.U8(vectorBytes), others)
		build.SUBQ(operand.U8(vectorBytes), j)
		build.JGE(loop)
	}
	finish()
}

// prefetch skips the words with the top bit set. The others index records of 16
// bytes, which end in a length and an offset.
func prefetch() {
	const lengthAt, offsetAt, recordShift, mostVectors = 8, 12, 4, 16
	function("prefetchNodes", "func(code *uint32, words int, polynomials *int32, values *uint64)")
	code, words, polynomials, values := parameter("code"), parameter("words"), parameter("polynomials"), parameter("values")
	node, length, address, most := build.GP64(), build.GP64(), build.GP64(), build.GP64()
	build.MOVQ(operand.U32(mostVectors), most)
	loop := label("word", 0)
	build.MOVL(at(code), node.As32())
	build.TESTL(node.As32(), node.As32())
	build.JS(operand.LabelRef("next"))
	build.SHLQ(operand.U8(recordShift), node)
	build.MOVL(indexed(polynomials, node).Offset(lengthAt), length.As32())
	build.MOVL(indexed(polynomials, node).Offset(offsetAt), address.As32())
	build.CMPQ(length, most)
	build.CMOVQGT(most, length)
	build.SHLQ(operand.U8(vectorShift), address)
	inner := label("coefficient", 0)
	build.PREFETCHT0(indexed(values, address))
	build.ADDQ(operand.U8(vectorBytes), address)
	build.DECQ(length)
	build.JNZ(inner)
	build.Label("next")
	build.ADDQ(operand.U8(4), code)
	build.DECQ(words)
	build.JNZ(loop)
	build.RET()
}
