package gapfill

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/interp"

	"github.com/etmap/etmap/internal/testenv"
)

// line is the fraction interpolated between views however far apart, and held beyond them.
func line(reference, views []float64) []float64 {
	var days, fractions []float64
	for day, v := range views {
		if !math.IsNaN(v) && reference[day] > 0 {
			days, fractions = append(days, float64(day)), append(fractions, v/reference[day])
		}
	}
	var straight interp.PiecewiseLinear
	_ = straight.Fit(days, fractions) // it never fails
	et := make([]float64, len(views))
	for day := range et {
		et[day] = straight.Predict(float64(day)) * reference[day]
	}
	return et
}

type tower struct {
	dates                         []string
	reference, rain, real, filled []float64
	ssebop                        []float64
}

func readTower(t *testing.T, name string) (w tower) {
	for _, row := range testenv.Rows(t, testenv.Real(t, "towers/"+name+"-daily.csv")) {
		reference := row.Number("eto")
		if row["eto"] == "" {
			reference = AlfalfaToGrass * row.Number("etr")
		}
		w.dates, w.reference, w.rain = append(w.dates, row["date"]), append(w.reference, reference), append(w.rain, row.Number("rain"))
		w.real, w.filled, w.ssebop = append(w.real, row.Number("et_obs")), append(w.filled, row.Number("et_obs_filled")), append(w.ssebop, row.Number("ssebop_et"))
	}
	return w
}

// monthlyError is the MAE of the hidden months in which the tower measured 20 days or more.
func (w tower) monthlyError(et []float64, hidden func(day int) bool) float64 {
	gaps, measured := map[string]float64{}, map[string]int{}
	for day, date := range w.dates {
		if !math.IsNaN(w.real[day]) {
			measured[date[:7]]++
		}
		if hidden(day) {
			gaps[date[:7]] += et[day] - w.filled[day]
		}
	}
	var sum, n float64
	for month, gap := range gaps {
		if measured[month] >= 20 && !math.IsNaN(gap) {
			sum, n = sum+math.Abs(gap), n+1
		}
	}
	return sum / n
}

func TestHiddenSummersAtTowers(t *testing.T) {
	for _, c := range []struct {
		name    string
		ssebop  bool
		ofALine float64
	}{{"fort-peck", false, 0.5}, {"fort-peck", true, 1}, {"twitchell", false, 1.1}} {
		w := readTower(t, c.name)
		for _, months := range [][2]string{{"05", "08"}, {"06", "09"}} {
			hidden := func(day int) bool { return w.dates[day][5:7] >= months[0] && w.dates[day][5:7] <= months[1] }
			var ours, straight float64
			for phase := range 16 {
				views := make([]float64, len(w.dates))
				for day := range views {
					switch views[day] = math.NaN(); {
					case hidden(day):
					case c.ssebop:
						views[day] = w.ssebop[day]
					case day%16 == phase:
						views[day] = w.real[day]
					}
				}
				et, _ := Point(w.reference, w.rain, views)
				ours, straight = ours+w.monthlyError(et, hidden)/16, straight+w.monthlyError(line(w.reference, views), hidden)/16
			}
			t.Logf("%+v, months %s: %.1f against the line's %.1f mm", c, months, ours, straight)
			testenv.Near(t, c.name, ours/straight, 0, c.ofALine)
		}
	}
}

func TestViewsRuleAndWateredGroundStaysWet(t *testing.T) {
	// 100 days of rain, then 265 without. The views stop from day 200 to 330.
	reference, rain := slices.Repeat([]float64{4}, 365), make([]float64, 365)
	for day := range 100 {
		rain[day] = 8
	}
	for name, c := range map[string]struct{ wet, dry, gap float64 }{"rain-fed": {3.2, 0.1, 0.1}, "irrigated": {4, 4, 4}} {
		views := slices.Repeat([]float64{math.NaN()}, 365)
		views[50], views[90], views[180], views[200], views[330] = c.wet, c.wet, c.dry, c.dry, c.dry
		et, observed := Point(reference, rain, views)
		testenv.Near(t, name+" on a view's day", et[180], c.dry, 1e-4)
		testenv.Near(t, name+" in the gap", et[265], c.gap, 0.1)
		if !observed[216] || observed[217] || observed[313] || !observed[314] {
			t.Errorf("%s: the days within 16 of a view are not those observed", name)
		}
	}
}
