// Package sample describes a set of values.
package sample

import "math"

// Quantile interpolates in ascending values, as spreadsheets do. It is NaN without any.
func Quantile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	return At(sorted, p*float64(len(sorted)-1))
}

// At interpolates in ordered values, at a position from 0 to the last index.
func At(sorted []float64, position float64) float64 {
	i := int(position)
	return sorted[i] + (position-float64(i))*(sorted[min(i+1, len(sorted)-1)]-sorted[i])
}
