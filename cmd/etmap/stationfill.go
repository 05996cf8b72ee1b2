package main

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/station"
)

func (a *app) stationFill() *cobra.Command {
	r := recordFlags{needsStandard: true}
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
				if a.keep != "" { // the report has them as a table
					f.Notes = slices.DeleteFunc(f.Notes, func(note string) bool { return strings.HasSuffix(note, "used") || strings.Contains(note, "not used, ") })
				}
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
	a.describeFillings(fillings)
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
