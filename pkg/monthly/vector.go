package monthly

import (
	"cmp"
	_ "embed"
	"fmt"
	"math"
	"strings"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/meteo"
	"github.com/etmap/etmap/pkg/station"
)

//go:embed vector.eq
var vectorEquations string

// vectorMethods complete vector.eq for each method that it serves.
var vectorMethods = map[string]string{
	"fao56":             "daily = standardized\ncn = 900\ncd = 0.34\nsigma = 4.903e-9",
	"asce-eto":          "daily = standardized\ncn = 900\ncd = 0.34\nsigma = 4.901e-9",
	"asce-etr":          "daily = standardized\ncn = 1600\ncd = 0.38\nsigma = 4.901e-9",
	"hargreaves-samani": "daily = hargreaves",
}

// vectorProgram gives a month's mm, or is nil if only the station formula can.
func (j *gridJob) vectorProgram(method string) (*algebra.Program, error) {
	o := &j.options
	if vectorMethods[method] == "" || o.Refet.FullClearSky || j.inputs[station.TMin] == nil || j.inputs[station.TMax] == nil {
		return nil, nil //nolint:nilnil // no program is not a failure
	}
	vapourAtMean := 0
	if o.Refet.VapourAtMeanT {
		vapourAtMean = 1
	}
	lines := []string{vectorEquations, vectorMethods[method], fmt.Sprintf("vapour_at_mean = %d\nkrs = %g\nwind_to_2m = %g",
		vapourAtMean, cmp.Or(o.Refet.KRs, 0.16), meteo.WindAt2m(1, cmp.Or(o.WindHeight, 2)))}
	var given []string
	for _, name := range weatherInputs {
		if j.inputs[name] != nil {
			given = append(given, name)
		} else {
			lines = append(lines, name+" = nodata")
		}
	}
	// A gap in a map that was given is a gap, and not a case for estimates.
	lines = append(lines, "total = where(isnan("+strings.Join(given, " + ")+"), nodata, daily * days)")
	model, err := algebra.Parse("vector.eq", strings.Join(lines, "\n"))
	if err != nil {
		return nil, err
	}
	return model.Compile(algebra.Env{Inputs: append(given, "lat", "z", "before", "after", "sin_declination", "dr", "days")}, "total")
}

// onVectors returns what computes a month on the tile with a program.
func (f *formulaTile) onVectors(program *algebra.Program) func(m int, dst []float32) {
	named := map[string][]float32{
		"lat": f.latitude, "z": f.z, "before": f.before, "after": f.after,
		"sin_declination": f.tile.Buffer(), "dr": f.tile.Buffer(), "days": f.tile.Buffer(),
	}
	for k, name := range weatherInputs {
		named[name] = f.weather[k]
	}
	var inputs [][]float32
	for _, name := range program.Inputs() {
		inputs = append(inputs, named[name])
	}
	machine := program.NewMachine()
	return func(m int, dst []float32) {
		days, dayOfYear := f.load(m)
		vec.Fill(named["sin_declination"], float32(math.Sin(meteo.Declination(dayOfYear)*math.Pi/180)))
		vec.Fill(named["dr"], float32(meteo.InverseDistance(dayOfYear)))
		vec.Fill(named["days"], float32(days))
		machine.Run([][]float32{dst}, inputs)
	}
}
