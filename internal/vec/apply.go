package vec

import (
	"bytes"
	"iter"
	"os"
	"unsafe"
)

//go:generate go run ./gen

// lanes is the number of float32 in the widest register.
const lanes = 16

// A Kernel computes dst from the operands that its Op takes.
type Kernel func(dst, a, b, c []float32)

var active = func() *kernelSet {
	if sets := assemblySets(); len(sets) > 0 && os.Getenv("ETMAP_PORTABLE") == "" {
		return sets[0]
	}
	return portable
}()

// Path names the kernels in use: "avx512", "avx2", "neon" or "portable". Setting
// the environment variable ETMAP_PORTABLE forces the last.
func Path() string { return active.name }

// Const returns an operand that has the value v at every element.
func Const(v float32) []float32 {
	operand := make([]float32, lanes)
	Set(operand, v)
	return operand[:1]
}

// Set gives another value to an operand that [Const] made.
func Set(operand []float32, v float32) {
	operand = operand[:lanes]
	for i := range operand {
		operand[i] = v
	}
}

// Repeated is [Const] for up to n elements, in the form that [Op.Kernel] needs.
func Repeated(v float32, n int) []float32 {
	if active != portable {
		return Const(v)
	}
	operand := make([]float32, n)
	Fill(operand, v)
	return operand
}

// Fill sets every element of dst to v.
func Fill(dst []float32, v float32) {
	if len(dst) == 0 {
		return
	}
	dst[0] = v
	for done := 1; done < len(dst); done *= 2 {
		copy(dst[done:], dst[:done])
	}
}

// Apply sets each element of dst to op of the operands' elements. An operand is
// at least as long as dst, or made by Const, or nil if op does not take it. It
// may be dst itself, but must not otherwise overlap it.
func (op Op) Apply(dst, a, b, c []float32) { active.apply(op, dst, a, b, c) }

// Kernel is [Op.Apply] without its checks: an operand that is too short is read past its end.
func (op Op) Kernel() Kernel { return active.ops[op] }

func (s *kernelSet) apply(op Op, dst, a, b, c []float32) {
	var operands [3][]float32
	constants := false
	for k := range op.Arity() {
		operands[k] = [...][]float32{a, b, c}[k]
		if len(operands[k]) >= len(dst) {
			continue
		}
		if len(operands[k]) != 1 || cap(operands[k]) < lanes {
			panic(tooShort)
		}
		constants = true
	}
	if constants && s == portable {
		applySpread(s.ops[op], dst, operands)
		return
	}
	s.ops[op](dst, a, b, c)
}

const tooShort = "vec: operand is shorter than the destination"

// NaNs yields the index of each NaN in values, quickly where they are few. It
// overwrites scratch, which is as long and may be values itself.
func NaNs(values, scratch []float32) iter.Seq[int] {
	return func(yield func(int) bool) {
		IsNaN.Apply(scratch[:len(values)], values, nil, nil)
		marks := Bytes(scratch[:len(values)])
		for i := 0; i < len(values); i++ {
			if scratch[i] == 0 {
				skipped := bytes.IndexByte(marks[4*i:], 0x3f) // a byte of 1.0
				if skipped < 0 {
					return
				}
				i += skipped / 4
			}
			if !yield(i) {
				return
			}
		}
	}
}

// Bytes is the memory of values.
func Bytes(values []float32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), 4*len(values))
}
