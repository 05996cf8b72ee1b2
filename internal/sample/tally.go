package sample

import "math"

// Mean is that of the values that are not NaN.
func Mean(values []float64) float64 {
	var sum, n float64
	for _, v := range values {
		if !math.IsNaN(v) {
			sum, n = sum+v, n+1
		}
	}
	return sum / n
}

// Count is 1 if something holds, to tally with.
func Count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
