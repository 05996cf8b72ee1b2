package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/pkg/monthly"
	"github.com/etmap/etmap/pkg/raster"
)

func (a *app) mosaicCommand() *cobra.Command {
	var o monthly.MosaicOptions
	var record recordFlags
	var variants refetFlags
	var stack stackFlags
	var weather, reference []string
	var defined flags
	return a.command(verb{
		use: "mosaic RUN_DIR... --weather FILE -o DIR", short: "Join scenes into monthly and seasonal actual ET",
		long: `Each pixel's fraction of reference ET is interpolated between its clear views
within 32 days, and summed over each day's reference ET. Scenes of one day are
averaged where they overlap. DIR gets eta_YYYY-MM.tif, count_YYYY-MM.tif,
eta_season.tif, mosaic.csv (mm and m³ by zone) and overlaps.csv.`,
		example: "etmap mosaic scenes/* --weather station.csv --basin basin.shp --zones sectors.shp -o season",
		most:    -1, output: ".",
		check: func() error { return cmp.Or(record.check(), stack.checkUnits(defined)) },
		run: func(ctx context.Context, args []string) (err error) {
			o.Target, o.Refet, o.From, o.To = a.target(o.Target), variants.get(), stack.from, stack.to
			if weather != nil {
				if o.Weather, err = a.readOne(weather, &record); err != nil {
					return err
				}
			}
			if reference != nil {
				// Scenes beyond the months wanted need reference ET too.
				maps, err := a.openInput("reference", reference, raster.Evaporation, stackFlags{options: stack.options, units: stack.units}, "eto", "etr")
				if err != nil {
					return err
				}
				a.tell(nil, maps.Notes, maps.Warnings)
				o.Reference = maps.Layers
			}
			r, err := monthly.Mosaic(ctx, args, a.output, o)
			if err == nil {
				a.wrote(r.Files, r.Methods, r.Notes, r.Warnings)
			}
			return err
		},
	}, func(f flags) {
		defined = f
		f.paths(&weather, "weather", "a station's daily or sub-daily record `FILE`")
		f.paths(&reference, "reference", "`RASTERS` of daily or monthly reference ET, in place of --weather")
		f.text(&o.Method, "method", "the record's `COLUMN` of reference ET, or a method (default eto or fao56)")
		a.targetFlags(f, &o.Target, true)
		stack.defineNamed(f)
		variants.define(f)
		record.define(f)
		a.workFlags(f)
	})
}
