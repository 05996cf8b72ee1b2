package station

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/etmap/etmap/internal/testenv"
)

func checkFinds(t *testing.T, r *Record, neighbours []*Record, want ...string) {
	t.Helper()
	var found []string
	for _, f := range r.Check(neighbours) {
		found = append(found, fmt.Sprintf("%s %s %g %s %s: %s", r.Step.Format(f.Time), f.Column, f.Value, f.Check, f.Severity, f.Detail))
	}
	for _, text := range want {
		if !strings.Contains(strings.Join(found, "\n"), text) {
			t.Errorf("%q is not among\n%s", text, strings.Join(found, "\n"))
		}
	}
}

func TestKnownBadValuesAreFlagged(t *testing.T) {
	one := func(path string) *Record { return readAll(t, Options{}, path).Records[0] }
	checkFinds(t, one(testenv.Table("canaan-2013-2017.csv")), nil, "2017-08 rh 103.26 limits impossible", "2017-05 rh 34.26 outlier")
	checkFinds(t, one(testenv.Table("canaan-2015-daily-sheets.txt")), nil, "2015-03-09 rh 151.3 limits", "2015-05-23 wind 16.7 outlier", "1 of 365 values are missing, first 2015-10-08")
	checkFinds(t, one(testenv.Real(t, "stations/senamhi-web/FONAGRO_2018-10_table.csv")), nil, "2018-10-10 rain -887.7 limits")
	checkFinds(t, one(testenv.Real(t, "stations/senamhi-web/Cachicadan-2017-2025.csv")), nil, "2017-07-01 rain 0.1 repeated suspect", "2017-11-01 tmax 22.3 repeated remark")
}

func TestConsistencyAndStuckValues(t *testing.T) {
	text := "date,tmin,tmax,sunshine,rs,rh,lat,elevation\n2015-06-01,20,10,13,27.5,70,-13,2756\n"
	for day := 2; day < 9; day++ {
		text += fmt.Sprintf("2015-06-%02d,%d,20,8,18,70,-13,2756\n", day, day)
	}
	r := readText(t, text, Options{})
	checkFinds(t, r, nil, "tmin 20 consistency impossible", "sunshine 13 consistency impossible", "rs 27.5 consistency suspect", "rh 70 stuck")
	if clean, said := r.Screened(); row(clean, 0) != "2015-06-01 rh=70 rs=27.5" || !strings.HasPrefix(said, "3 impossible") || r.At(TMin, 0) != 20 {
		t.Errorf("%s; %s", row(clean, 0), said)
	}
}

func TestElPrado(t *testing.T) {
	dry, days, ok := readAll(t, Options{}, testenv.Table("el-prado-normals.csv")).Records[0].DrySeason()
	if dry != [12]bool{6: true, 7: true} || days != 36 || !ok { // 30.5 × 3.1/21.1 + 31 + 30.5 × 0.2/16.7
		t.Errorf("%v, %d days", dry, days)
	}
	stations := readAll(t, Options{Variable: TMean}, testenv.Table("el-prado-double-mass.csv")).Records
	checkFinds(t, stations[2], stations, "double-mass remark: no break in 18 years")
}

func TestRunsLimitsAreDoorenboss(t *testing.T) {
	for _, want := range testenv.Rows(t, testenv.Table("runs-test-limits.csv")) {
		if least, most := runsLimits(int(want.Number("observations"))); float64(least) != want.Number("min_sign_changes") || float64(most) != want.Number("max_sign_changes") {
			t.Errorf("%v: got %d to %d", want, least, most)
		}
	}
}

// simulated is a monthly record of rain, for 20 years from 1990.
func simulated(name string, rain func(month int) float64) *Record {
	r := &Record{Site: UnknownSite(), Step: Monthly, Columns: map[string][]float64{}}
	r.Name = name
	for m := range 240 {
		r.Times, r.Columns[Rain] = append(r.Times, time.Date(1990, time.Month(1+m), 1, 0, 0, 0, 0, time.UTC)), append(r.Columns[Rain], rain(m))
	}
	return r
}

func regional(month int) float64 {
	return 80 + 50*math.Sin(float64(month)/1.91) + 20*math.Sin(float64(month)/7)
}

func TestDoubleMassFindsAndCorrectsAMovedGauge(t *testing.T) {
	moved := simulated("moved", func(m int) float64 { return regional(m) * map[bool]float64{true: 0.8, false: 1}[m < 96] })
	neighbours := []*Record{simulated("a", regional), moved}
	checkFinds(t, moved, neighbours, "double-mass suspect: break at 1998: earlier years times 1.250")
	corrected := moved.Filled(neighbours, true)
	testenv.Near(t, "corrected", corrected.At(Rain, 5), regional(5), 1e-9)
	if from := corrected.From[Rain]; from[95] != "corrected" || from[96] != "" {
		t.Errorf("marks %v", from[94:98])
	}
}

func TestFillingUsesOnlyFitNeighboursAndMarksEachValue(t *testing.T) {
	gappy := simulated("gappy", func(m int) float64 { return map[bool]float64{true: math.NaN(), false: 1.1*regional(m) + 2}[m >= 180] })
	good := simulated("good", regional)
	good.Columns[Rain][200] = math.NaN()
	f := gappy.Filled([]*Record{simulated("wetter", func(m int) float64 { return 3 * regional(m) }), simulated("unrelated", func(m int) float64 { return float64(m % 7) }), good}, false)
	testenv.Near(t, "filled", f.At(Rain, 190), 1.1*regional(190)+2, 1e-9)
	if from := f.From[Rain]; from[179] != "" || from[180] != "good" || from[200] != "" || isValue(f.At(Rain, 200)) || len(f.Warnings) != 1 {
		t.Errorf("marks %v, warnings %v", from[178:202], f.Warnings)
	}
}

func TestAggregationRules(t *testing.T) {
	text := "datetime,temp,rs,rain\n"
	for h := 1; h < 48-5; h++ {
		text += fmt.Sprintf("2015-01-%02d %02d:00,%d,%d,0.5\n", 1+h/24, h%24, (h-1)%24, map[bool]int{true: 500}[h%24 > 6 && h%24 <= 18])
	}
	hours := readText(t, text, Options{})
	for coverage, want := range map[float64][]string{
		0:   {"2015-01-01 tmin=0 tmax=23 tmean=11.5 rs=21.6 rain=12", "2015-01-02 rs=21.6"},
		0.7: {"2015-01-01 tmin=0 tmax=23 tmean=11.5 rs=21.6 rain=12", "2015-01-02 tmin=0 tmax=17 tmean=8.5 rs=21.6 rain=12"},
	} {
		days, err := hours.Aggregated(Daily, coverage)
		if got := []string{row(days, 0), row(days, 1)}; err != nil || !slices.Equal(got, want) {
			t.Errorf("coverage %g: %q, %v", coverage, got, err)
		}
	}
	text = "date,tmax,rain,pan\n"
	for day := 1; day <= 27; day++ {
		text += fmt.Sprintf("2015-02-%02d,20,1,4\n", day)
	}
	if months, _ := readText(t, text, Options{}).Aggregated(Monthly, 0); row(months, 0) != "2015-02 tmax=20 pan=112" {
		t.Errorf("a month that lacks a day: %s", row(months, 0))
	}
}
