package station

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/stat"
)

const (
	// fewestYears is the shortest series in which a break is looked for.
	fewestYears = 8
	// leastBreak is the change of slope that is worth correcting.
	leastBreak    = 0.10
	maxNeighbours = 8
)

// MassCurve is a station's cumulative annual values against time, or against
// those of its neighbours.
type MassCurve struct {
	Years     []int
	Station   []float64 // cumulative
	Reference []float64 // cumulative years, or the neighbours' cumulative mean
	// Break is the first year after a change of slope that is significant at
	// 5 % and of at least 10 %, or 0.
	Break int
	// Factor brings the years before the break to the later slope. It is 1 without one.
	Factor float64
}

// annual is a column's value in each complete year.
func (r *Record) annual(name string) (years []int, values []float64) {
	if r.Step == Normals || !r.Has(name) {
		return nil, nil
	}
	one := r.blank(r.Step, r.Times)
	one.Columns[name] = r.Columns[name]
	one, _ = one.Screened()
	yearly, _ := one.Aggregated(Annual, 0)
	for i, v := range yearly.Columns[name] {
		if isValue(v) {
			years, values = append(years, yearly.Times[i].Year()), append(values, v)
		}
	}
	return years, values
}

// SingleMass is the curve against time. ok is false with fewer than 8 complete years.
func (r *Record) SingleMass(name string) (curve MassCurve, ok bool) {
	years, values := r.annual(name)
	return newMassCurve(years, values, slices.Repeat([]float64{1}, len(years)))
}

// DoubleMass is the curve against the mean of neighbours. Each is scaled to its
// share of that mean, so that one's missing years do not bend the curve.
func (r *Record) DoubleMass(name string, neighbours []*Record) (curve MassCurve, ok bool) {
	years, values := r.annual(name)
	relative := make([][]float64, len(years))
	var levels []float64
	for _, neighbour := range r.nearest(neighbours) {
		theirYears, theirs := neighbour.annual(name)
		var rows []int
		var common []float64
		for k, year := range theirYears {
			if i, found := slices.BinarySearch(years, year); found {
				rows, common = append(rows, i), append(common, theirs[k])
			}
		}
		if len(rows) < fewestYears {
			continue
		}
		levels = append(levels, mean(common))
		for k, i := range rows {
			relative[i] = append(relative[i], common[k]/mean(common))
		}
	}
	var sharedYears []int
	var ours, reference []float64
	for i, shares := range relative {
		if len(shares) > 0 {
			sharedYears, ours, reference = append(sharedYears, years[i]), append(ours, values[i]), append(reference, mean(shares)*mean(levels))
		}
	}
	return newMassCurve(sharedYears, ours, reference)
}

// nearest returns the other stations, or the nearest few if there are many.
func (r *Record) nearest(records []*Record) []*Record {
	others := slices.DeleteFunc(slices.Clone(records), func(other *Record) bool { return other.Name == r.Name })
	distance := func(other *Record) float64 {
		d := math.Hypot(other.Latitude-r.Latitude, (other.Longitude-r.Longitude)*math.Cos(r.Latitude*math.Pi/180))
		if math.IsNaN(d) {
			return math.Inf(1)
		}
		return d
	}
	slices.SortStableFunc(others, func(a, b *Record) int { return cmp.Compare(distance(a), distance(b)) })
	return others[:min(len(others), maxNeighbours)]
}

// newMassCurve finds the break by the standard normal homogeneity test on the
// yearly ratios (Alexandersson 1986).
func newMassCurve(years []int, values, reference []float64) (MassCurve, bool) {
	n := len(years)
	if n < fewestYears || slices.Min(reference) <= 0 {
		return MassCurve{}, false
	}
	curve := MassCurve{Years: years, Station: make([]float64, n), Reference: make([]float64, n), Factor: 1}
	floats.CumSum(curve.Station, values)
	floats.CumSum(curve.Reference, reference)
	ratios := floats.DivTo(make([]float64, n), values, reference)
	centre, deviation := stat.MeanStdDev(ratios, nil)
	at, strongest := 0, 0.0
	for k := 3; k <= n-3; k++ {
		before, after := (mean(ratios[:k])-centre)/deviation, (mean(ratios[k:])-centre)/deviation
		if t := float64(k)*before*before + float64(n-k)*after*after; t > strongest {
			at, strongest = k, t
		}
	}
	if critical := lookUp([]float64{8, 10, 20, 30, 50, 100}, []float64{5.1, 5.7, 6.95, 7.65, 8.45, 9.15}, n); strongest > critical {
		factor := floats.Sum(values[at:]) / floats.Sum(reference[at:]) / (curve.Station[at-1] / curve.Reference[at-1])
		if factor > 0 && !math.IsInf(factor, 0) && max(factor, 1/factor) >= 1+leastBreak {
			curve.Break, curve.Factor = years[at], factor
		}
	}
	return curve, true
}

func lookUp(xs, ys []float64, x int) float64 {
	var line interp.PiecewiseLinear
	_ = line.Fit(xs, ys) // it always returns nil
	return line.Predict(float64(x))
}

// runsLimits are Doorenbos's bounds on the sign changes of a homogeneous series
// of 12 or more values. Past his table they are the 10th and 90th percentiles.
func runsLimits(n int) (least, most int) {
	if n > 100 {
		centre, reach := float64(n)/2+1, 1.2816*math.Sqrt(float64(n))/2
		return int(centre - reach + 0.5), int(centre + reach)
	}
	sizes := []float64{12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32, 34, 36, 38, 40, 50, 60, 70, 80, 90, 100}
	return int(lookUp(sizes, []float64{5, 5, 6, 7, 8, 9, 9, 10, 11, 12, 13, 14, 15, 16, 16, 22, 26, 31, 35, 40, 45}, n)),
		int(math.Ceil(lookUp(sizes, []float64{8, 10, 11, 12, 13, 14, 16, 17, 18, 19, 20, 21, 22, 23, 25, 30, 36, 41, 47, 52, 57}, n)))
}

func signChanges(values []float64) (changes int) {
	centre := mean(values)
	for i := 1; i < len(values); i++ {
		if (values[i] > centre) != (values[i-1] > centre) {
			changes++
		}
	}
	return changes
}

func (r *Record) homogeneity(name string, neighbours []*Record) (findings []Finding) {
	if _, values := r.annual(name); len(values) >= 12 {
		least, most := runsLimits(len(values))
		changes, severity, verdict := signChanges(values), Remark, "homogeneous"
		if changes < least || changes > most {
			severity, verdict = Suspect, "not homogeneous"
		}
		findings = append(findings, wholeColumn(name, "runs", severity, "%s: %d sign changes in %d years, where %d to %d are expected", verdict, changes, len(values), least, most))
	}
	describe := func(check string, curve MassCurve, ok bool) {
		if ok && curve.Break != 0 {
			findings = append(findings, wholeColumn(name, check, Suspect, "break at %d: earlier years times %.3f match later ones", curve.Break, curve.Factor))
		} else if ok {
			findings = append(findings, wholeColumn(name, check, Remark, "no break in %d years", len(curve.Years)))
		}
	}
	curve, ok := r.SingleMass(name)
	describe("single-mass", curve, ok)
	if ok {
		curve, ok = r.DoubleMass(name, neighbours)
		describe("double-mass", curve, ok)
	}
	return findings
}
