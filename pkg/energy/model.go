package energy

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/etmap/etmap/pkg/algebra"
)

//go:embed equations/*.eq
var equationFiles embed.FS

// builtin parses an embedded file; the tests prove that each is valid.
func builtin(name string) *algebra.Model {
	text, err := equationFiles.ReadFile("equations/" + name + ".eq")
	if err != nil {
		panic(err)
	}
	return mustParse(name+".eq", string(text))
}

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
		n.add("t_mean", s.TMean, "The day's mean air temperature at the station [°C]")
		n.add("rnl_clear", s.RnlClear, "The day's net longwave loss under a clear sky [W/m²] (Allen et al. 1998)")
		n.add("etr_hour", s.ETrHour, "Alfalfa reference ET at the overpass [mm/h] (ASCE-EWRI 2005)")
		n.add("etr24", s.ETr24, "The day's alfalfa reference ET [mm/day] (ASCE-EWRI 2005)")
	}
	return mustParse("parameters", n.String())
}

func (c Calibration) equations() *algebra.Model {
	var n numbers
	n.add("ts_cold", c.TsCold, "Temperature of the cold anchor, at the station's elevation [K]")
	n.add("dt_a", c.A, "Slope of dt against ts_dem, from the anchors [-]")
	n.add("dt_b", c.B, "Intercept of dt against ts_dem, from the anchors [K]")
	return mustParse("calibration", n.String())
}

// member is a single model, with the user's changes last.
func (j *job) member(name string, calibration Calibration) *algebra.Model {
	level, ground := "level1", "flat"
	if j.scene.Level2() {
		level = "level2"
	}
	if j.run.Parameters.Mountains {
		ground = "mountain"
	}
	parts := []*algebra.Model{builtin("surface"), builtin(level), builtin(ground), j.parameterEquations()}
	if name != SSEBop {
		parts = append(parts, calibration.equations(), builtin(SEBAL))
	}
	if name != SEBAL {
		parts = append(parts, builtin(name))
	}
	return j.sensor.With(append(parts, j.options.Changes...)...)
}

// model is the chosen one, given its members' calibrations.
func (j *job) model(calibrations []Calibration) *algebra.Model {
	member := func(name string) *algebra.Model {
		if i := slices.IndexFunc(calibrations, func(c Calibration) bool { return c.Model == name }); i >= 0 {
			return j.member(name, calibrations[i])
		}
		return j.member(name, Calibration{})
	}
	if j.run.Model != Ensemble {
		return member(j.run.Model)
	}
	base := member(SEBAL)
	joined := base.Renamed(map[string]string{"et24": "et24_sebal", "held": "held_sebal"})
	for _, name := range []string{METRIC, SSEBop} {
		joined = joined.With(branch(base, member(name), "_"+name, "et24", "held"))
	}
	return joined.With(builtin(Ensemble))
}

// branch is what variant needs for its outputs beyond base, with a suffix on
// the outputs and on each name that differs from base's.
func branch(base, variant *algebra.Model, suffix string, outputs ...string) *algebra.Model {
	renamed := map[string]string{}
	var text strings.Builder
	for _, e := range variant.Needed(outputs...) {
		shared, ok := base.Lookup(e.Name)
		if !ok || shared.Text != e.Text || slices.Contains(outputs, e.Name) || slices.ContainsFunc(e.Uses(), func(name string) bool { return renamed[name] != "" }) {
			renamed[e.Name] = e.Name + suffix
			text.WriteString(e.String())
		}
	}
	return mustParse(strings.TrimPrefix(suffix, "_"), text.String()).Renamed(renamed)
}
