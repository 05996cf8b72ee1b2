package energy

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/etmap/etmap/internal/testenv"
	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/raster"
)

func TestMendozaAgainstASeparateImplementation(t *testing.T) {
	tolerances := map[string]float64{"albedo": 1e-4, "ndvi": 1e-4, "lai": 1e-3, "ts": 0.02, "rn": 0.5, "g": 0.5, "h": 2, "ef": 0.005, "et24": 0.03}
	r := process(t, testenv.Real(t, "landsat/mendoza-l8"), Options{
		Elevation: new(927.0), Wind: new(2.5), Cold: &raster.Point{X: 512310, Y: -3651240}, Hot: &raster.Point{X: 513390, Y: -3652710}, Layers: []string{"all"},
	})
	testenv.Near(t, "a", r.Calibrations[0].A, 1.395, 0.001)
	testenv.Near(t, "mean ET", r.Layers[0].Mean, 5.424, 0.005)
	worst := map[string]float64{}
	for _, row := range testenv.Rows(t, testenv.Table("mendoza-sebal-expected.csv")) {
		at := raster.Point{X: row.Number("x"), Y: row.Number("y")}
		explained := explain(t, r, at)
		for name, tolerance := range tolerances {
			testenv.Near(t, fmt.Sprint(name, " on the map at ", at), r.at(t, name, at), row.Number(name), tolerance)
			testenv.Near(t, fmt.Sprint(name, " explained at ", at), explained[name], row.Number(name), tolerance)
			worst[name] = max(worst[name], math.Abs(r.at(t, name, at)-row.Number(name)))
		}
	}
	t.Logf("largest differences: %.5f", []float64{worst["ts"], worst["rn"], worst["g"], worst["h"], worst["et24"]})
}

func evaluate(t *testing.T, model *algebra.Model, name string, values map[string]float64) float64 {
	var given numbers
	for key, v := range values {
		given.add(key, v, "")
	}
	program, err := model.With(mustParse("given", given.String())).Compile(algebra.Env{Functions: functions}, name)
	testenv.Must(t, err)
	return program.Eval(nil)[0]
}

func TestHuancaneIteration(t *testing.T) {
	for _, row := range testenv.Rows(t, testenv.Table("huancane-iteration.csv")) {
		anchor := func(ts, h float64) anchorState {
			rho := evaluate(t, builtin(SEBAL), "rho", map[string]float64{"ts": ts, "z": row.Number("elevation")})
			return anchorState{ts: ts, tsDEM: ts, h: h, rho: rho, zom: row.Number("zom_hot"), u200: row.Number("u200")}
		}
		passes, err := iterate(anchor(row.Number("ts_cold"), 0), anchor(row.Number("ts_hot"), row.Number("h_hot")))
		testenv.Must(t, err)
		for n := range 17 {
			want := row.Number(fmt.Sprint("a", n+1))
			testenv.Near(t, fmt.Sprint(row["date"], " pass ", n+1), passes[min(n, len(passes)-1)].A, want, 0.01*want)
		}
	}
}

func TestHuancaneRadiation(t *testing.T) {
	for _, row := range testenv.Rows(t, testenv.Table("huancane-radiation.csv")) {
		parts := map[string]float64{"emissivity": 0.953}
		for _, name := range []string{"albedo", "rl_out", "rl_in", "rs_in"} {
			parts[name] = row.Number(name)
		}
		testenv.Near(t, row["date"], evaluate(t, builtin("surface"), "rn", parts), row.Number("rn"), 3)
	}
}

// The solver must land where the published iteration does, when that is damped enough to converge.
func TestInverseObukhovIsTheIterationsFixedPoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dt, wind, m := float64(rapid.IntRange(-150, 400).Draw(t, "dt"))/10, rapid.Float64Range(3, 40).Draw(t, "u200"), rapid.Float64Range(2.5, 14).Draw(t, "m")
		var s float64
		for range 3000 {
			ustar := vonKarman * wind / max(m-psiMomentum(s), 1)
			flux := dt * vonKarman * ustar / heatProfile(s) // H over ρ cp
			s += 0.05 * (min(-vonKarman*gravity*flux/(ustar*ustar*ustar*300), mostStable) - s)
		}
		ri, fast := gravity*dt/(300*wind*wind), make([]float32, 1)
		inverseObukhovs(fast, []float32{float32(ri)}, []float32{float32(m)}, nil)
		if exact := inverseObukhov(ri, m); !(math.Abs(exact-s) <= 1e-6*math.Abs(s) && math.Abs(float64(fast[0])-s) <= 1e-3*math.Abs(s)) {
			t.Fatalf("solved %g, tabulated %g, iterated %g", exact, fast[0], s)
		}
	})
}

func TestIterationSettlesOverRoughGroundInLightWind(t *testing.T) {
	hot := anchorState{ts: 320, tsDEM: 320, h: 500, rho: 0.8, zom: 0.5, u200: 3}
	passes, err := iterate(anchorState{ts: 295, tsDEM: 295, rho: 0.8, zom: 0.1, u200: 3}, hot)
	if err != nil || len(passes) <= plainPasses {
		t.Errorf("%d passes, %v", len(passes), err)
	}
}
