// Package water computes effective rain, crop demand, the soil water balance
// and aridity. Depths are in mm a month.
package water

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/sample"
	"github.com/etmap/etmap/internal/suggest"
)

// Month is what the methods of effective rain may need. What is not known is NaN.
type Month struct {
	Rain        float64
	Temperature float64 // °C
	ET          float64 // the crop's; or for pan and serruto, ETo by that method
	// YearRain and YearET are the totals of its year, for renfro.
	YearRain, YearET float64
}

// RainOptions choose among variants.
type RainOptions struct {
	Estimate   string  // of usbr: low, middle or high; "" means middle
	Depth      float64 // of a net irrigation, mm, for scs; 0 means 75
	Fraction   float64 // for fixed; 0 means 0.8
	Irrigation float64 // the mean application, mm, for renfro
}

// Check fails on values out of range.
func (o RainOptions) Check() error {
	if !slices.Contains([]string{"", "low", "middle", "high"}, o.Estimate) {
		return lang.Errorf("--usbr is low, middle or high, not %q", o.Estimate)
	}
	if !(o.Fraction >= 0 && o.Fraction <= 1 && o.Depth >= 0 && o.Irrigation >= 0) {
		return errors.New("--fraction must be from 0 to 1, and --depth and --irrigation cannot be negative")
	}
	return nil
}

// RainMethod is one way to find the rain that a crop can use.
type RainMethod struct {
	Name     string
	Equation string
	// Mappable says that it needs no more than a month's rain and the crop's ET.
	Mappable bool
	formula  func(Month, RainOptions) float64
}

// Apply is the effective rain, which is from 0 to the rain, or NaN if an input is.
func (r RainMethod) Apply(m Month, options RainOptions) float64 {
	return max(0, min(r.formula(m, options), m.Rain))
}

// RainMethods lists the methods.
func RainMethods() []RainMethod { return slices.Clone(rainMethods) }

// LookupRain finds a method by name.
func LookupRain(name string) (RainMethod, error) {
	var names []string
	for _, m := range rainMethods {
		names = append(names, m.Name)
		if m.Name == name {
			return m, nil
		}
	}
	return RainMethod{}, lang.Errorf("no method of effective rain is named %q%s: use %s", name, suggest.Hint(name, names), strings.Join(names, ", "))
}

var rainMethods = []RainMethod{
	{"usbr", "Σ 25.4 mm × (90–100, 85–95, 75–90, 50–80, 30–60, 10–40, 0–10 %)", true, usbr},
	{"wprs", "Σ (5, 30, 55, 80, 105, 130, 155 mm, …) × (0, 95, 90, 82, 65, 45, 25, 5 %)", true, func(m Month, _ RainOptions) float64 {
		return sliced(m.Rain, []float64{5, 30, 55, 80, 105, 130, 155}, []float64{0, 95, 90, 82, 65, 45, 25, 5})
	}},
	{"scs", "min(f (1.25 P^0.824 − 2.93) 10^(0.000955 ETc), ETc)", true, func(m Month, o RainOptions) float64 {
		f := interpolate([]float64{10, 25, 50, 75, 100, 175}, []float64{0.62, 0.77, 0.93, 1, 1.02, 1.07}, cmp.Or(o.Depth, 75))
		return min(f*(1.25*math.Pow(m.Rain, 0.824)-2.93)*math.Pow(10, 0.000955*m.ET), m.ET)
	}},
	{"usda", "P (125 − 0.2 P)/125, P ≤ 250; 125 + 0.1 P, P > 250", true, func(m Month, _ RainOptions) float64 {
		if m.Rain > 250 {
			return 125 + 0.1*m.Rain
		}
		return m.Rain * (125 - 0.2*m.Rain) / 125
	}},
	{"dependable", "0.6 P − 10, P ≤ 70; 0.8 P − 24, P > 70", true, func(m Month, _ RainOptions) float64 { return max(0.6*m.Rain-10, 0.8*m.Rain-24) }},
	{"fixed", "fraction × P", true, func(m Month, o RainOptions) float64 { return cmp.Or(o.Fraction, 0.8) * m.Rain }},
	{"pan", "min(P, ETo[pan])", false, func(m Month, _ RainOptions) float64 { return m.ET }},
	{"serruto", "min(P, ETo[serruto])", false, func(m Month, _ RainOptions) float64 { return m.ET }},
	{"setzer", "P / 1.07^T", false, func(m Month, _ RainOptions) float64 { return m.Rain / math.Pow(1.07, m.Temperature) }},
	{"renfro", "P (E(ΣETc/ΣP) + irrigation/ΣP)", false, renfro},
}

func usbr(m Month, o RainOptions) float64 {
	ends := []float64{25.4, 50.8, 76.2, 101.6, 127, 152.4}
	low, high := sliced(m.Rain, ends, []float64{90, 85, 75, 50, 30, 10, 0}), sliced(m.Rain, ends, []float64{100, 95, 90, 80, 60, 40, 10})
	switch o.Estimate {
	case "low":
		return low
	case "high":
		return high
	}
	return (low + high) / 2
}

// sliced counts each slice of the rain at its percentage. The last has no end.
func sliced(rain float64, ends, percentages []float64) (effective float64) {
	from := 0.0
	for i, to := range append(ends, math.Inf(1)) {
		effective += max(0, min(rain, to)-from) * percentages[i] / 100
		from = to
	}
	return effective
}

// renfro shares the year's effective rain among its months by their rain.
func renfro(m Month, o RainOptions) float64 {
	if m.YearRain == 0 {
		return 0
	}
	e := interpolate([]float64{0, 0.2, 0.6, 1, 1.4, 2, 3, 4, 6, 9}, []float64{0, 0.10, 0.27, 0.41, 0.52, 0.65, 0.80, 0.88, 0.96, 0.99}, m.YearET/m.YearRain)
	return m.Rain * (e + o.Irrigation/m.YearRain)
}

// interpolate is linear between points, and level beyond them.
func interpolate(xs, ys []float64, x float64) float64 {
	i, _ := slices.BinarySearch(xs, x)
	i = max(1, min(i, len(xs)-1))
	return ys[i-1] + (ys[i]-ys[i-1])*max(0, min((x-xs[i-1])/(xs[i]-xs[i-1]), 1))
}

// Exceeded is the value reached or passed with a probability from 0 to 1, by
// Weibull's plotting position m/(N + 1). It is NaN if the values are too few to say.
func Exceeded(values []float64, probability float64) float64 {
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(values)), math.IsNaN)
	slices.Reverse(sorted)
	rank := probability*float64(len(sorted)+1) - 1
	if !(rank > -1e-9 && rank < float64(len(sorted)-1)+1e-9) || len(sorted) == 0 {
		return math.NaN()
	}
	return sample.At(sorted, rank)
}
