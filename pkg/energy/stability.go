package energy

import (
	"math"
	"sync"

	"github.com/etmap/etmap/internal/vec"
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

// The table's range of m and ln ri, and its nodes in a unit of each. The rare
// pixel outside it is solved directly.
const (
	tableM, tableRows        = leastProfile, 20*tableNodes + 2
	tableLogRi, tableColumns = -20, 22*tableNodes + 2
	tableNodes               = 8
)

// A rootTable holds unstableRoot. The floor at 1 puts a crease in the solution,
// so the two smooth sheets that meet there are kept apart: the root is the
// higher of them.
type rootTable struct {
	free    [tableRows * tableColumns]float32
	floored [tableColumns]float32
}

var roots = sync.OnceValue(func() *rootTable {
	table := new(rootTable)
	for row := range tableRows {
		t, step := float64(tableLogRi), 0.0
		for column := range tableColumns {
			logRi := tableLogRi + float64(column)/tableNodes
			next := unstableRoot(logRi, tableM+float64(row)/tableNodes, 1e-3, t+step)
			t, step = next, min(next-t, 1.0/tableNodes)
			if table.free[row*tableColumns+column] = float32(t); row == 0 {
				table.floored[column] = float32(unstableRoot(logRi, 0, 1, logRi))
			}
		}
	}
	return table
})

// inverseObukhovs is inverseObukhov over slices, by interpolation in the table.
func inverseObukhovs(dst, ri, m, _ []float32) {
	table := roots()
	vec.Log.Apply(dst, ri, nil, nil)
	for i, logRi := range dst {
		x, y := (logRi-tableLogRi)*tableNodes, (m[i]-tableM)*tableNodes
		if !(x >= 0 && x < tableColumns-1 && y >= 0 && y < tableRows-1) {
			dst[i] = float32(math.NaN())
			continue
		}
		column, row := int(x), int(y)
		fx, fy, cell := x-float32(column), y-float32(row), table.free[row*tableColumns+column:]
		lower, upper := cell[0]+fx*(cell[1]-cell[0]), cell[tableColumns]+fx*(cell[tableColumns+1]-cell[tableColumns])
		t := lower + fy*(upper-lower)
		if floored := table.floored[column] + fx*(table.floored[column+1]-table.floored[column]); floored > t {
			t = floored
		}
		dst[i] = t
	}
	vec.Exp.Apply(dst, dst, nil, nil)
	vec.Neg.Apply(dst, dst, nil, nil)
	for i, s := range dst {
		if s != s && ri[i] == ri[i] {
			dst[i] = float32(inverseObukhov(float64(ri[i]), float64(m[i])))
		}
	}
}

var functions = map[string]algebra.Function{
	"inverse_obukhov": {Arity: 2, Scalar: func(ri, m, _ float64) float64 { return inverseObukhov(ri, m) }, Vector: inverseObukhovs},
}
