package monthly

import (
	"maps"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/refet"
)

// Random weather with gaps, from pole to pole, with any subset of inputs and variants.
func TestVectorMethodsEqualTheStationFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	g := raster.Grid{CRS: raster.LonLat, Left: -75, Top: 80, DX: 1, DY: 4, Width: 5, Height: 40}
	ranges := map[string][2]float32{"tmin": {-10, 15}, "tmax": {14, 38}, "tmean": {5, 20}, "tdew": {-15, 10}, "rh": {10, 100}, "ea": {0.2, 2}, "wind": {0, 8}, "sunshine": {0, 9}, "rs": {2, 30}}
	for trial := range 40 {
		method, first := slices.Sorted(maps.Keys(vectorMethods))[trial%len(vectorMethods)], time.Month(1+random.IntN(10))
		o := GridOptions{
			Method: method, Inputs: map[string][]*raster.Layer{}, Elevation: new(5000 * random.Float64()), WindHeight: float64(10 * random.IntN(2)),
			Refet: refet.Options{Estimate: true, VapourAtMeanT: random.IntN(2) == 0, KRs: 0.19 * float64(random.IntN(2))},
		}
		data := map[string][3][]float32{}
		for _, name := range weatherInputs {
			if name != "tmin" && name != "tmax" && random.IntN(2) == 0 {
				continue
			}
			var months [3][]float32
			for m := range months {
				for range g.Width * g.Height {
					v := ranges[name][0] + (ranges[name][1]-ranges[name][0])*random.Float32()
					if random.IntN(40) == 0 {
						v = float32(math.NaN())
					}
					months[m] = append(months[m], v)
				}
				l := raster.InMemory(g, months[m])
				l.Period = raster.Month(time.Date(2016, first+time.Month(m), 1, 0, 0, 0, 0, time.UTC))
				o.Inputs[name] = append(o.Inputs[name], l)
			}
			data[name] = months
		}
		dir := t.TempDir()
		_, err := Grid(t.Context(), dir, o)
		testenv.Must(t, err)
		for m, l := range o.Inputs["tmin"] {
			paths, err := filepath.Glob(filepath.Join(dir, "et?_"+l.Period.String()+".tif"))
			testenv.Must(t, err)
			for i, got := range values(t, paths[0]) {
				want := stationMonth(t, o, data, l.Period, m, i, g.Top-(float64(i/g.Width)+0.5)*g.DY)
				if math.IsNaN(want) != (got != got) || math.Abs(float64(got)-want) > 0.02 {
					t.Fatalf("trial %d, %s, month %d, pixel %d: %g mm, want %g", trial, method, m, i, got, want)
				}
			}
		}
	}
}

func stationMonth(t *testing.T, o GridOptions, data map[string][3][]float32, period raster.Period, m, pixel int, latitude float64) float64 {
	t.Helper()
	var w weather
	for k, name := range weatherInputs {
		if w[k] = data[name][m]; w[k] != nil && w[k][pixel] != w[k][pixel] {
			return math.NaN()
		}
	}
	mean := func(m int) float64 {
		if m < 0 || m > 2 {
			return math.NaN()
		}
		return float64(data["tmin"][m][pixel]+data["tmax"][m][pixel]) / 2
	}
	setting := refet.NewSetting(latitude, *o.Elevation, period.Start.YearDay()+14, int(period.Days()))
	setting.SoilHeat = refet.MonthlySoilHeat(mean(m-1), mean(m), mean(m+1))
	method, err := refet.Lookup(o.Method)
	testenv.Must(t, err)
	day := refet.Prepare((&gridJob{options: o}).observedAt(&w, pixel), setting, &o.Refet)
	return max(0, method.Formula(&day, &o.Refet)*period.Days())
}
