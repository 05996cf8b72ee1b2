package energy

import (
	"math"

	"github.com/etmap/etmap/pkg/algebra"
)

const (
	vonKarman = 0.41
	gravity   = 9.81
	airHeat   = 1004 // J/kg/K
	// mostStable is the inverse of the shortest Obukhov length in stable air.
	mostStable = 0.5
	// leastProfile bounds ln(200/zom): rougher than 27 m, the solution is not unique.
	leastProfile = 2
)

var neutralHeat = math.Log(2 / 0.1)

// psiMomentum is the stability correction at 200 m, for an inverse Obukhov length.
func psiMomentum(s float64) float64 {
	if s >= 0 {
		return -5 * 2 * s
	}
	x2 := math.Sqrt(1 - 16*200*s)
	x := math.Sqrt(x2)
	return math.Log((1+x)*(1+x)*(1+x2)/8) - 2*math.Atan(x) + math.Pi/2
}

// heatProfile is ln(2/0.1) - ψh(2) + ψh(0.1).
func heatProfile(s float64) float64 {
	if s >= 0 {
		return neutralHeat + 5*(2-0.1)*s
	}
	return neutralHeat - 2*math.Log((1+math.Sqrt(1-16*2*s))/(1+math.Sqrt(1-16*0.1*s)))
}

// inverseObukhov is the fixed point of a pixel's stability iteration. With
// ri = g dT / (Ts u200²) and m = ln(200/zom), it solves
//
//	s = -ri × max(m - ψm(s), 1)² / heatProfile(s)
func inverseObukhov(ri, m float64) float64 {
	switch m = max(m, leastProfile); {
	case math.IsNaN(0*ri + 0*m):
		return math.NaN()
	case ri <= 0:
		return stableRoot(-ri, m)
	}
	return -math.Exp(unstableRoot(math.Log(ri), m, 1, math.Log(ri)+3))
}

// stableRoot solves the quadratic that the equation becomes in stable air.
func stableRoot(r, m float64) float64 {
	a, b, c := 9.5-100*r, neutralHeat-20*r*m, r*m*m
	if denominator := b + math.Sqrt(b*b+4*a*c); denominator > 0 {
		return min(2*c/denominator, mostStable)
	}
	return mostStable
}

// unstableRoot finds t = ln(-s) for m - ψm held at floor or more, from a guess.
// The residual rises with t at a slope of at least 0.5, which brackets the root.
func unstableRoot(logRi, m, floor, t float64) float64 {
	residual := func(t float64) float64 {
		s := -math.Exp(t)
		momentum := max(m-psiMomentum(s), floor)
		return t + math.Log(heatProfile(s)/(momentum*momentum)) - logRi
	}
	f := residual(t)
	other := t - 2*f
	g := residual(other)
	for i := 0; i < 60 && math.Abs(f) > 1e-12 && f != g; i++ { // the Illinois method
		next := t - f*(t-other)/(f-g)
		h := residual(next)
		if h*f < 0 {
			other, g = t, f
		} else {
			g /= 2
		}
		t, f = next, h
	}
	return t
}

var functions = map[string]algebra.Function{
	"inverse_obukhov": {Arity: 2, Scalar: func(ri, m, _ float64) float64 { return inverseObukhov(ri, m) }, Vector: inverseObukhovs},
}
