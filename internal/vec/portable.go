package vec

import (
	"math"
	"sync"
)

// What the generated Go kernels call.

func toBits(v float32) uint32      { return math.Float32bits(v) }
func fromBits(bits uint32) float32 { return math.Float32frombits(bits) }
func isNaN(v float32) bool         { return v != v }

func pick(holds bool, set, unset float32) float32 {
	if holds {
		return set
	}
	return unset
}

const spreadLength = 1024

var spreads = sync.Pool{New: func() any { return new([3][spreadLength]float32) }}

// applySpread runs a Go kernel, which needs its constants at full length.
func applySpread(run Kernel, dst []float32, operands [3][]float32) {
	spread := spreads.Get().(*[3][spreadLength]float32)
	defer spreads.Put(spread)
	for from := 0; from < len(dst); from += spreadLength {
		part, parts := dst[from:min(from+spreadLength, len(dst))], operands
		for k, operand := range operands {
			if len(operand) == 1 {
				parts[k] = spread[k][:len(part)]
				Fill(parts[k], operand[0])
			} else if operand != nil {
				parts[k] = operand[from:]
			}
		}
		run(part, parts[0], parts[1], parts[2])
	}
}
