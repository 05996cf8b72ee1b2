package raster

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Quantity is a kind of value, with the unit that [Stack.In] gives it.
type Quantity uint8

// The quantities.
const (
	Temperature Quantity = iota // °C
	Depth                       // mm over the layer's period
	Radiation                   // MJ/m²/day
	Humidity                    // %
	Speed                       // m/s
	Hours                       // h/day
	Pressure                    // kPa
)

// A conversion is value × scale + offset. A rate's scale is for one day.
type conversion struct {
	spelling      *regexp.Regexp
	scale, offset float64
	rate          bool
}

func spelled(pattern string, scale, offset float64, rate bool) conversion {
	return conversion{regexp.MustCompile(`^(` + pattern + `)$`), scale, offset, rate}
}

// quantities has the unit, what is usual of the middle of a map, and the units
// known, of which the first is assumed.
var quantities = [...]struct {
	unit        string
	least, most float64
	known       []conversion
}{
	Temperature: {"°C", -70, 70, []conversion{
		spelled(`(°|deg|degrees?)?(c|celsius)`, 1, 0, false), spelled(`(deg|degrees?)?(k|kelvin)`, 1, -273.15, false),
		spelled(`(°|deg|degrees?)?(f|fahrenheit)`, 1/1.8, -32/1.8, false)}},
	Depth: {"mm", 0, 0, []conversion{
		spelled(`mm|millimet(er|re)s?|kgm2|mm(month|mes|year|season)`, 1, 0, false), spelled(`mm(d|day|dia)`, 1, 0, true), spelled(`mm(h|hr|hour)`, 24, 0, true),
		spelled(`mms|kgm2s`, 86400, 0, true), spelled(`m`, 1000, 0, false)}},
	Radiation: {"MJ/m²/day", 0, 45, []conversion{
		spelled(`mj(m2)?(d|day)?`, 1, 0, false), spelled(`wm2`, 0.0864, 0, false), spelled(`whm2(d|day)?`, 0.0036, 0, false),
		spelled(`kwhm2(d|day)?`, 3.6, 0, false), spelled(`kjm2(d|day)?`, 0.001, 0, false), spelled(`calcm2(d|day)?`, 0.041868, 0, false)}},
	Humidity: {"%", 1.01, 100, []conversion{spelled(`%|percent`, 1, 0, false), spelled(`fraction|`, 100, 0, false)}},
	Speed:    {"m/s", 0, 20, []conversion{spelled(`ms`, 1, 0, false), spelled(`kmh`, 1/3.6, 0, false), spelled(`km(d|day)`, 1/86.4, 0, false)}},
	Hours:    {"h/day", 0, 24, []conversion{spelled(`(h|hours?)(d|day)?`, 1, 0, false)}},
	Pressure: {"kPa", 0, 6, []conversion{spelled(`kpa`, 1, 0, false), spelled(`hpa|mb`, 0.1, 0, false), spelled(`pa`, 0.001, 0, false)}},
}

var unitPunctuation = strings.NewReplacer(" ", "", "/", "", "_", "", "-1", "", "-", "", "^", "", "*", "", "²", "2", "º", "°", ".", "")

// In converts the layers to a quantity's unit, and checks a few of them, so that
// kelvin does not pass for °C nor a rate for a total. flag is what a user types
// before a unit to set it, for the errors.
func (s *Stack) In(q Quantity, flag string) error {
	kind := quantities[q]
	stated := s.Layers[0].Unit
	for i, l := range s.Layers {
		k := 0
		if l.Unit == "" {
			s.note("%s states no unit: taken as %s", l.Name, kind.unit)
		} else {
			text := unitPunctuation.Replace(strings.ToLower(l.Unit))
			if k = slices.IndexFunc(kind.known, func(c conversion) bool { return c.spelling.MatchString(text) }); k < 0 {
				return fmt.Errorf("%s is in %q, which is not a unit like %s: give the right input, or %sUNIT", l, l.Unit, kind.unit, flag)
			}
		}
		c := kind.known[k]
		if c.rate && l.Period.IsZero() {
			return fmt.Errorf("%s is a rate, %s, and has no date to make a total with: give --start", l, l.Unit)
		} else if c.rate {
			c.scale *= l.Period.Days()
		}
		if c.scale != 1 && l.Period.Days() != 1 || c.offset != 0 {
			s.note("%s converted from %s to %s", l.Name, l.Unit, kind.unit)
		}
		s.Layers[i] = l.Scaled(c.scale, c.offset)
		s.Layers[i].Unit = kind.unit
	}
	return s.checkSize(q, stated, flag)
}

func (s *Stack) checkSize(q Quantity, stated, flag string) error {
	const probes = 12
	var all []float64
	var longest float64
	for k := range min(probes, len(s.Layers)) {
		l := *s.Layers[k*max(1, len(s.Layers)/probes|1)%len(s.Layers)]
		l.Nearest = true
		_, values, err := l.Preview(48)
		if err != nil {
			return err
		}
		days := 1.0
		if q == Depth && !l.Period.IsZero() {
			days, longest = max(1, l.Period.Days()), max(longest, l.Period.Days())
		}
		for _, v := range values {
			if v == v {
				all = append(all, float64(v)/days)
			}
		}
	}
	if slices.Sort(all); len(all) == 0 {
		return nil
	}
	kind, name, median, highest := quantities[q], s.Layers[0], all[len(all)/2], all[len(all)-1]
	switch {
	case q == Temperature && median > 180:
		return fmt.Errorf("%s has values around %.0f, which are kelvin and not °C: give %sK", name, median, flag)
	case q == Temperature && median < -180:
		return fmt.Errorf("%s has values around %.0f, which are °C and not kelvin: give %sC", name, median+273.15, flag)
	case q == Depth && stated == "" && longest >= 28 && highest > 0 && highest*30 < 16:
		return fmt.Errorf("%s states no unit, and no value passes %.2g, which looks like a rate and not a month's total: give %smm/hour, mm/day or mm", name, highest*30, flag)
	case q == Depth && median > 150:
		return fmt.Errorf("%s comes to %.0f mm a day, so a total may have been taken for a rate: give %smm", name, median, flag)
	case q != Depth && !(median >= kind.least && median <= kind.most):
		return fmt.Errorf("%s has values around %.4g, which cannot be %s: give %sUNIT", name, median, kind.unit, flag)
	}
	return nil
}
