// Package vec applies arithmetic to slices of float32: with AVX-512, AVX2 or
// NEON where the processor has one, which all round alike, and in plain Go elsewhere.
//
// NaN is nodata. Any NaN operand gives NaN, except in IsNaN, in a limit, and in
// the branch that Select does not take. Truth is 1, falsehood 0, and any other
// number is true. An element's result never depends on its position in the slice.
package vec

import "math"

// Op is an operation on up to three operands a, b and c.
type Op uint8

// The operations, in order of their number of operands.
const (
	Neg Op = iota
	Abs
	Sqrt
	Floor
	Exp
	Log
	Sin
	Cos
	Atan
	Not
	IsNaN
	Finite // a, with infinities turned to NaN

	Add
	Sub
	Mul
	Div
	Pow
	Min
	Max
	Less
	LessEqual
	Equal
	NotEqual
	And
	Or
	Without  // a, or NaN where a equals b; a NaN b removes nothing
	Quantize // a rounded to a multiple of b, ties to even

	MulAdd // a*b + c
	Select // b where a is true, else c
	Within // a, or NaN where it is under b or over c

	opCount
)

// MaxAngle is the largest magnitude, in radians, that has a sine and a cosine.
// Beyond it neighbouring float32 values are several degrees apart.
const MaxAngle = 1e6

// Arity is the number of operands that op takes.
func (op Op) Arity() int {
	switch {
	case op < Add:
		return 1
	case op < MulAdd:
		return 2
	}
	return 3
}

// Eval is op on one element in float64. It defines what the kernels approximate.
func (op Op) Eval(a, b, c float64) float64 { return scalar[op](a, b, c) }

var scalar = [opCount]func(a, b, c float64) float64{
	Neg:       func(a, _, _ float64) float64 { return -a },
	Abs:       func(a, _, _ float64) float64 { return math.Abs(a) },
	Sqrt:      func(a, _, _ float64) float64 { return math.Sqrt(a) },
	Floor:     func(a, _, _ float64) float64 { return math.Floor(a) },
	Exp:       func(a, _, _ float64) float64 { return math.Exp(a) },
	Log:       func(a, _, _ float64) float64 { return math.Log(a) },
	Sin:       func(a, _, _ float64) float64 { return math.Sin(angle(a)) },
	Cos:       func(a, _, _ float64) float64 { return math.Cos(angle(a)) },
	Atan:      func(a, _, _ float64) float64 { return math.Atan(a) },
	Not:       func(a, _, _ float64) float64 { return truth(a == 0, a, a) },
	IsNaN:     func(a, _, _ float64) float64 { return truth(math.IsNaN(a), 0.0, 0.0) },
	Finite:    func(a, _, _ float64) float64 { return without(a, math.IsInf(a, 0)) },
	Add:       func(a, b, _ float64) float64 { return a + b },
	Sub:       func(a, b, _ float64) float64 { return a - b },
	Mul:       func(a, b, _ float64) float64 { return a * b },
	Div:       func(a, b, _ float64) float64 { return a / b },
	Pow:       func(a, b, _ float64) float64 { return pow(a, b) },
	Min:       func(a, b, _ float64) float64 { return min(a, b) },
	Max:       func(a, b, _ float64) float64 { return max(a, b) },
	Less:      func(a, b, _ float64) float64 { return truth(a < b, a, b) },
	LessEqual: func(a, b, _ float64) float64 { return truth(a <= b, a, b) },
	Equal:     func(a, b, _ float64) float64 { return truth(a == b, a, b) },
	NotEqual:  func(a, b, _ float64) float64 { return truth(a != b, a, b) },
	And:       func(a, b, _ float64) float64 { return truth(a != 0 && b != 0, a, b) },
	Or:        func(a, b, _ float64) float64 { return truth(a != 0 || b != 0, a, b) },
	Without:   func(a, b, _ float64) float64 { return without(a, a == b) },
	Quantize:  func(a, b, _ float64) float64 { return math.RoundToEven(a/b) * b },
	MulAdd:    func(a, b, c float64) float64 { return a*b + c },
	Select:    choose,
	Within:    func(a, b, c float64) float64 { return without(a, a < b || a > c) },
}

func angle(a float64) float64 { return without(a, math.Abs(a) > MaxAngle) }

// pow differs from math.Pow in having no value for infinite operands, and none
// for NaN^0 or 1^NaN.
func pow(a, b float64) float64 {
	if !(math.Abs(a) <= math.MaxFloat64 && math.Abs(b) <= math.MaxFloat64) {
		return math.NaN()
	}
	if a == 0 {
		a = 0 // drop the sign of -0
	}
	return math.Pow(a, b)
}

func without(a float64, drop bool) float64 {
	if drop {
		return math.NaN()
	}
	return a
}

func truth(holds bool, a, b float64) float64 {
	switch {
	case a != a:
		return a
	case b != b:
		return b
	case holds:
		return 1
	}
	return 0
}

func choose(a, b, c float64) float64 {
	switch {
	case a != a:
		return a
	case a != 0:
		return b
	}
	return c
}
