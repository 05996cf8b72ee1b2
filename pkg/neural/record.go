package neural

import (
	"errors"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/etmap/etmap/internal/lang"

	"gonum.org/v1/gonum/stat"

	"github.com/etmap/etmap/internal/suggest"
	"github.com/etmap/etmap/pkg/meteo"
	"github.com/etmap/etmap/pkg/refet"
	"github.com/etmap/etmap/pkg/station"
)

// UsualInputs are the variables from which a method is computed.
func UsualInputs(target string) []string {
	switch target {
	case "hargreaves-samani":
		return []string{station.TMin, station.TMax, station.TMean, "ra"}
	case "pan":
		return []string{station.RH, station.Wind, "kp", station.Pan}
	}
	return []string{station.TMin, station.TMax, station.RH, station.Wind, station.Sunshine}
}

// Columns gives what a record offers a network, in forms that carry over to
// another station: wind at 2 m, depths a day, and also tmean, ra and kp.
func Columns(r *station.Record, options *refet.Options) map[string][]float64 {
	columns := maps.Clone(r.Columns)
	derive := func(name string, value func(i int) float64) {
		values := make([]float64, len(r.Times))
		for i := range values {
			values[i] = value(i)
		}
		columns[name] = values
	}
	derive(station.Wind, func(i int) float64 { return meteo.WindAt2m(r.At(station.Wind, i), r.AnemometerHeight()) })
	derive(station.TMean, r.Temperature)
	derive(station.Pan, func(i int) float64 { return r.At(station.Pan, i) / r.Days(i) })
	derive(station.Rain, func(i int) float64 { return r.At(station.Rain, i) / r.Days(i) })
	derive("ra", func(i int) float64 { return r.SunPath(i).Extraterrestrial() })
	derive("kp", func(i int) float64 { return options.Pan.Coefficient(columns[station.Wind][i], r.At(station.RH, i)) })
	maps.DeleteFunc(columns, func(_ string, values []float64) bool {
		return !slices.ContainsFunc(values, func(v float64) bool { return !math.IsNaN(v) })
	})
	return columns
}

// Lesson is the rows of a record that have every input and the target.
type Lesson struct {
	Data
	Record  *station.Record
	options *refet.Options
}

// NewLesson takes as target a column of the record, in mm a step, or else a
// method of package refet on the rows where it needs no estimated input.
func NewLesson(r *station.Record, target string, inputs []string, options *refet.Options) (*Lesson, error) {
	if r.Step != station.Daily && r.Step != station.Monthly {
		return nil, lang.Errorf("a network learns from daily or monthly rows, and the record is %s", r.Step)
	}
	values, err := targetOf(r, target, options)
	if err != nil {
		return nil, err
	}
	columns := Columns(r, options)
	for _, name := range inputs {
		if name == "ra" && columns[name] == nil {
			return nil, errors.New("the input ra needs the latitude: give --lat")
		} else if columns[name] == nil {
			return nil, lang.Errorf("the record has no %s%s: choose --inputs", name, suggest.Hint(name, slices.Collect(maps.Keys(columns))))
		}
	}
	l := &Lesson{Data: Data{TargetName: target, Step: r.Step.String()}, options: options}
	var times []time.Time
	for i, v := range values {
		if !math.IsNaN(v) && !slices.ContainsFunc(inputs, func(name string) bool { return math.IsNaN(columns[name][i]) }) {
			times, l.Target = append(times, r.Times[i]), append(l.Target, v)
		}
	}
	l.Record = r.On(times)
	l.Columns = Columns(l.Record, options)
	return l, nil
}

func targetOf(r *station.Record, target string, options *refet.Options) ([]float64, error) {
	values := make([]float64, len(r.Times))
	if !station.IsStandard(target) && r.Has(target) {
		for i := range values {
			values[i] = r.At(target, i) / r.Days(i)
		}
		return values, nil
	}
	m, err := refet.Lookup(target)
	if err != nil {
		return nil, err
	}
	if m.Monthly && r.Step == station.Daily {
		return nil, lang.Errorf("%s is monthly: give --step monthly", m.Name)
	}
	var lacks refet.Input
	found := false
	for i, d := range refet.Days(r, options) {
		lacks = m.Lacks(&d, options)
		if m.Name == "fao56" {
			lacks |= d.Estimated
		}
		values[i] = math.NaN()
		if lacks == 0 {
			values[i], found = m.Apply(&d, options), true
		}
	}
	if !found {
		return nil, lang.Errorf("the target %s cannot be computed on any row: it lacks %s", m.Name, lacks)
	}
	return values, nil
}

// Formula is a method's mm/day on the lesson's rows, from only some of the
// record's columns. It is nil if those do not suffice.
func (l *Lesson) Formula(method string, columns []string) []float64 {
	m, err := refet.Lookup(method)
	if err != nil {
		return nil
	}
	reduced := l.Record.On(l.Record.Times)
	maps.DeleteFunc(reduced.Columns, func(name string, _ []float64) bool { return !slices.Contains(columns, name) })
	var values []float64
	for _, d := range refet.Days(reduced, l.options) {
		if m.Lacks(&d, l.options) != 0 {
			return nil
		}
		values = append(values, m.Apply(&d, l.options))
	}
	return values
}

// Calibrated is estimates through the line that best fits them to the target on the training rows.
func (d *Data) Calibrated(estimates []float64) []float64 {
	training, _, _ := d.Parts()
	intercept, slope := stat.LinearRegression(estimates[:training[1]], d.Target[:training[1]], nil, false)
	calibrated := make([]float64, len(estimates))
	for i, v := range estimates {
		calibrated[i] = intercept + slope*v
	}
	return calibrated
}
