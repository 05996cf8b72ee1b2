package main

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/table"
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
		more(f)
		if v.output == "" {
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
	t.More = func(yield func([]table.Cell) bool) {
		var cells []table.Cell
		for k, r := range records {
			site := siteCells(r)
			for i := range r.Times {
				cells = t.key(cells[:0], r, i)
				for _, name := range columns {
					cells = append(cells, table.Number(r.At(name, i), 4))
				}
				if more != nil {
					cells = append(cells, more(k, i)...)
				}
				cells = append(cells, site...)
				if !yield(cells) {
					return
				}
			}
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
			r.needsStandard = !everything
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
			if a.keep != "" {
				for _, record := range records[:min(len(records), mostPlaces)] {
					a.describeQuartiles(record)
				}
			}
			return a.emit("record", t)
		},
	}, &r, func(f flags) {
		f.BoolVar(&everything, "all-columns", false, "also keep the columns that are not standard")
	})
}
