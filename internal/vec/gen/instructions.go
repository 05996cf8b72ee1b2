package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// A value is eight lanes, in a register or in memory. The functions here emit
// one instruction each and return its result, so kernels read as formulas.
type value = operand.Op

// A predicate is an immediate of VCMPPS.
type predicate uint8

const (
	equal     predicate = 0x00
	unordered predicate = 0x03
	notEqual  predicate = 0x04 // true for NaN
	less      predicate = 0x11
	lessEqual predicate = 0x12
	notLess   predicate = 0x15 // true for NaN
	greater   predicate = 0x1e
)

var constants = map[uint32]operand.Mem{}

func bits(pattern uint32) value {
	if _, ok := constants[pattern]; !ok {
		constants[pattern] = build.GLOBL(fmt.Sprintf("x%08x", pattern), build.RODATA|build.NOPTR)
		for i := range 4 {
			build.DATA(8*i, operand.U64(uint64(pattern)<<32|uint64(pattern)))
		}
	}
	return constants[pattern]
}

func number(v float64) value { return bits(math.Float32bits(float32(v))) }
func signBit() value         { return bits(1 << 31) }

func copyOf(a value) value {
	result := build.YMM()
	build.VMOVUPS(a, result)
	return result
}

func inRegister(a value) value {
	if operand.IsRegister(a) {
		return a
	}
	return copyOf(a)
}

func emit(instruction func(...operand.Op), operands ...value) value {
	result := build.YMM()
	instruction(append(operands, result)...)
	return result
}

func add(a, b value) value     { return emit(build.VADDPS, b, inRegister(a)) }
func sub(a, b value) value     { return emit(build.VSUBPS, b, inRegister(a)) }
func mul(a, b value) value     { return emit(build.VMULPS, b, inRegister(a)) }
func div(a, b value) value     { return emit(build.VDIVPS, b, inRegister(a)) }
func and(a, b value) value     { return emit(build.VANDPS, b, inRegister(a)) }
func or(a, b value) value      { return emit(build.VORPS, b, inRegister(a)) }
func xor(a, b value) value     { return emit(build.VXORPS, b, inRegister(a)) }
func minimum(a, b value) value { return emit(build.VMINPS, b, inRegister(a)) } // b if either is NaN
func maximum(a, b value) value { return emit(build.VMAXPS, b, inRegister(a)) } // b if either is NaN
func sqrt(a value) value       { return emit(build.VSQRTPS, a) }
func abs(a value) value        { return and(a, bits(1<<31-1)) }

func toInt(a value) value               { return emit(build.VCVTPS2DQ, a) }
func toFloat(a value) value             { return emit(build.VCVTDQ2PS, a) }
func addInt(a, b value) value           { return emit(build.VPADDD, b, a) }
func subInt(a, b value) value           { return emit(build.VPSUBD, b, a) }
func shiftLeft(a value, n uint8) value  { return emit(build.VPSLLD, operand.U8(n), a) }
func shiftRight(a value, n uint8) value { return emit(build.VPSRAD, operand.U8(n), a) }

func round(a value) value { return roundMode(a, 8) }
func floor(a value) value { return roundMode(a, 9) }

func roundMode(a value, mode operand.U8) value {
	result := build.YMM()
	build.VROUNDPS(mode, a, result)
	return result
}

func compare(a value, p predicate, b value) value {
	return emit(build.VCMPPS, operand.U8(p), b, inRegister(a))
}

func blend(mask, set, unset value) value {
	result := build.YMM()
	build.VBLENDVPS(mask, set, inRegister(unset), result)
	return result
}

// mulAdd is a*b + c, rounded once.
func mulAdd(a, b, c value) value {
	result := copyOf(a)
	build.VFMADD213PS(c, inRegister(b), result)
	return result
}

// polynomial evaluates coefficients, lowest power first, by Horner's rule.
func polynomial(x value, coefficients []float64) value {
	last := len(coefficients) - 1
	result := copyOf(number(coefficients[last]))
	for i := last - 1; i >= 0; i-- {
		build.VFMADD213PS(number(coefficients[i]), x, result)
	}
	return result
}
