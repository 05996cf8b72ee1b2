// Package fields gives the daily and monthly ET of places that have some clear views.
package fields

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/study/gapfill"
	"github.com/etmap/etmap/internal/study/pairing"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/monthly"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/station"
)

// Options say where a table's views and weather are.
type Options struct {
	Views         string          // the column
	Weather, Rain *station.Record // nil takes the table's own columns
	From, To      raster.Period
}

// Field is one place's consecutive days, in mm.
type Field struct {
	Name                       string
	Dates                      []time.Time
	Reference, Rain, Views, ET []float64
	Observed                   []bool
}

// Filled is the fields of a table.
type Filled struct {
	Fields          []Field
	Notes, Warnings []string
	reference       string // eto or etr
}

type byDate map[time.Time]float64

func (b byDate) at(date time.Time) float64 {
	if v, ok := b[date]; ok {
		return v
	}
	return math.NaN()
}

// Fill takes each station of a table as a field.
func Fill(frame *pairing.Frame, o Options) (*Filled, error) {
	if frame.Periods == nil || slices.ContainsFunc(frame.Periods, func(p raster.Period) bool { return p.Days() != 1 }) {
		return nil, lang.Errorf("%s must have a column date, of days", frame.Source)
	}
	if _, err := frame.Column(o.Views); err != nil {
		return nil, lang.Errorf("%w: give --views COLUMN", err)
	}
	f := &Filled{reference: "eto"}
	reference, rain, err := f.fromRecords(o)
	if err != nil {
		return nil, err
	}
	var names []string
	rows := map[string][]int{}
	for r := range frame.Len() {
		name := table.Row{Cells: frame.Stations}.Cell(r)
		if rows[name] == nil {
			names = append(names, name)
		}
		rows[name] = append(rows[name], r)
	}
	for _, name := range names {
		if err := f.fill(name, frame.Select(rows[name]), o, reference, rain); err != nil {
			return nil, lang.Errorf("%s: %w", frame.Source, err)
		}
	}
	if f.Fields == nil {
		return nil, lang.Errorf("%s has no view on a day with reference ET and rain", frame.Source)
	}
	return f, nil
}

func (f *Filled) fromRecords(o Options) (reference, rain byDate, err error) {
	if record := cmp.Or(o.Rain, o.Weather); record != nil {
		if rain, f.Notes, err = monthly.DailyRain(record); err != nil {
			return nil, nil, lang.Errorf("%w: give --rain FILE", err)
		}
	}
	if o.Weather != nil {
		reference, f.Warnings, err = monthly.DailyReference(o.Weather)
	}
	return reference, rain, err
}

// column averages the rows of one date, as of two scenes that overlap. It is nil if the table has no such column.
func column(frame *pairing.Frame, most float64, names ...string) (byDate, error) {
	i := slices.IndexFunc(frame.Columns, func(c *pairing.Column) bool {
		return slices.Contains(names, strings.TrimSuffix(strings.TrimSuffix(table.Fold(c.Name), " day"), " mm"))
	})
	if i < 0 {
		return nil, nil
	}
	means, counts := byDate{}, byDate{}
	for r, v := range frame.Columns[i].Values {
		if v > most || v < -1 {
			return nil, lang.Errorf("%s is %g on %s, which cannot be mm in a day", frame.Columns[i].Name, v, frame.Periods[r])
		}
		if date := frame.Periods[r].Start; !math.IsNaN(v) {
			counts[date]++
			means[date] += (max(v, 0) - means[date]) / counts[date]
		}
	}
	return means, nil
}

func (f *Filled) fill(name string, frame *pairing.Frame, o Options, reference, rain byDate) error {
	views, err := column(frame, 25, strings.TrimSuffix(strings.TrimSuffix(table.Fold(o.Views), " day"), " mm"))
	if err == nil && reference == nil {
		reference, err = column(frame, 25, "eto", "et0", "fao56")
	}
	if err == nil && reference == nil {
		reference, err = column(frame, 35, "etr")
		f.reference = "etr"
	}
	if err == nil && rain == nil {
		rain, err = column(frame, 1000, "rain", "lluvia", "precipitation", "precipitacion")
	}
	if err != nil {
		return err
	}
	if reference == nil || rain == nil {
		return errors.New("it needs the columns rain and eto or etr, on every day; or give --weather FILE")
	}
	first := slices.MinFunc(frame.Periods, func(a, b raster.Period) int { return a.Start.Compare(b.Start) })
	last := slices.MaxFunc(frame.Periods, func(a, b raster.Period) int { return a.Start.Compare(b.Start) })
	if o.Weather != nil {
		first, last = raster.Month(first.Start), raster.Month(last.Start)
	}
	from, to := cmp.Or(o.From, first).Start, cmp.Or(o.To, last).End
	start := slices.MinFunc([]time.Time{from, first.Start}, time.Time.Compare).AddDate(0, 0, -gapfill.SpinUp)
	const mostDays = 150 * 366
	end := slices.MaxFunc([]time.Time{to, last.End}, time.Time.Compare)
	if !from.Before(to) || end.Sub(start) > mostDays*24*time.Hour {
		return lang.Errorf("%s to %s is not from a day to 150 years", raster.Day(from), raster.Day(to))
	}
	field := Field{Name: name}
	var grass []float64
	for date := start; date.Before(end); date = date.AddDate(0, 0, 1) {
		field.Dates, field.Reference = append(field.Dates, date), append(field.Reference, reference.at(date))
		field.Rain, field.Views = append(field.Rain, rain.at(date)), append(field.Views, views.at(date))
		grass = append(grass, reference.at(date)*map[string]float64{"eto": 1, "etr": gapfill.AlfalfaToGrass}[f.reference])
	}
	field.ET, field.Observed = gapfill.Point(grass, field.Rain, field.Views)
	f.keep(field.between(slices.Index(field.Dates, from), slices.Index(field.Dates, to.AddDate(0, 0, -1))+1))
	return nil
}

func (d Field) between(from, to int) Field {
	return Field{Name: d.Name, Dates: d.Dates[from:to], Reference: d.Reference[from:to], Rain: d.Rain[from:to], Views: d.Views[from:to], ET: d.ET[from:to], Observed: d.Observed[from:to]}
}

func (f *Filled) keep(field Field) {
	empty := 0
	for _, et := range field.ET {
		if math.IsNaN(et) {
			empty++
		}
	}
	name := cmp.Or(field.Name, "the table")
	if empty == len(field.ET) {
		f.Warnings = append(f.Warnings, name+" has no clear view on a day with weather, and is left out")
		return
	}
	if empty > 0 {
		f.Warnings = append(f.Warnings, fmt.Sprintf("%s: %d day(s) lack reference ET or rain, and have no ET", name, empty))
	}
	f.Fields = append(f.Fields, field)
}
