package vec

import (
	"os"
	"sync"
)

// lanes is the number of float32 in an AVX2 register.
const lanes = 8

// A kernel computes dst from the operands that its Op takes. Assembly kernels
// need len(dst) to be a positive multiple of lanes.
type kernel func(dst, a, b, c []float32)

// accelerated is nil where the portable kernels are in use.
var accelerated = func() *[opCount]kernel {
	if os.Getenv("ETMAP_PORTABLE") != "" {
		return nil
	}
	return assemblyKernels()
}()

// Path names the kernels in use: "avx2" or "portable". Setting the environment
// variable ETMAP_PORTABLE forces the second.
func Path() string {
	if accelerated == nil {
		return "portable"
	}
	return "avx2"
}

// Const returns an operand that has the value v at every element.
func Const(v float32) []float32 {
	operand := make([]float32, lanes)
	Fill(operand, v)
	return operand[:1]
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
func (op Op) Apply(dst, a, b, c []float32) {
	if accelerated == nil {
		portable[op](dst, a, b, c)
		return
	}
	applyInLanes(accelerated[op], op.Arity(), dst, a, b, c)
}

// applyInLanes runs an assembly kernel on any length. The last few elements go
// through the same kernel, padded, so that they round as the others do.
func applyInLanes(run kernel, arity int, dst, a, b, c []float32) {
	whole := len(dst) &^ (lanes - 1)
	if whole > 0 {
		checkLength(a, whole)
		if arity > 1 {
			checkLength(b, whole)
		}
		if arity > 2 {
			checkLength(c, whole)
		}
		run(dst[:whole], a, b, c)
	}
	if whole == len(dst) {
		return
	}
	tail := tails.Get().(*[4][lanes]float32)
	operands := [...][]float32{a, b, c}
	for k, operand := range operands[:arity] {
		for i := whole; i < len(dst); i++ {
			tail[k+1][i-whole] = operand[i&indexMask(operand)]
		}
	}
	run(tail[0][:], tail[1][:], tail[2][:], tail[3][:])
	copy(dst[whole:], tail[0][:])
	tails.Put(tail)
}

// tails are pooled, since what is passed to a kernel escapes to the heap.
var tails = sync.Pool{New: func() any { return new([4][lanes]float32) }}

// checkLength panics where assembly would read past the operand.
func checkLength(operand []float32, n int) {
	if len(operand) < n && (len(operand) != 1 || cap(operand) < lanes) {
		panic("vec: operand is shorter than the destination")
	}
}

// indexMask, ANDed with an index, keeps a constant operand at its one element.
func indexMask(operand []float32) int {
	if len(operand) == 1 {
		return 0
	}
	return -1
}
