package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/study/fields"
	"github.com/etmap/etmap/internal/study/pairing"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/report"
)

type dailyFlags struct {
	record        recordFlags
	weather, rain []string
	views, step   string
	from, to      raster.Period
}

func (a *app) dailyCommand() *cobra.Command {
	d := &dailyFlags{step: "daily", views: "et24"}
	return a.command(verb{
		use: "daily TABLE", short: "Fill a field's daily ET between clear views",
		long: `TABLE has a row a day: date, eto or etr, rain, and et24, which is blank without a
view. Or it has only the views, as etmap extract and etmap pixels write them, and
--weather gives the rest. The filling is that of etmap mosaic --rain. observed is 1
within 16 days of a view. With -o, the months go in a second table beside it.`,
		example: "etmap daily field.csv --charts charts\netmap daily extracted.csv --weather station.csv --from 2023 --to 2023 --step monthly",
		least:   1, most: 1, table: "daily.csv", check: d.record.check,
		run: func(_ context.Context, args []string) error { return a.daily(args[0], d) },
	}, func(f flags) {
		f.paths(&d.weather, "weather", "a station's record `FILE`, for reference ET and rain")
		f.paths(&d.rain, "rain", "a record `FILE` of daily or monthly rain, if that is another")
		f.text(&d.views, "views", "the `COLUMN` of ET on clear days (default et24)")
		f.period(&d.from, "from", "the first `DATE` to give (default: the table's, or its first view's month)")
		f.period(&d.to, "to", "the last `DATE` to give")
		f.choice(&d.step, "step", "the step of the result", "daily", "monthly")
		a.tableOutput(f)
		a.chartFlags(f)
		d.record.define(f)
	})
}

func (a *app) daily(path string, d *dailyFlags) error {
	frame, err := pairing.Load([]string{path}, d.record.options, false)
	if err != nil {
		return err
	}
	a.tell(nil, frame.Notes, nil)
	options := fields.Options{Views: d.views, From: d.from, To: d.to}
	if d.weather != nil {
		if options.Weather, err = a.readOne(d.weather, &d.record); err != nil {
			return err
		}
	}
	if d.rain != nil {
		if options.Rain, err = a.readOne(d.rain, &d.record); err != nil {
			return err
		}
	}
	filled, err := fields.Fill(frame, options)
	if err != nil {
		return err
	}
	a.tell(nil, filled.Notes, filled.Warnings)
	for _, field := range filled.Fields {
		figure := func() report.Figure {
			return report.DailyET(field.Name, field.Dates, field.Reference, field.ET, field.Views, a.lang)
		}
		if err := a.chart(ofPlace(field.Name, a.result.T("Daily ET between the clear views")), figure, "daily", field.Name); err != nil {
			return err
		}
	}
	a.describeSeries(filled.Months(), a.result.T("Actual evapotranspiration"), "monthly.csv", false, "eta", "rain", "views", "observed_pct")
	if d.step == "monthly" {
		return a.emit("daily", filled.Months())
	}
	if err := a.emit("daily", filled.Days()); err != nil || a.output == "" && a.keep == "" {
		return err
	}
	return a.emitFurther("monthly", filled.Months())
}
