package water

import (
	"fmt"
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/refet"
	"github.com/etmap/etmap/pkg/station"
)

func effective(t *testing.T, name string, m Month) float64 {
	t.Helper()
	method, err := LookupRain(name)
	testenv.Must(t, err)
	return method.Apply(m, RainOptions{})
}

func TestEffectiveRainAgainstTablesAndByHand(t *testing.T) {
	for _, c := range []struct {
		method              string
		rain, et, want, off float64
	}{
		// Worked from the formula, which is a fit to FAO's table: that prints 35, 74 and 117.
		{"scs", 50, 100, 35.47, 0.01}, {"scs", 100, 150, 73.22, 0.01}, {"scs", 150, 200, 115.96, 0.01},
		{"usda", 100, 0, 84, 1e-9}, {"usda", 300, 0, 155, 1e-9},
		{"dependable", 10, 0, 0, 0}, {"dependable", 50, 0, 20, 1e-9}, {"dependable", 100, 0, 56, 1e-9},
		{"wprs", 55, 0, 25*0.95 + 25*0.9, 1e-9}, {"usbr", 50.8, 0, 25.4 * (0.95 + 0.9), 1e-9}, {"fixed", 50, 0, 40, 1e-9},
	} {
		testenv.Near(t, fmt.Sprint(c.method, " ", c.rain), effective(t, c.method, Month{Rain: c.rain, ET: c.et}), c.want, c.off)
	}
}

func TestEffectiveRainNeverExceedsRain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		depth := func(name string) float64 { return rapid.Float64Range(0, 900).Draw(t, name) }
		m := Month{Rain: depth("rain"), ET: depth("et"), Temperature: rapid.Float64Range(-20, 40).Draw(t, "t")}
		m.YearRain, m.YearET = m.Rain+depth("more rain"), m.ET+depth("more et")
		for _, method := range RainMethods() {
			if got := method.Apply(m, RainOptions{Irrigation: depth("irrigation")}); !(got >= 0 && got <= m.Rain) {
				t.Fatalf("%s gives %g for %+v", method.Name, got, m)
			}
		}
	})
}

func TestSoilConservesWater(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		year := rapid.SliceOfN(rapid.Float64Range(0, 400), 12, 12)
		rain, demand := year.Draw(t, "rain"), year.Draw(t, "demand")
		soil := Soil{Capacity: rapid.Float64Range(1, 400).Draw(t, "capacity")}
		soil.Settle(rain, demand)
		for m := range rain {
			before := soil.Storage
			actual, surplus := soil.Step(rain[m], demand[m])
			if !(math.Abs(rain[m]-actual-surplus-(soil.Storage-before)) < 1e-9 && actual <= demand[m]+1e-9 && surplus >= 0 && soil.Storage >= 0 && soil.Storage <= soil.Capacity) {
				t.Fatalf("month %d: actual %g, surplus %g, storage from %g to %g", m, actual, surplus, before, soil.Storage)
			}
		}
	})
}

func TestCachiCropPlan(t *testing.T) {
	plan, err := ReadPlan(testenv.Table("cachi-crop-plan.csv"))
	testenv.Must(t, err)
	var satellite [12]float64
	for i, row := range testenv.Rows(t, testenv.Table("canaan-satellite-and-station.csv")) {
		satellite[i%12] += row.Number("satellite") / 5
	}
	var total float64
	for m, row := range testenv.Rows(t, testenv.Table("cachi-crop-plan-expected.csv")) {
		kc, _ := plan.Month(time.Month(m + 1))
		testenv.Near(t, fmt.Sprint("Kc of month ", m+1), kc, row.Number("kc"), 0.00501)
		etc := kc * (0.580*satellite[m] + 44.77)
		testenv.Near(t, fmt.Sprint("ETc of month ", m+1), etc, row.Number("etc"), 0.01)
		total += etc
	}
	testenv.Near(t, "the year's ETc", total, 1004.7, 0.05)
}

func TestExceeded(t *testing.T) {
	testenv.Near(t, "third of three, at 3/4", Exceeded([]float64{30, 10, 20}, 0.75), 10, 1e-12)
	testenv.Near(t, "between ranks", Exceeded([]float64{30, 10, 20, 40}, 0.5), 25, 1e-12)
}

func TestSetzerAtCanaan(t *testing.T) {
	reading, err := station.Read([]string{testenv.Table("canaan-2015.csv")}, station.Options{})
	testenv.Must(t, err)
	canaan, err := NewStation(reading.Records[0], refet.Options{})
	testenv.Must(t, err)
	method, err := LookupRain("setzer")
	testenv.Must(t, err)
	got, err := canaan.Effective(method, RainOptions{}, nil)
	testenv.Must(t, err)
	for m, row := range testenv.Rows(t, testenv.Table("canaan-2015-expected.csv")) {
		testenv.Near(t, row["date"], got[m], row.Number("setzer_rain"), 0.2)
	}
}
