package energy

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/etmap/etmap/internal/study/simulate"
	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/station"
	"github.com/etmap/etmap/pkg/terrain"
)

// steepWorld is simulated cover on a real DEM, or on the demo's valley without one.
func steepWorld(t *testing.T) simulate.World {
	if testenv.RealDir() == "" {
		w := simulate.Valley()
		w.Cover = simulate.Patchwork
		return w
	}
	dem, _, err := terrain.OpenDEM(testenv.Real(t, "dem/asterDem18S.tif"))
	testenv.Must(t, err)
	z, err := raster.Load(dem, dem.Grid)
	testenv.Must(t, err)
	return simulate.OnDEM(dem.Grid, z, simulate.Patchwork, 4000)
}

func TestCorrectionsRecoverSimulatedETOnSteepGround(t *testing.T) {
	w, dir := steepWorld(t), t.TempDir()
	dem, truthFile := filepath.Join(dir, "dem.tif"), filepath.Join(dir, "truth.tif")
	scene, err := w.WriteScene(t.Context(), simulate.DrySeasonDay(2015, 6, 21), simulate.Scene{Dir: dir, Truth: truthFile})
	testenv.Must(t, err)
	testenv.Must(t, w.WriteDEM(t.Context(), dem))
	options := Options{DEM: []string{dem}, Wind: new(2.5), StationElevation: &w.Station, Layers: []string{"light", "z"}}
	corrected := process(t, scene, options)
	options.Flat = true
	flat := process(t, scene, options)

	truth, light, z := load(t, truthFile, w.Grid), corrected.values(t, "light"), corrected.values(t, "z")
	heights := slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(z), func(v float32) bool { return v != v })))
	judge := func(name string, r result) (rmse, byLight, byHeight float64) {
		errors, squares := r.values(t, "et24"), make([]float32, len(truth))
		for i := range errors {
			errors[i] += 0*light[i] - truth[i] // on the pixels that both runs map
			squares[i] = errors[i] * errors[i]
		}
		rmse = math.Sqrt(meanWhere(squares, func(int) bool { return true }))
		byLight = meanWhere(errors, func(i int) bool { return light[i] > 1.1 }) - meanWhere(errors, func(i int) bool { return light[i] < 0.9 })
		byHeight = meanWhere(errors, func(i int) bool { return z[i] > heights[2*len(heights)/3] }) - meanWhere(errors, func(i int) bool { return z[i] < heights[len(heights)/3] })
		t.Logf("%s: RMSE %.3f, bias %+.3f, sunny less shaded %+.3f, high less low %+.3f; %v", name, rmse, meanWhere(errors, func(int) bool { return true }), byLight, byHeight, r.Flags)
		return rmse, byLight, byHeight
	}
	flatRMSE, _, _ := judge("flat", flat)
	rmse, byLight, byHeight := judge("corrected", corrected)
	testenv.Near(t, "RMSE", rmse, 0, flatRMSE/2)
	testenv.Near(t, "bias by light", byLight, 0, 0.3)
	testenv.Near(t, "bias by height", byHeight, 0, 0.3)
}

func TestLapseRateIsFittedApartFromCover(t *testing.T) {
	scene, dem := simulated(t, simulate.Valley())
	made := mustParse("--set", "ts = 310 - 0.009 * (z - 3000) - 20 * ndvi + 8 * light")
	r := process(t, scene, Options{DEM: []string{dem}, Wind: new(2.5), FitLapse: true, Changes: []*algebra.Model{made}})
	testenv.Near(t, "lapse rate", r.Parameters.Lapse, 9, 0.01)
}

func TestCorrectionsChangeNothingOnFlatGround(t *testing.T) {
	w := simulate.Plain(150, 150)
	w.Elevation = func(_, _ int) float64 { return 2750 }
	scene, dem := simulated(t, w)
	record := dailyWeather(t, "2015-07-10")
	with := process(t, scene, Options{Model: Ensemble, DEM: []string{dem}, Weather: record})
	with.says(t, "estimated on a diurnal curve")
	without := process(t, scene, Options{Model: Ensemble, Elevation: new(2750.0), Weather: record})
	for _, name := range []string{SEBAL, METRIC, SSEBop} {
		want := without.values(t, "et24_"+name)
		for i, et := range with.values(t, "et24_"+name) {
			if (et != et) != (want[i] != want[i]) || math.Abs(float64(et-want[i])) > etStep {
				t.Fatalf("%s: pixel %d is %g, and %g without the DEM", name, i, et, want[i])
			}
		}
	}
}

func TestBlendHasNoBiasByAspectOrHeightOnSimulatedGround(t *testing.T) {
	w, dir := steepWorld(t), t.TempDir()
	dem, truthFile := filepath.Join(dir, "dem.tif"), filepath.Join(dir, "truth.tif")
	day := simulate.DrySeasonDay(2015, 6, 21)
	scene, err := w.WriteScene(t.Context(), day, simulate.Scene{Dir: dir, Truth: truthFile})
	testenv.Must(t, err)
	testenv.Must(t, w.WriteDEM(t.Context(), dem))
	text := fmt.Sprintf("date,tmin,tmax,vapour (kPa),wind\n2015-06-21,%g,%g,%g,%g\n", day.TMin, day.TMax, day.Vapour, day.Wind)
	record := weather(t, testenv.File(t, "station.csv", text), station.UnknownSite())
	r := process(t, scene, Options{Model: Blend, DEM: []string{dem}, Weather: record, StationElevation: &w.Station, Layers: []string{"light", "z"}})

	truth, light, z := load(t, truthFile, w.Grid), r.values(t, "light"), r.values(t, "z")
	heights := slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(z), func(v float32) bool { return v != v })))
	for _, name := range []string{"et24", "et24_ptjpl", "et24_kc", "et24_ssebop_air"} {
		errors := r.values(t, name)
		for i := range errors {
			errors[i] -= truth[i]
		}
		byLight := meanWhere(errors, func(i int) bool { return light[i] > 1.1 }) - meanWhere(errors, func(i int) bool { return light[i] < 0.9 })
		high, low := heights[2*len(heights)/3], heights[len(heights)/3]
		byHeight := meanWhere(errors, func(i int) bool { return z[i] > high }) - meanWhere(errors, func(i int) bool { return z[i] < low })
		t.Logf("%s: bias %+.3f, sunny less shaded %+.3f, high less low %+.3f", name, meanWhere(errors, func(int) bool { return true }), byLight, byHeight)
		if name == "et24" {
			testenv.Near(t, "bias by light", byLight, 0, 0.3)
			testenv.Near(t, "bias by height", byHeight, 0, 0.3)
		}
	}
}
