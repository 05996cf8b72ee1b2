package gapfill

import (
	"math"

	"github.com/etmap/etmap/internal/vec"
)

// Point fills one pixel's consecutive days, from mm of grass reference ET, of rain,
// and of ET on the days with a view. NaN is a gap, and a day without weather has no ET.
func Point(reference, rain, views []float64) (et []float64, observed []bool) {
	known := func(day int) bool { return !math.IsNaN(reference[day] + rain[day]) }
	s := Source{Pixels: 1}
	s.Weather = func() func(int) ([]float32, []float32) {
		return func(day int) ([]float32, []float32) {
			if !known(day) {
				return vec.Const(0), vec.Const(0)
			}
			return vec.Const(float32(reference[day])), vec.Const(float32(rain[day]))
		}
	}
	for day, v := range views {
		if known(day) && reference[day] > 0 && !math.IsNaN(v) {
			s.Days = append(s.Days, day)
		}
	}
	s.View = func(i int, fraction []float32) { fraction[0] = float32(views[s.Days[i]] / reference[s.Days[i]]) }
	one := func() []float32 { return vec.Const(0) }
	f, sum, seen := New(s, one), one(), one()
	for day := range views {
		f.Sum(day, day+1, sum, seen)
		if !known(day) {
			sum[0] = float32(math.NaN())
		}
		et, observed = append(et, float64(sum[0])), append(observed, seen[0] > 0)
	}
	return et, observed
}
