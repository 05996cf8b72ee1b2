// Command gen writes the AVX2 kernels of package vec.
package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	unary("neg", func(a value) value { return xor(a, signBit()) })
	unary("abs", abs)
	unary("sqrt", sqrt)
	unary("floor", floor)
	unary("exp", exp)
	unary("log", log)
	unary("sin", func(a value) value { return sine(a, 0) })
	unary("cos", func(a value) value { return sine(a, 0.5) })
	unary("atan", atan)
	unary("not", func(a value) value { return truth(compare(a, equal, number(0)), a, a) })
	unary("isNaN", func(a value) value { return and(compare(a, unordered, a), number(1)) })
	unary("finite", func(a value) value { return or(a, compare(abs(a), equal, number(math.Inf(1)))) })

	binary("add", add)
	binary("sub", sub)
	binary("mul", mul)
	binary("div", div)
	binary("pow", pow)
	binary("min", func(a, b value) value { return or(minimum(a, b), compare(a, unordered, b)) })
	binary("max", func(a, b value) value { return or(maximum(a, b), compare(a, unordered, b)) })
	binary("less", comparison(less))
	binary("lessEqual", comparison(lessEqual))
	binary("equal", comparison(equal))
	binary("notEqual", comparison(notEqual))
	binary("and", func(a, b value) value { return truth(and(isTrue(a), isTrue(b)), a, b) })
	binary("or", func(a, b value) value { return truth(or(isTrue(a), isTrue(b)), a, b) })
	binary("without", func(a, b value) value { return or(a, compare(a, equal, b)) })
	binary("quantize", func(a, b value) value { return mul(round(div(a, b)), b) })

	loop("mulAdd", 3, func(v []value) value { return mulAdd(v[0], v[1], v[2]) })
	loop("select", 3, func(v []value) value {
		return or(blend(isTrue(v[0]), v[1], v[2]), compare(v[0], unordered, v[0]))
	})
	build.Generate()
}

func isTrue(a value) value { return compare(a, notEqual, number(0)) }

// truth turns a mask into 1 or 0, or NaN where a or b is. A lane of all ones is
// a NaN, so ORing a mask into a value blanks it.
func truth(mask, a, b value) value { return or(and(mask, number(1)), compare(a, unordered, b)) }

func comparison(p predicate) func(a, b value) value {
	return func(a, b value) value { return truth(compare(a, p, b), a, b) }
}

func unary(name string, f func(a value) value) {
	loop(name, 1, func(v []value) value { return f(v[0]) })
}

func binary(name string, f func(a, b value) value) {
	loop(name, 2, func(v []value) value { return f(v[0], v[1]) })
}

// loop emits a kernel that applies body to eight elements at a time. The byte
// offset into each operand is masked to zero if the operand is a constant.
func loop(name string, arity int, body func([]value) value) {
	build.TEXT(name+"AVX2", build.NOSPLIT, "func(dst, a, b, c []float32)")
	build.Pragma("noescape")
	dst := build.Load(build.Param("dst").Base(), build.GP64())
	end := build.Load(build.Param("dst").Len(), build.GP64())
	build.SHLQ(operand.U8(2), end)

	bases, masks := make([]reg.Register, arity), make([]reg.Register, arity)
	for i, param := range []string{"a", "b", "c"}[:arity] {
		bases[i] = build.Load(build.Param(param).Base(), build.GP64())
		masks[i] = build.Load(build.Param(param).Len(), build.GP64())
		build.CMPQ(masks[i], operand.U8(2))
		build.SBBQ(masks[i], masks[i])
		build.NOTQ(masks[i])
	}
	offset := build.GP64()
	build.XORQ(offset, offset)

	build.Label("loop")
	operands := make([]value, arity)
	for i := range operands {
		at := build.GP64()
		build.MOVQ(offset, at)
		build.ANDQ(masks[i], at)
		operands[i] = inRegister(operand.Mem{Base: bases[i], Index: at, Scale: 1})
	}
	build.VMOVUPS(body(operands), operand.Mem{Base: dst, Index: offset, Scale: 1})
	build.ADDQ(operand.U8(32), offset)
	build.CMPQ(offset, end)
	build.JB(operand.LabelRef("loop"))
	build.VZEROUPPER()
	build.RET()
}
