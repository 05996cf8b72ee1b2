package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/report"
	"github.com/etmap/etmap/pkg/station"
)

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
			columns := standardColumns(records)
			for _, record := range records {
				for _, name := range record.Names() { // such as ET; by days, it is not known whether they add up
					if record.Step >= station.Monthly && !slices.Contains(columns, name) && name != "years" {
						columns = append(columns, name)
					}
				}
			}
			extra := make([][][]table.Cell, len(records))
			for k, record := range records {
				if records[k], extra[k], err = a.normals(record, r.coverage/100); err != nil {
					return err
				}
				if k < mostPlaces {
					a.describeNormals(records[k], columns)
				}
			}
			t, err := recordsTable(records, columns, []string{"years", "dry"}, func(k, row int) []table.Cell { return extra[k][row] })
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
		a.result.Find("The dry season lasts %d days.", days)
		err = a.chart(ofPlace(r.Name, a.result.T("Ombrothermic diagram")), func() report.Figure { return report.Ombrothermic(normals, a.lang) }, r.Name, "ombrothermic")
	}
	return normals, extra, err
}
