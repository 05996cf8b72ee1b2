package refet

import (
	"cmp"
	"math"
)

// Pan describes an evaporation pan. The zero Pan is a Class A in 100 m of green
// cover, with its coefficient from FAO-56's table 5.
type Pan struct {
	Kp         float64 // a constant coefficient, if not 0
	Fetch      float64 // m of cover upwind; 0 means 100
	Dry        bool    // the cover is fallow
	Regression bool    // use FAO-56's table 7
	Colorado   bool    // a sunken pan, which implies Regression
}

// kpTable is in hundredths: by cover, wind class, fetch (1, 10, 100, 1000 m) and humidity class.
var kpTable = [2][4][4][3]int{
	{
		{{55, 65, 75}, {65, 75, 85}, {70, 80, 85}, {75, 85, 85}},
		{{50, 60, 65}, {60, 70, 75}, {65, 75, 80}, {70, 80, 80}},
		{{45, 50, 60}, {55, 60, 65}, {60, 65, 70}, {65, 70, 75}},
		{{40, 45, 50}, {45, 55, 60}, {50, 60, 65}, {55, 60, 65}},
	}, {
		{{70, 80, 85}, {60, 70, 80}, {55, 65, 75}, {50, 60, 70}},
		{{65, 75, 80}, {55, 65, 70}, {50, 60, 65}, {45, 55, 60}},
		{{60, 65, 70}, {50, 55, 65}, {45, 50, 60}, {40, 45, 55}},
		{{50, 60, 65}, {45, 50, 55}, {40, 45, 50}, {35, 40, 45}},
	},
}

// Coefficient is Kp at a wind speed at 2 m and a mean humidity. The table uses
// the fetch nearest in ratio, and puts 2 m/s in its second class. The
// regressions hold their arguments within the ranges that they were fitted on.
func (p Pan) Coefficient(wind, rh float64) float64 {
	fetch := max(1, min(cmp.Or(p.Fetch, 100), 1000))
	switch {
	case p.Kp != 0:
		return p.Kp
	case math.IsNaN(wind + rh):
		return math.NaN()
	case p.Regression || p.Colorado:
		return p.regression(max(1, min(wind, 8)), max(30, min(rh, 84)), fetch)
	}
	class := count(p.Dry)
	return float64(kpTable[class][count(wind >= 2, wind >= 5, wind > 8)][int(math.Log10(fetch)+0.5)][count(rh >= 40, rh > 70)]) / 100
}

func count(conditions ...bool) (n int) {
	for _, holds := range conditions {
		if holds {
			n++
		}
	}
	return n
}

func (p Pan) regression(u, rh, fetch float64) float64 {
	f, h, run := math.Log(fetch), math.Log(rh), math.Log(86.4*u)
	switch {
	case p.Colorado && p.Dry:
		return 1.145 - 0.080*u + 0.000903*u*u*h - 0.0964*f + 0.0031*u*f + 0.0015*f*f*h
	case p.Colorado:
		return 0.87 + 0.119*f - 0.0157*run*run - 0.0019*f*f*run + 0.013*run*h - 0.000053*run*f*rh
	case p.Dry:
		return 0.61 + 0.00341*rh - 0.000162*u*rh - 0.00000959*u*fetch + 0.00327*u*f - 0.00289*u*run - 0.0106*run*f + 0.00063*f*f*run
	}
	return 0.108 - 0.0286*u + 0.0422*f + 0.1434*h - 0.000631*f*f*h
}

// FromPan is the pan's evaporation times its coefficient (FAO-56 eq. 55).
func FromPan(d *Day, p Pan) float64 { return p.Coefficient(d.Wind, d.RH) * d.Pan }
