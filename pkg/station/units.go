package station

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/etmap/etmap/internal/sample"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/meteo"
)

// A unit converts a value, in a row that lasts some days, to the standard unit.
type unit struct {
	name    string
	pattern *regexp.Regexp // on lower-case text without accents
	convert func(v, days float64) float64
}

func newUnit(name, pattern string, convert func(v, days float64) float64) unit {
	return unit{name, regexp.MustCompile(`(?:^|[^a-z])(?:` + pattern + `)(?:[^a-z]|$)`), convert}
}

func times(factor float64) func(v, _ float64) float64 {
	return func(v, _ float64) float64 { return v * factor }
}

// energy converts MJ/m² a day, or in a sub-daily row MJ/m² over the row.
func energy(megajoules float64) func(v, days float64) float64 {
	return func(v, days float64) float64 {
		if days < 1 {
			return v * megajoules / days / wattDay
		}
		return v * megajoules
	}
}

// power converts W/m².
func power(watts float64) func(v, days float64) float64 {
	return func(v, days float64) float64 {
		if days < 1 {
			return v * watts
		}
		return v * watts * wattDay
	}
}

// wattDay is the MJ in a day at one watt.
const wattDay = 0.0864

const (
	per     = `[ /_.·]*`
	perDay  = per + `(?:d|day|dia)(?:-1)?`
	perHour = per + `(?:h|hr|hour|hora)(?:-1)?`
	perArea = per + `m\^?-?2`
)

var (
	temperatureUnits = []unit{
		newUnit("°F", `f|degf|fahrenheit`, func(v, _ float64) float64 { return (v - 32) / 1.8 }),
		newUnit("K", `k|kelvin`, func(v, _ float64) float64 { return v - 273.15 }),
		newUnit("°C", `c|oc|degc|celsius|centigrados`, times(1)),
	}
	humidityUnits = []unit{newUnit("%", `%|pct|percent`, times(1)), newUnit("fraction", `fraction|fraccion`, times(100))}
	pressureUnits = []unit{
		newUnit("kPa", `kpa`, times(1)), newUnit("hPa", `hpa|mb|mbar|milibares|millibars?`, times(0.1)),
		newUnit("mmHg", `mm ?hg`, times(0.133322)), newUnit("inHg", `in ?hg`, times(3.38639)), newUnit("Pa", `pa`, times(0.001)),
	}
	windUnits = []unit{
		newUnit("km/day", `km`+perDay, times(1/86.4)), newUnit("km/h", `km`+perHour+`|kph`, times(1/3.6)),
		newUnit("mph", `mph|mi`+perHour, times(0.44704)), newUnit("knots", `knots?|nudos|kts?`, times(0.514444)),
		newUnit("m/s", `m`+per+`(?:s|seg|sec)|mps`, times(1)),
		newUnit("km", `km`, func(v, days float64) float64 { return v / 86.4 / days }),
	}
	sunshineUnits = []unit{
		newUnit("h/month", `(?:h|horas|hours)`+per+`(?:mes|month)`, func(v, days float64) float64 { return v / days }),
		newUnit("h/day", `(?:h|horas|hours)`+perDay, times(1)), newUnit("minutes", `minutes|minutos`, times(1.0/60)),
	}
	solarUnits = []unit{
		newUnit("MJ/m²/h", `mj`+perArea+perHour, power(1e6/3600)), newUnit("MJ/m²", `mj`, energy(1)), newUnit("kJ/m²", `kj`, energy(0.001)),
		newUnit("kWh/m²", `kw[- ]?hr?`, energy(3.6)), newUnit("Wh/m²", `w[- ]?hr?`, energy(0.0036)),
		newUnit("kW/m²", `(?:slr)?kw`, power(1000)), newUnit("W/m²", `(?:slr)?w|wm|watts?`, power(1)),
		newUnit("langleys", `ly|langleys?|cal`, energy(0.041868)), newUnit("J/cm²", `j`+per+`cm`, energy(0.01)),
		newUnit("mm", `mm`, energy(2.45)),
	}
	depthUnits = []unit{
		newUnit("mm/day", `mm`+perDay, func(v, days float64) float64 { return v * days }),
		newUnit("mm/h", `mm`+perHour, func(v, days float64) float64 { return v * days * 24 }),
		newUnit("mm", `mm`, times(1)), newUnit("inches", `in$|in\)|inch|inches|pulg\w*`, times(25.4)), newUnit("cm", `cm`, times(10)),
	}

	unitsOf = map[string][]unit{
		TMin: temperatureUnits, TMax: temperatureUnits, TMean: temperatureUnits, TDew: temperatureUnits,
		RH: humidityUnits, RHMin: humidityUnits, RHMax: humidityUnits, Vapour: pressureUnits, Pressure: pressureUnits,
		Wind: windUnits, Sunshine: sunshineUnits, Solar: solarUnits, Rain: depthUnits, Pan: depthUnits,
	}

	unitInBrackets = regexp.MustCompile(`[(\[][^()\[\]]*[/%°º][^()\[\]]*[)\]]`)
)

func withoutUnit(label string) string { return unitInBrackets.ReplaceAllString(label, " ") }

// unitIn finds a unit of the variable in a header or a flag's value.
func unitIn(text, variable string) (unit, bool) {
	text = table.Unaccent(strings.ReplaceAll(text, "−", "-"))
	i := slices.IndexFunc(unitsOf[variable], func(u unit) bool { return u.pattern.MatchString(text) })
	if i < 0 {
		return unit{}, false
	}
	return unitsOf[variable][i], true
}

func unitNames(variable string) string {
	var names []string
	for _, u := range unitsOf[variable] {
		names = append(names, strings.NewReplacer("°", "", "²", "2").Replace(u.name))
	}
	return strings.Join(names, ", ")
}

// guessUnit names the unit of values that state none. It answers only where
// their size leaves one choice; "" means that it does not.
func guessUnit(variable string, values []float64, step Step) string {
	sorted := present(values)
	median, high := sample.Quantile(sorted, 0.5), sample.Quantile(sorted, 0.9)
	few := len(sorted) < 10
	switch isTemperature := variable == TMin || variable == TMax || variable == TMean || variable == TDew; {
	case len(sorted) == 0:
		return unitsOf[variable][0].name
	case isTemperature && median > 200 && median < 330:
		return "K"
	case isTemperature && median < 48 && (high < 55 || few):
		return "°C"
	case strings.HasPrefix(variable, RH) && high <= 1 && median > 0:
		return "fraction"
	case strings.HasPrefix(variable, RH):
		return "%"
	case variable == Pressure && median > 30000:
		return "Pa"
	case variable == Pressure && median > 300, variable == Vapour && median > 4.5:
		return "hPa"
	case variable == Pressure && median < 35:
		return "inHg"
	case variable == Pressure, variable == Vapour:
		return "kPa"
	case variable == Wind && median < 12:
		return "m/s"
	case variable == Sunshine && median <= 24:
		return "h/day"
	case variable == Sunshine && step >= Monthly:
		return "h/month"
	case variable == Solar && step == SubDaily && (few || sample.Quantile(sorted, 1) <= 0 || sample.Quantile(sorted, 1) > 6):
		return "W/m²"
	case variable == Solar && step > SubDaily && high < 45 && (high > 9 || few):
		return "MJ/m²"
	case variable == Rain, variable == Pan:
		return "mm"
	}
	return ""
}

// loggerWindUnit recognises speeds measured in whole miles an hour, as Davis
// stations do whatever unit they show.
func loggerWindUnit(values []float64) string {
	moving := slices.Compact(slices.DeleteFunc(present(values), func(v float64) bool { return v == 0 }))
	for name, mile := range map[string]float64{"km/h": 1.609344, "m/s": 0.44704, "mph": 1, "knots": 0.868976} {
		if len(moving) >= 3 && !slices.ContainsFunc(moving, func(v float64) bool { return math.Abs(math.Remainder(v, mile)) > 0.0501 }) {
			return name
		}
	}
	return ""
}

// agreeInFahrenheit reports whether temperature, dew point and humidity fit
// together in °F and not in °C.
func agreeInFahrenheit(t, dew, rh []float64) bool {
	misfit := func(zero, degree float64) float64 {
		var misfits []float64
		for i := range min(len(t), len(dew), len(rh)) {
			misfits = append(misfits, math.Abs(100*meteo.Saturation((dew[i]-zero)/degree)/meteo.Saturation((t[i]-zero)/degree)-rh[i]))
		}
		return sample.Quantile(present(misfits), 0.9)
	}
	return misfit(32, 1.8) < min(1, misfit(0, 1))
}

func unitError(s *series) error {
	return fmt.Errorf("the unit of %q is not stated, and values around %.4g do not settle it: give --column '%s=%s:UNIT' with one of %s",
		s.header, sample.Quantile(present(s.values), 0.5), s.name, s.header, unitNames(s.name))
}
