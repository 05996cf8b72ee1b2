package energy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/etmap/etmap/pkg/algebra"
)

func mustParse(file, text string) *algebra.Model {
	model, err := algebra.Parse(file, text)
	if err != nil {
		panic(err)
	}
	return model
}

// numbers writes values as equations, so that explain shows them and --set can replace them.
type numbers struct{ strings.Builder }

func (n *numbers) add(name string, value float64, comment string) {
	fmt.Fprintf(n, "# %s\n%s = %.10g\n", comment, name, value)
}

func (j *job) parameterEquations() *algebra.Model {
	var n numbers
	p := j.run.Parameters
	n.add("doy", float64(j.localTime().YearDay()), "Day of the year [-]")
	n.add("sun_azimuth", j.scene.SunAzimuth, "Solar azimuth at the scene's centre [°] (MTL)")
	if p.Elevation != nil {
		n.add("z", *p.Elevation, "Elevation [m]")
	}
	n.add("z_station", p.StationElevation, "Elevation of the station [m]")
	n.add("lapse", p.Lapse/1000, "Lapse rate [K/m]")
	n.add("wind", p.Wind, "Wind at the station at the overpass [m/s]")
	n.add("wind_height", p.WindHeight, "Height of the anemometer [m]")
	n.add("vegetation_height", p.VegetationHeight, "Height of the vegetation around the station [m]")
	if p.Rs24 != nil {
		n.add("rs24_station", *p.Rs24, "The day's mean shortwave radiation at the station [W/m²]")
		n.WriteString("rs24_level = rs24_station * tau_clear / (0.75 + 2e-5 * z_station)\n")
	}
	if s := p.Station; s != nil {
		n.add("ea", s.Vapour, "Vapour pressure at the station [kPa]")
		n.add("t_overpass", s.TOverpass, "Air temperature at the station at the overpass [°C]")
		n.add("eto24", s.ETo24, "The day's grass reference ET [mm/day] (ASCE-EWRI 2005)")
		n.add("t_mean", s.TMean, "The day's mean air temperature at the station [°C]")
		n.add("rnl_clear", s.RnlClear, "The day's net longwave loss under a clear sky [W/m²] (Allen et al. 1998)")
		n.add("etr_hour", s.ETrHour, "Alfalfa reference ET at the overpass [mm/h] (ASCE-EWRI 2005)")
		n.add("etr24", s.ETr24, "The day's alfalfa reference ET [mm/day] (ASCE-EWRI 2005)")
	}
	return mustParse("parameters", n.String())
}

// assembly has the job's parameters as they are now.
func (j *job) assembly() assembly {
	return assembly{definition: j.definition, below: j.below, weather: j.spread, changes: j.options.Changes}
}

// below is the scene's bands, surface and parameters, as a single model wants them.
func (j *job) below(single *definition) *algebra.Model {
	ground := builtin("flat")
	if j.run.Parameters.Mountains {
		ground = builtin("mountain")
	}
	model := j.sensor.With(builtin("surface"))
	switch {
	case j.scene.Level2():
		model = model.With(builtin("level2"))
	case single.uncorrected:
		model = model.With(builtin("level1"))
	default:
		model = j.scene.AtSurface(j.sensor).With(builtin("surface"), builtin("level1"), builtin("level2"), builtin("atmosphere"))
		if j.run.Parameters.Station == nil {
			model = model.With(mustParse("parameters", "# Precipitable water, assumed without a weather record [mm]\nwater = 15"))
		}
	}
	return model.With(ground, j.parameterEquations())
}

// plain is the model that the survey and the anchors are described by.
func (j *job) plain() *algebra.Model {
	return j.assembly().single(j.definition.anchorBase(), Calibration{}.equations())
}

// model is the chosen one, given its members' calibrations.
func (j *job) model(calibrations []Calibration) *algebra.Model {
	return j.assembly().whole(func(single *definition) *algebra.Model {
		if i := slices.IndexFunc(calibrations, func(c Calibration) bool { return c.Model == single.Name }); i >= 0 {
			return calibrations[i].equations()
		}
		return Calibration{}.equations()
	})
}
