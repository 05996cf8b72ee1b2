package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/report"
	"github.com/etmap/etmap/pkg/station"
)

func (a *app) stationCommand() *cobra.Command {
	return parent("station", "Read, check, fill and summarise weather-station records", a.stationRead(), a.stationCheck(), a.stationFill(), a.stationNormals())
}

func (a *app) recordVerb(v verb, r *recordFlags, more func(flags)) *cobra.Command {
	own := v.check
	v.least, v.most = 1, -1
	v.check = func() error {
		if err := r.check(); err != nil || own == nil {
			return err
		}
		return own()
	}
	return a.command(v, func(f flags) {
		if more(f); v.output == "" {
			a.tableOutput(f)
		}
		r.defineRows(f)
		r.define(f)
	})
}

// standardColumns lists those that any of the records has.
func standardColumns(records []*station.Record) []string {
	all := &station.Record{Columns: map[string][]float64{}}
	for _, r := range records {
		for name := range r.Columns {
			if station.IsStandard(name) {
				all.Columns[name] = nil
			}
		}
	}
	return all.Names()
}

var errNoStandardColumns = errors.New("no column is recognised: name each with --column name=HEADER, or if each is a station, give --variable")

// siteColumns carry the position along, so that a table written here needs no flags to be read again.
func siteColumns(records []*station.Record) (names []string, cells func(*station.Record) []table.Cell) {
	values := func(r *station.Record) []float64 {
		return []float64{r.Latitude, r.Longitude, r.Elevation, r.WindHeight}
	}
	var known []int
	for i, name := range []string{"lat", "lon", "elevation", "wind_height"} {
		if slices.ContainsFunc(records, func(r *station.Record) bool { return !math.IsNaN(values(r)[i]) }) {
			known, names = append(known, i), append(names, name)
		}
	}
	return names, func(r *station.Record) (list []table.Cell) {
		for _, i := range known {
			list = append(list, table.Number(values(r)[i], 6))
		}
		return list
	}
}

// recordsTable has the columns, then any further ones, then the site.
func recordsTable(records []*station.Record, columns, further []string, more func(record, row int) []table.Cell) (*table.Table, error) {
	if len(columns) == 0 {
		return nil, errNoStandardColumns
	}
	siteNames, siteCells := siteColumns(records)
	t := newRecordTable(records, slices.Concat(columns, further, siteNames)...)
	for k, r := range records {
		site := siteCells(r)
		for i := range r.Times {
			var cells []table.Cell
			for _, name := range columns {
				cells = append(cells, table.Number(r.At(name, i), 4))
			}
			if more != nil {
				cells = append(cells, more(k, i)...)
			}
			t.add(r, i, append(cells, site...)...)
		}
	}
	return t.Table, nil
}

func (a *app) stationRead() *cobra.Command {
	var r recordFlags
	var everything bool
	return a.recordVerb(verb{
		use: "read FILE...", short: "Turn records, as agencies ship them, into the standard columns",
		long: `Long tables, matrices and workbooks are recognised by their content, and the
files of one station are merged. Values are as recorded, in standard units.`,
		example: "etmap station read senamhi/*.csv -o station.csv\netmap station read logger.dat --step daily --column 'wind=WS:km/h'", table: "record.csv",
		run: func(_ context.Context, args []string) error {
			records, err := a.read(args, &r)
			if err != nil {
				return err
			}
			columns := standardColumns(records)
			for _, record := range records {
				if _, impossible := record.Screened(); impossible != "" {
					a.warn("%s shown as recorded: other commands leave them out", impossible)
				}
				for _, name := range record.Names() {
					if everything && !slices.Contains(columns, name) {
						columns = append(columns, name)
					}
				}
			}
			t, err := recordsTable(records, columns, nil, nil)
			if err != nil {
				return err
			}
			return a.emit("record", t)
		},
	}, &r, func(f flags) {
		f.BoolVar(&everything, "all-columns", false, "also keep the columns that are not standard")
	})
}

func (a *app) stationCheck() *cobra.Command {
	var r recordFlags
	return a.recordVerb(verb{
		use: "check FILE...", short: "List impossible and suspect values, gaps, and breaks in homogeneity",
		long: `Values are tested against physical limits, each other and their month's box plot.
Years are tested by the runs test and the single-mass curve, and against the
other stations given by the double-mass curve.`,
		example: "etmap station check station.csv --lat -13.17 --charts charts\netmap station check network.csv --station M0024", table: "findings.csv",
		run: func(ctx context.Context, args []string) error {
			all, chosen, err := a.readAll(args, &r)
			if err == nil && len(standardColumns(chosen)) == 0 {
				err = errNoStandardColumns
			}
			t, counts := table.New("station", "date", "column", "value", "check", "severity", "detail"), map[station.Severity]int{}
			for i := 0; err == nil && i < len(chosen); i++ {
				var record *station.Record
				if record, err = a.atStep(chosen[i], &r); err != nil {
					break
				}
				for _, f := range record.Check(all) {
					var date string
					if counts[f.Severity]++; !f.Time.IsZero() {
						date = record.Step.Format(f.Time)
					}
					t.Add(table.Text(record.Name), table.Text(date), table.Text(f.Column), table.Number(f.Value, 4), table.Text(f.Check), table.Text(string(f.Severity)), table.Text(f.Detail))
				}
				err = cmp.Or(a.checkCharts(record, all), ctx.Err())
			}
			if err != nil {
				return err
			}
			a.note("%d impossible, %d suspect, %d remark(s)", counts[station.Impossible], counts[station.Suspect], counts[station.Remark])
			a.method("Outliers lie three box heights beyond their month's quartiles; a break needs 5 %% significance and a 10 %% change of slope")
			return a.emit("findings", t)
		},
	}, &r, a.chartFlags)
}

func (a *app) checkCharts(r *station.Record, neighbours []*station.Record) (err error) {
	if a.chartDir == "" && a.keep == "" {
		return nil
	}
	for _, name := range standardColumns([]*station.Record{r}) {
		if r.Step <= station.Monthly && r.Has(name) {
			err = errors.Join(err, a.chart(func() report.Figure { return report.BoxPlot(r, name, a.lang) }, r.Name, "box", name))
		}
		if curve, ok := r.SingleMass(name); ok {
			err = errors.Join(err, a.chart(func() report.Figure { return report.MassCurve(r, name, curve, false, a.lang) }, r.Name, "single-mass", name))
		}
		if curve, ok := r.DoubleMass(name, neighbours); ok {
			err = errors.Join(err, a.chart(func() report.Figure { return report.MassCurve(r, name, curve, true, a.lang) }, r.Name, "double-mass", name))
		}
	}
	return err
}

func (a *app) stationFill() *cobra.Command {
	var r recordFlags
	var correct bool
	return a.recordVerb(verb{
		use: "fill FILE...", short: "Fill gaps by regression on neighbouring stations",
		long: `Give the station and its neighbours together. A neighbour is used if r² is from
0.7, the slope from 0.7 to 1.3, and their double mass has no break. Beside each
column, COLUMN_filled names the source of every value that was not observed.`,
		example: "etmap station fill puno.txt juliaca.txt ilave.txt --station puno --step monthly", table: "filled.csv",
		run: func(ctx context.Context, args []string) error {
			all, chosen, err := a.readAll(args, &r)
			if err == nil && len(all) < 2 {
				err = errors.New("the files hold one station, and filling needs its neighbours' too")
			}
			neighbours := make([]*station.Record, len(all))
			for i := 0; err == nil && i < len(all); i++ {
				neighbours[i], err = a.atStep(a.screened(all[i]), &r)
			}
			var fillings []*station.Filling
			for i := 0; err == nil && i < len(chosen); i++ {
				f := neighbours[slices.Index(all, chosen[i])].Filled(neighbours, correct)
				a.tell(nil, f.Notes, f.Warnings)
				fillings, err = append(fillings, f), ctx.Err()
			}
			if err != nil {
				return err
			}
			return a.emitFillings(fillings)
		},
	}, &r, func(f flags) {
		f.BoolVar(&correct, "correct", false, "first scale the years before a double-mass break")
	})
}

func (a *app) emitFillings(fillings []*station.Filling) error {
	var records []*station.Record
	for _, f := range fillings {
		records = append(records, f.Record)
	}
	columns := standardColumns(records)
	marks := strings.Fields(strings.Join(append(slices.Clone(columns), ""), "_filled "))
	t, err := recordsTable(records, columns, marks, func(k, row int) (cells []table.Cell) {
		for _, name := range columns {
			cells = append(cells, table.Text(table.Row{Cells: fillings[k].From[name]}.Cell(row)))
		}
		return cells
	})
	if err != nil {
		return err
	}
	return a.emit("filled", t)
}

func (a *app) stationNormals() *cobra.Command {
	var r recordFlags
	return a.recordVerb(verb{
		use: "normals FILE...", short: "Give the mean of each calendar month, and the dry months",
		long:    "A month is dry when its rain in mm is under twice its temperature in °C. years is the fewest that any of a month's means rests on.",
		example: "etmap station normals station.csv --from 1991 --to 2020 --charts charts", table: "normals.csv",
		run: func(_ context.Context, args []string) error {
			records, err := a.read(args, &r)
			if err != nil {
				return err
			}
			extra := make([][][]table.Cell, len(records))
			for k, record := range records {
				if records[k], extra[k], err = a.normals(record, r.coverage/100); err != nil {
					return err
				}
			}
			t, err := recordsTable(records, standardColumns(records), []string{"years", "dry"}, func(k, row int) []table.Cell { return extra[k][row] })
			if err != nil {
				return err
			}
			return a.emit("normals", t)
		},
	}, &r, a.chartFlags)
}

// normals also gives each row's years and dryness.
func (a *app) normals(r *station.Record, coverage float64) (normals *station.Record, extra [][]table.Cell, err error) {
	months, err := a.screened(r).Aggregated(max(r.Step, station.Monthly), coverage)
	if err == nil {
		normals, err = months.Aggregated(station.Normals, coverage)
	}
	if err != nil {
		return nil, nil, err
	}
	dry, days, known := normals.DrySeason()
	for _, t := range normals.Times {
		cells, fewest := make([]table.Cell, 2), math.MaxInt
		for _, name := range standardColumns([]*station.Record{months}) {
			if n := len(months.ByMonth(name)[t.Month()-1]); n > 0 && n < fewest && r.Step != station.Normals {
				cells[0], fewest = table.Count(n), n
			}
		}
		if known {
			cells[1] = table.Text(map[bool]string{true: "yes", false: "no"}[dry[t.Month()-1]])
		}
		extra = append(extra, cells)
	}
	if known {
		a.tell([]string{"A month is dry when P < 2 T (Gaussen)"}, prefixed(r.Name, []string{fmt.Sprintf("the dry season lasts %d days", days)}), nil)
		err = a.chart(func() report.Figure { return report.Ombrothermic(normals, a.lang) }, r.Name, "ombrothermic")
	}
	return normals, extra, err
}
