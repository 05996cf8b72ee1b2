package main

import (
	"math"
	"slices"
)

// A kernel is a formula for one element, which a target turns into a loop.
type kernel struct {
	name   string
	params []*param // the first one's length is the loop's
	steps  []step
}

type paramKind int

const (
	floats  paramKind = iota
	operand           // floats, or one that serves for every element
	octets
	table // floats that are read at any index
	scalar
)

type param struct {
	name         string
	kind         paramKind
	read, stored value // none if it is not read, or not written
}

func (p *param) goType() string {
	switch p.kind {
	case octets:
		return "[]uint8"
	case scalar:
		return "float32"
	default:
		return "[]float32"
	}
}

// advances reports whether the loop walks along p.
func (p *param) advances() bool { return p.kind != scalar && (p.read != none || p.stored != none) }

// A value is the result of a step: a float32, or an int32 in its bits. A mask is a truth.
type (
	value int
	mask  value
)

const none value = -1

// A step is one instruction. Its op is a key in each target's table of instructions.
type step struct {
	op        string
	args      []value
	immediate uint32
	param     *param
	isMask    bool
}

// invariant reports whether a step has the same value at every element.
func (s step) invariant() bool { return s.op == "constant" || s.op == "scalar" }

// current is the kernel that the functions below add to, so that kernels read as formulas.
var current *kernel

func emit(s step) value {
	known := slices.IndexFunc(current.steps, func(t step) bool {
		return t.op == s.op && t.immediate == s.immediate && t.param == s.param && slices.Equal(t.args, s.args)
	})
	if known >= 0 {
		return value(known)
	}
	current.steps = append(current.steps, s)
	return value(len(current.steps) - 1)
}

func declare(name string, kind paramKind) *param {
	p := &param{name: name, kind: kind, read: none, stored: none}
	current.params = append(current.params, p)
	return p
}

// load gives p's element. A byte comes as an int32.
func (p *param) load() value {
	if p.kind == scalar {
		return emit(step{op: "scalar", param: p})
	}
	p.read = emit(step{op: "load", param: p})
	return p.read
}

// store sets p's element. A byte must be an int32 from 0 to 255.
func (p *param) store(v value) { p.stored = v }

// at reads a table at an int32 index, which must be inside it.
func (p *param) at(index value) value {
	return emit(step{op: "gather", args: []value{index}, param: p})
}

func input(name string) value     { return declare(name, floats).load() }
func parameter(name string) value { return declare(name, scalar).load() }

func do(op string, args ...value) value { return emit(step{op: op, args: args}) }

func bits(pattern uint32) value { return emit(step{op: "constant", immediate: pattern}) }
func number(v float64) value    { return bits(math.Float32bits(float32(v))) }
func signBit() value            { return bits(1 << 31) }
func infinity() value           { return number(math.Inf(1)) }
func notANumber() value         { return bits(0x7fc00000) }

func add(a, b value) value { return do("add", a, b) }
func sub(a, b value) value { return do("sub", a, b) }
func mul(a, b value) value { return do("mul", a, b) }
func div(a, b value) value { return do("div", a, b) }
func sqrt(a value) value   { return do("sqrt", a) }
func round(a value) value  { return do("round", a) }
func floor(a value) value  { return do("floor", a) }
func abs(a value) value    { return and(a, bits(1<<31-1)) }

// mulAdd is a*b + c. Only exactMulAdd promises not to round the product.
func mulAdd(a, b, c value) value      { return do("mulAdd", a, b, c) }
func exactMulAdd(a, b, c value) value { return do("exactMulAdd", a, b, c) }

// atMost and atLeast keep a NaN x. Targets differ on a NaN limit.
func atMost(limit, x value) value  { return do("min", limit, x) }
func atLeast(limit, x value) value { return do("max", limit, x) }

func and(a, b value) value    { return do("and", a, b) }
func xor(a, b value) value    { return do("xor", a, b) }
func addInt(a, b value) value { return do("addInt", a, b) }
func subInt(a, b value) value { return do("subInt", a, b) }
func toFloat(a value) value   { return do("toFloat", a) }

// toInt truncates. Targets differ on what an int32 cannot hold.
func toInt(a value) value { return do("toInt", a) }

func shiftLeft(a value, n uint32) value {
	return emit(step{op: "shiftLeft", args: []value{a}, immediate: n})
}

// shiftRight keeps the sign.
func shiftRight(a value, n uint32) value {
	return emit(step{op: "shiftRight", args: []value{a}, immediate: n})
}

func test(op string, a, b value) mask {
	return mask(emit(step{op: op, args: []value{a, b}, isMask: true}))
}

func equal(a, b value) mask     { return test("equal", a, b) }
func less(a, b value) mask      { return test("less", a, b) }
func lessEqual(a, b value) mask { return test("lessEqual", a, b) }
func notEqual(a, b value) mask  { return test("notEqual", a, b) } // true for NaN
func notLess(a, b value) mask   { return test("notLess", a, b) }  // true for NaN
func eitherNaN(a, b value) mask { return test("eitherNaN", a, b) }
func both(a, b mask) mask       { return test("both", value(a), value(b)) }
func either(a, b mask) mask     { return test("either", value(a), value(b)) }

func blend(m mask, set, unset value) value { return do("blend", value(m), set, unset) }

// keep is v where m holds, and 0 elsewhere.
func keep(m mask, v value) value { return do("keep", value(m), v) }

// blank is NaN where m holds, and v elsewhere.
func blank(m mask, v value) value { return do("blank", value(m), v) }

// polynomial evaluates coefficients, lowest power first, by Horner's rule.
func polynomial(x value, coefficients []float64) value {
	last := len(coefficients) - 1
	result := number(coefficients[last])
	for i := last - 1; i >= 0; i-- {
		result = mulAdd(result, x, number(coefficients[i]))
	}
	return result
}
