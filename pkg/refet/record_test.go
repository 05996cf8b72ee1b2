package refet

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/station"
)

func read(t testing.TB, path string, site station.Site) *station.Record {
	t.Helper()
	reading, err := station.Read([]string{path}, station.Options{})
	testenv.Must(t, err)
	reading.Records[0].Site = site
	return reading.Records[0]
}

func compute(t testing.TB, r *station.Record, options Options, names ...string) *Result {
	t.Helper()
	result, err := Compute(r, names, options)
	testenv.Must(t, err)
	return result
}

var canaan = station.Site{Latitude: -13.16668, Longitude: -74.20637, Elevation: 2756, WindHeight: 2}

func TestCanaan(t *testing.T) {
	for _, c := range []struct {
		year, method, column string
		share, amount        float64
	}{
		{"2013", "pan", "pan", 0, 0.02}, {"2013", "fao56", "fao56_ea_tmean", 0.02, 0},
		{"2013", "hargreaves-rs", "hargreaves_rs", 0.02, 0}, {"2013", "hargreaves-mf", "hargreaves_mf", 0.02, 0},
		{"2015", "hargreaves-mf", "hargreaves_mf", 0.02, 0}, {"2015", "thornthwaite", "thornthwaite", 0.02, 0},
		{"2015", "linacre-petp", "linacre_petp_mm_day", 0.02, 0}, {"2015", "turc", "turc_monthly", 0.02, 0},
		{"2015", "fao56", "cropwat_mm_day", 0.03, 0}, {"2015", "serruto", "serruto_mm_day", 0.03, 0},
	} {
		r := read(t, testenv.Table("canaan-"+c.year+".csv"), canaan)
		values := compute(t, r, Options{VapourAtMeanT: true}, c.method).Values[c.method]
		var worst float64
		for i, row := range testenv.Rows(t, testenv.Table("canaan-"+c.year+"-expected.csv")) {
			got, want := values[i], row.Number(c.column)
			if strings.HasSuffix(c.column, "mm_day") {
				got /= r.Days(i)
			}
			if c.method != "turc" || row["date"] != "2015-08" { // a misprint in the source
				testenv.Near(t, row["date"]+" "+c.method, got, want, c.share*want+c.amount)
				worst = max(worst, math.Abs(got/want-1))
			}
		}
		t.Logf("%s %s: at most %.2f %%", c.year, c.method, 100*worst)
	}
}

// refETColumn reads a column, counted from the end, of the Ref-ET program's output.
func refETColumn(t *testing.T, path string, fromEnd int) (values []float64) {
	data, err := os.ReadFile(testenv.Real(t, path))
	testenv.Must(t, err)
	_, body, _ := strings.Cut(string(data), " Mo Day Yr")
	for _, line := range strings.Split(strings.TrimSpace(body), "\n")[2:] {
		fields := strings.Fields(line)
		values = append(values, testenv.Row{"": fields[len(fields)-fromEnd]}.Number(""))
	}
	return values
}

func checkRMSE(t *testing.T, what string, got, want []float64, gaps int) {
	t.Helper()
	var sum, n float64
	for i := range want {
		if known(got[i]) {
			sum, n = sum+(got[i]-want[i])*(got[i]-want[i]), n+1
		}
	}
	t.Logf("%s: RMSE %.4f over %g days", what, math.Sqrt(sum/n), n)
	testenv.Near(t, what+" RMSE", math.Sqrt(sum/n), 0, 0.01)
	testenv.Near(t, what+" days", n, float64(len(got)-gaps), 0)
}

var fallon = station.Site{Latitude: 39.4575, Longitude: -118.77388, Elevation: 1208.5, WindHeight: 3, UTCOffset: -8}

func TestDailyAgainstRefET(t *testing.T) {
	r := read(t, testenv.Real(t, "stations/maricopa/RefET.csv"), station.Site{Latitude: 33.069, Elevation: 361, WindHeight: 3})
	checkRMSE(t, "Maricopa fao56", compute(t, r, Options{}, "fao56").Values["fao56"], refETColumn(t, "stations/maricopa/RefET.out", 1), 0)
	full := compute(t, r, Options{FullClearSky: true}, "asce-eto", "asce-etr").Values
	checkRMSE(t, "Maricopa ETo", full["asce-eto"], refETColumn(t, "stations/maricopa/RefET.out", 2), 0)
	// From 10 mm up Ref-ET prints one decimal, whose rounding alone is an RMSE of 0.03.
	var got, want []float64
	for i, printed := range refETColumn(t, "stations/maricopa/RefET.out", 3) {
		if printed < 10 {
			got, want = append(got, full["asce-etr"][i]), append(want, printed)
		} else {
			testenv.Near(t, "Maricopa ETr to one decimal", full["asce-etr"][i], printed, 0.05+0.02)
		}
	}
	checkRMSE(t, "Maricopa ETr under 10 mm", got, want, 0)

	const name = "stations/fallon/FALN_Agrimet_daily_raw_2015"
	full = compute(t, read(t, testenv.Real(t, name+".csv"), fallon), Options{FullClearSky: true}, "asce-eto", "asce-etr").Values
	checkRMSE(t, "Fallon ETo", full["asce-eto"], refETColumn(t, name+".out", 2), 1) // one day has no wind
	checkRMSE(t, "Fallon ETr", full["asce-etr"], refETColumn(t, name+".out", 3), 1)
}

func TestHourlyAgainstRefET(t *testing.T) {
	const name = "stations/fallon/FALN_Agrimet_hourly_raw_2015"
	got := compute(t, read(t, testenv.Real(t, name+".csv"), fallon), Options{FullClearSky: true}, "asce-eto", "asce-etr").Values
	for method, fromEnd := range map[string]int{"asce-eto": 2, "asce-etr": 3} {
		ratio := floats.Sum(got[method]) / floats.Sum(refETColumn(t, name+".out", fromEnd))
		t.Logf("%s: %+.2f %%", method, 100*(ratio-1))
		testenv.Near(t, method+" over the year", ratio, 1, 0.01)
	}
}

func TestCajamarcaAgainstPyetAndRefET(t *testing.T) {
	r := read(t, testenv.Real(t, "stations/cajamarca/daily.csv"), station.Site{Latitude: -7.167, Elevation: 2660, WindHeight: 2})
	got := compute(t, r, Options{}, "all").Values
	want := map[string][]float64{}
	for _, row := range testenv.Rows(t, testenv.Real(t, "stations/cajamarca/expected.csv")) {
		for _, name := range []string{"fao56", "asce_etr", "hargreaves_samani", "priestley_taylor"} {
			want[name] = append(want[name], row.Number(name))
		}
	}
	checkRMSE(t, "fao56", got["fao56"], want["fao56"], 0)
	checkRMSE(t, "asce-etr", got["asce-etr"], want["asce_etr"], 0)
	for _, name := range []string{"hargreaves_samani", "priestley_taylor"} { // pyet divides by λ(T), about 1 % off 2.45
		testenv.Near(t, name, floats.Sum(got[strings.ReplaceAll(name, "_", "-")])/floats.Sum(want[name]), 1, 0.012)
	}
}

// The expected values were worked out apart from this package, from the published formulas.
func TestFormulasWithoutPublishedExamples(t *testing.T) {
	o := Unobserved()
	o.TMin, o.TMax, o.RH, o.Wind, o.Sunshine = 8, 24, 45, 2.5, 7
	s := NewSetting(-13, 2756, 15, 31)
	s.Climate = Climate{AnnualRange: 4, WarmestTMin: 10, WarmestTMax: 26}
	options := &Options{LAI: 2}
	d := Prepare(o, s, options)
	for name, want := range map[string]float64{
		"penman-monteith": 4.9261, "hargreaves-1975": 3.9487, "hargreaves-ra": 4.8717, "turc": 4.0014, "linacre": 5.5558,
		"makkink": 3.6073, "makkink-knmi": 3.9520, "jensen-haise": 4.1642, "jensen-haise-altitude": 6.0761, "stephens-stewart": 2.6702,
		"blaney-criddle": 4.4862, "blaney-criddle-fao24": 4.1883, "blaney-morin": 3.1974, "radiation-fao24": 6.1236, "penman-fao24": 6.5712,
		"christiansen": 5.4982, "christiansen-yepez": 9.5939, "papadakis": 3.7176, "holdridge": 2.5832, "garcia-lopez": 3.0489,
		"valiantzas": 5.5125, "ivanov": 5.3684, "stanghellini": 7.7906, "anton": 3.8024,
	} {
		m, err := Lookup(name)
		testenv.Must(t, err)
		testenv.Near(t, name, m.Apply(&d, options), want, 0.001)
	}
}

func TestLacksEstimatesAndRangesAreSaid(t *testing.T) {
	r := read(t, testenv.File(t, "a.csv", "date,tmin,tmax,rh\n2015-07-10,-12,4,150\n2015-07-11,-2,14,40\n"), canaan)
	result := compute(t, r, Options{}, "all")
	said := strings.Join(slices.Concat(result.Notes, result.Warnings), "\n")
	for _, want := range []string{
		"1 impossible value(s) (rh 150 on 2015-07-10) left out", "fao56: humidity estimated from tmin in 1 of 2 rows", "fao56: wind taken as 2 m/s in 2 of 2",
		"asce-eto lacks wind, sunshine or rs", "thornthwaite lacks a monthly step", "blaney-criddle: outside its range", "garcia-lopez: left empty",
	} {
		if !strings.Contains(said, want) {
			t.Errorf("%q is not in\n%s", want, said)
		}
	}
	_, err := Compute(r, []string{"makkink"}, Options{})
	testenv.Fails(t, err, "makkink lacks sunshine or rs")
	_, err = Compute(r, []string{"hargreaves-samany"}, Options{})
	testenv.Fails(t, err, "did you mean hargreaves-samani?")
}

// simulatedDays writes a record of seasonal waves.
func simulatedDays(b *testing.B, years int) string {
	var text strings.Builder
	text.WriteString("date,tmin,tmax,rh,wind,sunshine,pan\n")
	for i := range 365 * years {
		wave := math.Sin(float64(i) / 58)
		fmt.Fprintf(&text, "%s,%.1f,%.1f,%.1f,%.1f,%.1f,%.1f\n", time.Date(1720, 1, 1+i, 0, 0, 0, 0, time.UTC).Format(time.DateOnly), 7+3*wave, 23+wave, 70+9*wave, 2+wave, 6-wave, 4+wave)
	}
	return testenv.File(b, "simulated.csv", text.String())
}

// BenchmarkAllMethods reads a file and runs every method. ns/day should not grow with the years.
func BenchmarkAllMethods(b *testing.B) {
	for _, years := range []int{25, 100, 400} {
		b.Run(fmt.Sprint(years, "-years"), func(b *testing.B) {
			path := simulatedDays(b, years)
			for b.Loop() {
				compute(b, read(b, path, canaan), Options{LAI: 2}, "all")
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*365*years), "ns/day")
		})
	}
}
