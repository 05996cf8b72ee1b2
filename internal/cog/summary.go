package cog

import "math"

// Summary describes the valid pixels of a tile or an image.
type Summary struct {
	Count      int
	Min, Max   float32
	Sum, SumSq float64
}

// Summarize skips NaN. The sums are of differences from origin.
func Summarize(pixels []float32, origin float64) Summary {
	count, sum, sumSq := 0, 0.0, 0.0
	least, most := math.Inf(1), math.Inf(-1)
	for _, pixel := range pixels {
		v := float64(pixel)
		if !(v >= least && v <= most) {
			if v != v {
				continue
			}
			least, most = min(least, v), max(most, v)
		}
		v -= origin
		count, sum, sumSq = count+1, sum+v, sumSq+v*v
	}
	return Summary{Count: count, Min: float32(least), Max: float32(most), Sum: sum, SumSq: sumSq}
}

// Plus describes the pixels of both.
func (s Summary) Plus(t Summary) Summary {
	switch {
	case s.Count == 0:
		return t
	case t.Count == 0:
		return s
	}
	return Summary{
		Count: s.Count + t.Count,
		Min:   min(s.Min, t.Min),
		Max:   max(s.Max, t.Max),
		Sum:   s.Sum + t.Sum,
		SumSq: s.SumSq + t.SumSq,
	}
}

// Mean is NaN without pixels.
func (s Summary) Mean() float64 { return s.Sum / float64(s.Count) }

// Deviation is the population standard deviation.
func (s Summary) Deviation() float64 {
	return math.Sqrt(max(0, s.SumSq/float64(s.Count)-s.Mean()*s.Mean()))
}
