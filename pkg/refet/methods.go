package refet

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/suggest"
)

// Method is one way to compute reference ET.
type Method struct {
	Name    string
	Title   string
	Needs   Input
	Monthly bool // it has no daily form
	// Formula gives mm/day, which an empirical formula may put below 0.
	Formula func(d *Day, options *Options) float64
	Hourly  func(Hour) float64 // nil if it has no hourly form

	notInAll bool
	valid    *validity
}

// A validity is the range that a method was made for.
type validity struct {
	holds func(d *Day, options *Options) bool
	says  string
}

func when(says string, holds func(d *Day) bool) *validity {
	return &validity{func(d *Day, _ *Options) bool { return holds(d) }, says}
}

func plain(formula func(*Day) float64) func(*Day, *Options) float64 {
	return func(d *Day, _ *Options) float64 { return formula(d) }
}

const (
	site     = Latitude | Elevation
	complete = Temperature | Extremes | Humidity | Wind | Radiation | site
	sunlit   = Temperature | Radiation | Latitude
)

var (
	aboveFreezing = when("a mean temperature above 0 °C", func(d *Day) bool { return d.T > 0 })
	fao24Range    = when("a daytime wind up to 10 m/s", func(d *Day) bool { return d.daytimeWind() <= 10 })
)

var methods = []Method{
	{Name: "fao56", Title: "FAO-56 Penman–Monteith", Needs: Temperature | Extremes | site, Formula: plain(FAO56), Hourly: HourlyFAO56},
	{Name: "asce-eto", Title: "ASCE standardized, grass", Needs: complete, Formula: plain(ASCEGrass), Hourly: HourlyASCEGrass},
	{Name: "asce-etr", Title: "ASCE standardized, alfalfa", Needs: complete, Formula: plain(ASCEAlfalfa), Hourly: HourlyASCEAlfalfa},
	{Name: "penman-monteith", Title: "Penman–Monteith with given resistances", Needs: complete,
		Formula: func(d *Day, o *Options) float64 { return PenmanMonteith(d, o.SurfaceResistance, o.AirResistance) }},
	{Name: "pan", Title: "Evaporation pan", Needs: PanEvaporation | Humidity | Wind,
		Formula: func(d *Day, o *Options) float64 { return FromPan(d, o.Pan) },
		valid: &validity{func(d *Day, o *Options) bool {
			return !o.Pan.Regression && !o.Pan.Colorado || d.RH >= 30 && d.RH <= 84 && d.Wind >= 1 && d.Wind <= 8
		}, "RH from 30 to 84 % and wind from 1 to 8 m/s, whose nearest values are used"}},
	{Name: "hargreaves-samani", Title: "Hargreaves–Samani", Needs: Temperature | Extremes | Latitude, Formula: plain(HargreavesSamani)},
	{Name: "hargreaves-1975", Title: "Hargreaves 1975", Needs: sunlit, Formula: plain(Hargreaves1975)},
	{Name: "hargreaves-rs", Title: "Hargreaves on solar radiation", Needs: sunlit, Monthly: true, Formula: plain(HargreavesRs)},
	{Name: "hargreaves-ra", Title: "Hargreaves on sunshine", Needs: sunlit | Elevation, Monthly: true, Formula: plain(HargreavesRa)},
	{Name: "hargreaves-mf", Title: "Hargreaves on the latitude factor", Needs: Temperature | Humidity | site, Monthly: true, Formula: plain(HargreavesMF)},
	{Name: "thornthwaite", Title: "Thornthwaite", Needs: Temperature | Latitude | TwelveMonths, Monthly: true, Formula: plain(Thornthwaite),
		valid: when("a mean temperature from 0 to 26.5 °C, and a heat index of 5 or more",
			func(d *Day) bool { return d.T > 0 && d.T <= 26.5 && d.Climate.HeatIndex >= 5 })},
	{Name: "turc", Title: "Turc", Needs: sunlit, Formula: plain(Turc), valid: aboveFreezing},
	{Name: "linacre", Title: "Linacre", Needs: Temperature | Extremes | site | TwelveMonths, Formula: plain(Linacre)},
	{Name: "linacre-petp", Title: "Linacre with PETP's sign error", Needs: Temperature | Extremes | site | TwelveMonths, Formula: plain(LinacrePETP), notInAll: true},
	{Name: "priestley-taylor", Title: "Priestley–Taylor", Needs: sunlit | Extremes | Humidity | Elevation, Formula: plain(PriestleyTaylor)},
	{Name: "makkink", Title: "Makkink", Needs: sunlit | Elevation, Formula: plain(Makkink)},
	{Name: "makkink-knmi", Title: "Makkink, KNMI's form", Needs: sunlit | Elevation, Formula: plain(MakkinkKNMI)},
	{Name: "jensen-haise", Title: "Jensen–Haise", Needs: sunlit, Formula: plain(JensenHaise), valid: aboveFreezing},
	{Name: "jensen-haise-altitude", Title: "Jensen–Haise by altitude", Needs: sunlit | Extremes | Elevation | TwelveMonths, Formula: plain(JensenHaiseAltitude)},
	{Name: "stephens-stewart", Title: "Stephens–Stewart", Needs: sunlit, Formula: plain(StephensStewart), valid: aboveFreezing},
	{Name: "blaney-criddle", Title: "Blaney–Criddle", Needs: Temperature | Latitude, Formula: plain(BlaneyCriddle), valid: aboveFreezing},
	{Name: "blaney-criddle-fao24", Title: "Blaney–Criddle, FAO-24", Needs: sunlit | Humidity | Wind, Formula: plain(BlaneyCriddleFAO24), valid: fao24Range},
	{Name: "blaney-morin", Title: "Blaney–Morin", Needs: Temperature | Humidity | Latitude, Monthly: true, valid: aboveFreezing,
		Formula: func(d *Day, o *Options) float64 { return BlaneyMorin(d, cmp.Or(o.BlaneyMorinK, 1)) }},
	{Name: "radiation-fao24", Title: "Radiation, FAO-24", Needs: complete &^ Extremes, Formula: plain(RadiationFAO24), valid: fao24Range},
	{Name: "penman-fao24", Title: "Penman, FAO-24", Needs: complete, Formula: plain(PenmanFAO24), valid: fao24Range},
	{Name: "christiansen", Title: "Christiansen", Needs: complete &^ Extremes, Formula: plain(Christiansen),
		valid: when("wind up to 4.8 m/s, past which its wind factor falls", func(d *Day) bool { return d.Wind <= 4.8 })},
	{Name: "christiansen-yepez", Title: "Christiansen–Yépez", Needs: Temperature | Humidity | Wind | site, Formula: plain(ChristiansenYepez), valid: aboveFreezing},
	{Name: "papadakis", Title: "Papadakis", Needs: Temperature | Extremes, Monthly: true, Formula: plain(Papadakis)},
	{Name: "holdridge", Title: "Holdridge", Needs: Temperature | Latitude, Formula: plain(Holdridge)},
	{Name: "serruto", Title: "Serruto", Needs: Temperature | Latitude, Formula: plain(Serruto),
		valid: when("tropical highlands above freezing", func(d *Day) bool { return d.T > 0 && math.Abs(d.Latitude) < 23.5 && !(d.Elevation < 2000) })},
	{Name: "garcia-lopez", Title: "García–López", Needs: Temperature | Humidity, Formula: plain(GarciaLopez),
		valid: when("latitudes within 15° of the equator", func(d *Day) bool { return !(math.Abs(d.Latitude) > 15) })},
	{Name: "valiantzas", Title: "Valiantzas", Needs: complete &^ Extremes, Formula: plain(Valiantzas),
		valid: when("a mean temperature above -9.5 °C", func(d *Day) bool { return d.T > -9.5 })},
	{Name: "ivanov", Title: "Ivanov", Needs: Temperature | Humidity, Monthly: true, Formula: plain(Ivanov)},
	{Name: "stanghellini", Title: "Stanghellini, greenhouse", Needs: sunlit | Humidity | Elevation | LeafArea,
		Formula: func(d *Day, o *Options) float64 {
			return Stanghellini(d, o.LAI, cmp.Or(o.SurfaceResistance, 200), cmp.Or(o.AirResistance, 100))
		}},
	{Name: "anton", Title: "Antón, greenhouse", Needs: sunlit | Humidity | LeafArea, Formula: func(d *Day, o *Options) float64 { return Anton(d, o.LAI) }},
}

// Methods lists every method.
func Methods() []Method { return slices.Clone(methods) }

// Lookup finds a method by name, in which an underscore may stand for a hyphen.
func Lookup(name string) (Method, error) {
	var names []string
	for _, m := range methods {
		if m.Name == strings.ReplaceAll(strings.ToLower(name), "_", "-") {
			return m, nil
		}
		names = append(names, m.Name)
	}
	return Method{}, lang.Errorf("no method is named %q%s: etmap eto --list shows them", name, suggest.Hint(name, names))
}

// Lacks is what the method needs and the day does not offer.
func (m Method) Lacks(d *Day, options *Options) Input {
	needs, has := m.Needs, d.Has
	if options.Estimate {
		has |= d.Estimated
	}
	switch {
	case m.Name == "pan" && options.Pan.Kp != 0:
		needs = PanEvaporation
	case m.Name == "fao56" && has&(Humidity|Radiation) == Humidity|Radiation:
		needs &^= Extremes
	case strings.HasPrefix(m.Name, "linacre") && known(d.TDew):
		needs &^= Extremes | TwelveMonths
	}
	return needs &^ has
}

// Apply is the method's mm/day: NaN if the day lacks an input, and at least 0.
func (m Method) Apply(d *Day, options *Options) float64 {
	if m.Lacks(d, options) != 0 {
		return math.NaN()
	}
	return max(0, m.Formula(d, options))
}
