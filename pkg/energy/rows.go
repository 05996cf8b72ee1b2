package energy

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/meteo"
	"github.com/etmap/etmap/pkg/refet"
)

// Row is one pixel on one date. Its values go by the names of [RowColumns].
type Row struct {
	Time   time.Time // of the overpass, in UTC
	Values map[string]float64
}

// RowColumn is a value that a row may hold, with the range that it can have.
type RowColumn struct {
	Name, Unit  string
	Least, Most float64
}

// RowColumns lists the values that models take from a row.
func RowColumns() []RowColumn {
	columns := []RowColumn{
		{"lat", "degrees", -90, 90}, {"lon", "degrees", -180, 360}, {"z", "m", -500, 9000}, {"ts", "K", 200, 373}, {"qa", "QA_PIXEL's bits", 0, 65535},
		{"t_overpass", "°C", -50, 60}, {"ea", "kPa", 0.001, 5.5}, {"wind", "m/s", 0, 30}, {"rs24", "W/m²", 0, 550},
		{"eto24", "mm/day", -1, 22}, {"etr24", "mm/day", -1, 30}, {"cold_ts_sea", "K", 200, 400}, {"hot_ts_sea", "K", 200, 400},
		{"cold_ndvi", "NDVI", -1, 1.5}, {"hot_ndvi", "NDVI", -1, 1}, {"hot_rn", "W/m²", -100, 1200}, {"hot_g", "W/m²", -200, 600},
	}
	for _, band := range []string{"blue", "green", "red", "nir", "swir1", "swir2"} {
		columns = append(columns, RowColumn{Name: band, Unit: "reflectance from 0 to 1", Least: -0.2, Most: 1.61})
	}
	return columns
}

// derivedFrom gives the columns behind each input that is not one itself.
var derivedFrom = map[string][]string{
	"rs24_station": {"rs24"}, "doy": {"lon"}, "cos_zenith": {"lat", "lon"}, "etr_hour": {"lat", "lon", "z", "t_overpass", "ea", "wind"},
	"ts_cold": nil, "dt_a": nil, "dt_b": nil, "anchor_ts_sea": nil, "anchor_ndvi": nil, "qa": nil,
}

// RowModel is a model compiled for rows.
type RowModel struct {
	ModelInfo
	// Equations is the whole model, whose free names are the rows' inputs.
	Equations *algebra.Model
	// Columns are those that it needs.
	Columns []string

	program   *algebra.Program
	cold, hot *algebra.Program // nil without anchors
}

// NewRowModel compiles a model, by name or file, to give et24 and then the layers.
func NewRowModel(model string, layers []string, changes ...*algebra.Model) (*RowModel, error) {
	d, err := define(model)
	if err != nil {
		return nil, err
	}
	if d.needs(needCells) || d.needs(needAnchors) && d.members != nil {
		return nil, lang.Errorf("%s cannot run on a table: it needs the mean temperature and NDVI of the cells of a whole scene; ssebop-air and %s do not", d.Name, Blend)
	}
	below := builtin("surface").With(builtin("level2"), builtin("flat"), builtin("table"))
	a := assembly{definition: d, below: func(*definition) *algebra.Model { return below }, changes: changes}
	m := &RowModel{ModelInfo: d.ModelInfo, Equations: a.whole(func(*definition) *algebra.Model { return &algebra.Model{} })}
	if m.program, err = compileMasked(m.Equations, m.env(m.Equations), append([]string{"et24"}, layers...)); err != nil {
		return nil, err
	}
	inputs := m.program.Inputs()
	if d.needs(needAnchors) {
		if err := m.compileAnchors(); err != nil {
			return nil, err
		}
		inputs = slices.Concat(inputs, m.cold.Inputs(), m.hot.Inputs(), []string{"cold_ts_sea", "cold_ndvi", "hot_ts_sea", "hot_ndvi"})
	}
	for _, column := range RowColumns() {
		usesColumn := func(name string) bool { return name == column.Name || slices.Contains(derivedFrom[name], column.Name) }
		if column.Name != "qa" && slices.ContainsFunc(inputs, usesColumn) {
			m.Columns = append(m.Columns, column.Name)
		}
	}
	return m, nil
}

// env offers every input that the equations do not define.
func (m *RowModel) env(model *algebra.Model) algebra.Env {
	names := slices.Collect(maps.Keys(derivedFrom))
	for _, column := range RowColumns() {
		names = append(names, column.Name)
	}
	slices.Sort(names)
	return algebra.Env{Functions: functions, Inputs: slices.DeleteFunc(slices.Compact(names), func(name string) bool {
		_, isDefined := model.Lookup(name)
		return isDefined
	})}
}

func (m *RowModel) compileAnchors() (err error) {
	cold := m.Equations.With(builtin("table-anchor"))
	hot := cold.With(mustParse("hot", "rn = hot_rn\ng = hot_g"))
	if m.cold, err = cold.Compile(m.env(cold), append([]string{"h_cold"}, anchorTerms...)...); err != nil {
		return err
	}
	m.hot, err = hot.Compile(m.env(hot), append([]string{"h_hot"}, anchorTerms...)...)
	return err
}

// Inputs gives what the equations take from a row. Those that cannot be found are NaN.
func (m *RowModel) Inputs(row Row) map[string]float64 {
	in := map[string]float64{"qa": 0}
	maps.Copy(in, row.Values)
	lat, lon := in["lat"], math.Remainder(in["lon"], 360)
	day := row.Time.Add(time.Duration(lon / 15 * float64(time.Hour))).YearDay()
	_, _, up := meteo.NewSunPath(lat, day).Direction(meteo.HourAngle(row.Time, lon))
	in["doy"], in["cos_zenith"], in["rs24_station"] = float64(day), up, in["rs24"]
	if up < 0.05 {
		in["cos_zenith"] = math.NaN()
	}
	if m.cold == nil {
		return in
	}
	hour := refet.Hour{T: in["t_overpass"], Vapour: in["ea"], Wind: in["wind"], Pressure: meteo.Pressure(in["z"]), Clearness: 1}
	hour.Solar = refet.NewHourlySun(row.Time, lat, lon).ClearSky(in["z"], hour.Vapour, false)
	in["etr_hour"], in["ts_cold"] = refet.HourlyASCEAlfalfa(hour), in["cold_ts_sea"]-0.0065*in["z"]
	state := func(anchor string, program *algebra.Program) anchorState {
		in["anchor_ts_sea"], in["anchor_ndvi"] = in[anchor+"_ts_sea"], min(in[anchor+"_ndvi"], 1)
		values := program.Eval(in)
		return newAnchorState(values[0], values[1:])
	}
	var c Calibration
	if cold, hot := state("cold", m.cold), state("hot", m.hot); hot.ts-cold.ts < leastContrast || c.solve(cold, hot) != nil {
		c.A, c.B = math.NaN(), math.NaN()
	}
	in["dt_a"], in["dt_b"] = c.A, c.B
	return in
}

// Eval gives a row's et24 and layers, which are NaN where they have no value.
func (m *RowModel) Eval(row Row) []float64 { return m.program.Eval(m.Inputs(row)) }
