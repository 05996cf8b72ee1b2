package stats

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/etmap/etmap/internal/lang"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Term is a line of an analysis of variance. The error's F and P are NaN.
type Term struct {
	DF           int
	SS, MS, F, P float64
}

// ANOVA is a two-way analysis of variance without replication.
type ANOVA struct {
	Methods, Rows, Error Term
	Means                []float64 // of each method
	N                    int       // the rows in which every method has a value
}

// TwoWay compares methods over the same rows, such as months.
func TwoWay(methods [][]float64) (*ANOVA, error) {
	k := len(methods)
	if k < 2 {
		return nil, errors.New("an analysis of variance needs two columns or more")
	}
	var rows [][]float64
	for i := range methods[0] {
		row := make([]float64, k)
		for m := range row {
			row[m] = methods[m][i]
		}
		if !floats.HasNaN(row) {
			rows = append(rows, row)
		}
	}
	n := len(rows)
	if n < 2 {
		return nil, lang.Errorf("an analysis of variance needs two rows in which every column has a value, and there are %d", n)
	}
	a := &ANOVA{Methods: Term{DF: k - 1}, Rows: Term{DF: n - 1}, Error: Term{DF: (k - 1) * (n - 1), F: math.NaN(), P: math.NaN()}, Means: make([]float64, k), N: n}
	for _, row := range rows {
		floats.AddScaled(a.Means, 1/float64(n), row)
	}
	grand := stat.Mean(a.Means, nil)
	for _, row := range rows {
		level := stat.Mean(row, nil)
		for m, v := range row {
			ofMethod, ofRow := a.Means[m]-grand, level-grand
			residual := v - grand - ofMethod - ofRow
			a.Methods.SS += ofMethod * ofMethod
			a.Rows.SS += ofRow * ofRow
			a.Error.SS += residual * residual
		}
	}
	a.Error.MS = a.Error.SS / float64(a.Error.DF)
	if a.Error.MS <= 1e-24*(1+grand*grand) {
		return nil, errors.New("the columns differ only by constants, which leaves no error to test against")
	}
	for _, term := range []*Term{&a.Methods, &a.Rows} {
		term.MS = term.SS / float64(term.DF)
		term.F = term.MS / a.Error.MS
		term.P = distuv.F{D1: float64(term.DF), D2: float64(a.Error.DF)}.Survival(term.F)
	}
	return a, nil
}

// Group is a set of methods whose means do not differ significantly.
type Group struct {
	Methods []int   // by rising mean
	P       float64 // of the range between its ends; 1 for a single method
}

// Duncan finds the groups of Duncan's multiple range test at a level such as
// 0.05, from the lowest means up. A method may be in several.
func (a *ANOVA) Duncan(level float64) (groups []Group) {
	order := make([]int, len(a.Means))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, k int) int { return cmp.Compare(a.Means[i], a.Means[k]) })
	standardError, reached := math.Sqrt(a.Error.MS/float64(a.N)), -1
	for first := range order {
		for last := len(order) - 1; last >= first && last > reached; last-- {
			p := 1.0
			if size := float64(last - first + 1); size > 1 {
				q := (a.Means[order[last]] - a.Means[order[first]]) / standardError
				p = 1 - math.Pow(studentizedRange(q, size, float64(a.Error.DF)), 1/(size-1))
			}
			if p > level {
				groups, reached = append(groups, Group{order[first : last+1], p}), last
			}
		}
	}
	return groups
}

// studentizedRange is the chance that the range of k normal values is under q
// estimates of their deviation with df degrees of freedom.
func studentizedRange(q, k, df float64) float64 {
	const nodes = 96
	normal, chi := distuv.UnitNormal, distuv.ChiSquared{K: df}
	normalRange := func(w float64) float64 {
		return quad.Fixed(func(z float64) float64 {
			return k * normal.Prob(z) * math.Pow(normal.CDF(z+w)-normal.CDF(z), k-1)
		}, -8, 8, nodes, nil, 0)
	}
	reach := 7 / math.Sqrt(df)
	return min(1, quad.Fixed(func(s float64) float64 {
		return 2 * df * s * chi.Prob(df*s*s) * normalRange(q*s)
	}, max(0, 1-reach), 1+reach, nodes, nil, 0))
}
