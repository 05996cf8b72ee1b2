package main

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/etmap/etmap/internal/sample"
	"github.com/etmap/etmap/internal/study/results"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/report"
	"github.com/etmap/etmap/pkg/station"
)

// This file and its neighbours say what each command's result is, for a pipeline's report.

// mostPlaces is how many stations get tables of their own.
const mostPlaces = 4

// describing reports whether anything will show the description.
func (a *app) describing() bool { return a.keep != "" || a.writesSpanishWorkbook() }

func (a *app) writesSpanishWorkbook() bool {
	return a.lang == "es" && strings.EqualFold(filepath.Ext(a.output), ".xlsx")
}

// describeSeries sets a station's depths by month, and the lead one by year.
func (a *app) describeSeries(t *table.Table, what, file string, rates bool, names ...string) []*results.Monthly {
	if !a.describing() {
		return nil
	}
	r, places := &a.result, results.ByPlace(t, rates, names...)
	if len(places) == 0 {
		r.Add(r.Plain(t, r.F("%s on each date, in mm.", what), file))
	}
	for _, m := range places[:min(len(places), mostPlaces)] {
		r.Add(r.ByMonth(m, what, file))
		if m.IsLong() {
			r.Add(r.ByYear(m, names[0], file))
		}
	}
	if len(places) > mostPlaces {
		r.Add(r.ZonesByMonth(places, names[0], file))
	}
	return places
}

// findRange says how far apart the methods' totals are.
func (a *app) findRange(m *results.Monthly, what string, names []string) {
	r, usual := &a.result, m.Usual()
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return math.IsNaN(usual.Total(name)) })
	if len(names) == 0 {
		return
	}
	unit, decimals := r.T("mm"), 0
	if m.Rates {
		unit, decimals = r.T("mm/day"), 2
	} else if len(usual.Months) == 12 {
		unit = r.T("mm/year")
	}
	amount := func(name string) string { return results.Number(usual.Total(name), decimals).Text + " " + unit }
	r.Facts = append(r.Facts, results.Fact{Name: what + ", " + results.Title(r.Lang, names[0]), Value: amount(names[0])})
	slices.SortFunc(names, func(x, y string) int { return cmp.Compare(usual.Total(x), usual.Total(y)) })
	if least, most := names[0], names[len(names)-1]; least != most {
		r.Find("%s (%s) ranges from %s by %s to %s by %s.", what, m.Span(r.Lang), amount(least), results.Title(r.Lang, least), amount(most), results.Title(r.Lang, most))
	} else {
		r.Find("%s (%s) is %s by %s.", what, m.Span(r.Lang), amount(least), results.Title(r.Lang, least))
	}
}

// monthChart plots the usual months: the first names as bars, and the rest as lines.
func (a *app) monthChart(m *results.Monthly, caption, name string, bars int, names ...string) error {
	usual := m.Usual()
	var series []report.Series
	for _, name := range names {
		if values := usual.Of(name); values != nil {
			series = append(series, report.Series{Name: results.Title(a.result.Lang, name), Values: values})
		}
	}
	var labels []string
	for _, month := range usual.Months {
		labels = append(labels, a.result.Month(month.Start.Month()))
	}
	unit := map[bool]string{false: "mm/month", true: "mm/day"}[m.Rates]
	return a.chart(caption+", "+m.Span(a.result.Lang), func() report.Figure {
		return report.Columns(caption, labels, series[:bars], series[bars:], unit, a.lang)
	}, m.Place, name)
}

// annual sums a table of months by calendar year. Rates and states get their mean.
func annual(t *table.Table, rates bool) *table.Table {
	var names []string
	for _, name := range t.Columns {
		if name != "date" && name != "station" && name != "unit" {
			names = append(names, name)
		}
	}
	years := table.New(t.Columns...)
	for _, m := range results.ByPlace(t, rates, names...) {
		for _, year := range m.Years() {
			var cells []table.Cell
			for _, name := range t.Columns {
				text, isText := map[string]string{"date": fmt.Sprint(year.Months[0].Start.Year()), "station": m.Place, "unit": "mm/day"}[name]
				if isText {
					cells = append(cells, table.Text(text))
				} else {
					cells = append(cells, table.Number(year.Total(name), 4))
				}
			}
			years.Add(cells...)
		}
	}
	return years
}

// describeRecords says which stations were read.
func (a *app) describeRecords(paths []string, records []*station.Record) {
	r := &a.result
	if len(records) > mostPlaces {
		r.Used(filepath.Base(paths[0]), "%d stations", len(records))
		return
	}
	for _, record := range records {
		var titles []string
		for _, name := range standardColumns([]*station.Record{record}) {
			titles = append(titles, results.Title(r.Lang, name))
		}
		r.Used(cmp.Or(record.Name, filepath.Base(paths[0])), "Record, %s, %s: %s", r.T(record.Step.String()), strings.Replace(record.Span(), " to ", " – ", 1), strings.Join(titles, ", "))
	}
}

// describeFindings counts a check's findings, and lists the gravest.
func (a *app) describeFindings(t *table.Table, counts map[station.Severity]int) {
	r := &a.result
	r.Find("The checks find %d impossible values and %d suspect ones.", counts[station.Impossible], counts[station.Suspect])
	summary, rows := table.New("station", "column", "check", "severity", "count"), map[[4]table.Cell]int{}
	for _, row := range t.Rows {
		key := [4]table.Cell{row[0], row[2], row[4], row[5]}
		if _, seen := rows[key]; !seen {
			rows[key] = len(summary.Rows)
			summary.Add(key[0], key[1], key[2], key[3], table.Count(0))
		}
		count := &summary.Rows[rows[key]][4]
		*count = table.Count(int(count.Float()) + 1)
	}
	const mostListed = 25
	if len(t.Rows) <= mostListed {
		r.Add(r.Plain(t, r.T("The findings of the checks."), "findings.csv"))
		return
	}
	r.Add(r.Plain(summary, r.T("The findings of the checks, counted by variable and kind."), "findings.csv"))
	whole := table.New(t.Columns...)
	whole.Rows = slices.DeleteFunc(slices.Clone(t.Rows), func(row []table.Cell) bool { return row[1].String() != "" })
	r.Add(r.Plain(whole, r.T("The findings about whole series."), "findings.csv"))
}

func (a *app) describeQuartiles(record *station.Record) {
	r := &a.result
	t := results.Table{Caption: ofPlace(record.Name, r.F("Quartiles of each variable, in its %s values.", r.T(record.Step.String())))}
	t.Heads = []string{r.T("Variable"), "n", r.T("Minimum"), "Q1", r.T("Median"), "Q3", r.T("Maximum")}
	for _, name := range standardColumns([]*station.Record{record}) {
		values := slices.DeleteFunc(slices.Clone(record.Columns[name]), math.IsNaN)
		if len(values) == 0 || record.Step == station.SubDaily && name == station.Solar {
			continue
		}
		slices.Sort(values)
		cells := []results.Cell{results.Text(r.Head(name, "")), results.Number(float64(len(values)), 0)}
		for _, share := range []float64{0, 0.25, 0.5, 0.75, 1} {
			cells = append(cells, results.Number(sample.Quantile(values, share), 1))
		}
		t.Rows = append(t.Rows, cells)
	}
	r.Add(t)
}

func ofPlace(place, text string) string { return strings.TrimPrefix(place+": "+text, ": ") }

// describeNormals totals the depths, and averages the rest.
func (a *app) describeNormals(normals *station.Record, columns []string) {
	r := &a.result
	t := results.Table{Caption: ofPlace(normals.Name, r.T("The mean of each calendar month.")), File: "normals.csv", Heads: []string{r.T("Month")}, Totals: 1}
	for _, month := range normals.Times {
		t.Rows = append(t.Rows, []results.Cell{results.Text(r.Month(month.Month()))})
	}
	t.Rows = append(t.Rows, []results.Cell{results.Text(r.T("Year"))})
	for _, name := range columns {
		if !normals.Has(name) {
			continue
		}
		year, decimals := floats.Sum(normals.Columns[name]), 1
		switch {
		case !station.IsStandard(name):
			year, decimals = year/12, results.Decimals(year/12)
		case name != station.Rain && name != station.Pan:
			year /= 12
		case name == station.Rain && !math.IsNaN(year):
			r.Fact("Mean annual rain", "%.0f mm", year)
		}
		t.Heads = append(t.Heads, r.Head(name, ""))
		for k, v := range append(slices.Clone(normals.Columns[name]), year) {
			t.Rows[k] = append(t.Rows[k], results.Number(v, decimals))
		}
	}
	t.Notes = []string{r.T("The year has the total of rain and pan, and the mean of the rest.")}
	r.Add(t)
}

func (a *app) describeFillings(fillings []*station.Filling) {
	r, t := &a.result, table.New("station", "column", "neighbour", "n", "r2", "slope", "intercept", "verdict")
	filled := 0
	for _, f := range fillings {
		for _, line := range f.Regressions {
			t.Add(table.Text(f.Name), table.Text(line.Column), table.Text(line.Neighbour), table.Count(line.Dates),
				table.Number(line.R2, 3), table.Number(line.Slope, 3), table.Number(line.Intercept, 2), table.Text(line.Verdict))
		}
		for _, sources := range f.From {
			filled += len(slices.DeleteFunc(slices.Clone(sources), func(source string) bool { return source == "" }))
		}
	}
	r.Find("%d values are filled or corrected from neighbouring stations.", filled)
	r.Add(r.Plain(t, r.T("The regression on each neighbour, and whether it is used."), "filled.csv"))
}

// describeValues sets the values at points as a column for each layer, with its own digits.
func (a *app) describeValues(places []raster.Place, layers []*raster.Layer, samples [][]raster.Sample) {
	r := &a.result
	t := results.Table{Caption: r.T("The maps' values at each point."), File: "extract.csv", Heads: []string{r.T("Point"), r.T("Date")}}
	var names []string
	var dates []raster.Period
	largest := map[string]float64{}
	for i, l := range layers {
		if l.Name == "flags" && len(layers) > 1 {
			continue
		}
		if !slices.Contains(names, l.Name) {
			names, t.Heads = append(names, l.Name), append(t.Heads, r.Head(l.Name, l.Unit))
		}
		if !slices.Contains(dates, l.Period) {
			dates = append(dates, l.Period)
		}
		for _, s := range samples[i] {
			if !math.IsNaN(s.Value) {
				largest[l.Name] = max(largest[l.Name], math.Abs(s.Value))
			}
		}
	}
	for p, place := range places {
		for _, date := range dates {
			cells := []results.Cell{results.Text(place.Name), results.Text(date.String())}
			for _, name := range names {
				v := math.NaN()
				if i := slices.IndexFunc(layers, func(l *raster.Layer) bool { return l.Name == name && l.Period == date }); i >= 0 {
					v = samples[i][p].Value
				}
				cells = append(cells, results.Number(v, results.Decimals(largest[name])))
			}
			t.Rows = append(t.Rows, cells)
		}
	}
	if len(t.Rows) > 40 && len(dates) <= 12 { // a row for each point is shorter
		for k := range names {
			wide := results.Table{Caption: r.F("%s at each point, by date.", t.Heads[2+k]), File: t.File, Heads: t.Heads[:1:1]}
			for _, date := range dates {
				wide.Heads = append(wide.Heads, date.String())
			}
			for rows := range slices.Chunk(t.Rows, len(dates)) {
				cells := rows[0][:1:1]
				for _, row := range rows {
					cells = append(cells, row[2+k])
				}
				wide.Rows = append(wide.Rows, cells)
			}
			r.Add(wide)
		}
		return
	}
	r.Add(t)
}
