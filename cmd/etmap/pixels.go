package main

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/etmap/etmap/internal/lang"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/study/pixels"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/energy"
)

type pixelsFlags struct {
	modelFlags
	options pixels.Options
	layers  []string
	suffix  string
}

func (a *app) pixelsCommand() *cobra.Command {
	p := &pixelsFlags{modelFlags: modelFlags{model: energy.Blend}}
	return a.command(verb{
		use: "pixels TABLE --model NAME", short: "Compute actual ET for a table of pixels and dates",
		long: `Each row is one pixel of Landsat Level 2, in these columns:
  date, time_utc, lat, lon, z            the overpass, in degrees and metres
  blue, green, red, nir, swir1, swir2    reflectance, from 0 to 1
  ts                                     surface temperature, K
  t_overpass, ea, wind                   the air at the overpass: °C, kPa, m/s at 2 m
  rs24, eto24, etr24                     the day's mean shortwave in W/m², and reference ET in mm
  qa_pixel                               optional: masks cloud and marks water
sebal and metric also take cold_ts_sea and hot_ts_sea (K, brought to sea level at
6.5 K/km), cold_ndvi, hot_ndvi, hot_rn and hot_g. A model asks only for those it
uses. The rows come out in order, with their other columns and et24 in mm/day.`,
		example: "etmap pixels pixels.csv --model blend --layers ndvi,flags -o et.csv\netmap compare et.csv --observed et_obs --predicted et24",
		least:   1, most: 1, table: "pixels.csv", check: p.check,
		run: func(_ context.Context, args []string) error { return a.pixels(args[0], p) },
	}, func(f flags) {
		p.define(f)
		f.list(&p.layers, "layers", "further quantities to give: a `LIST` such as ndvi,rn,flags")
		f.text(&p.suffix, "suffix", "`TEXT` to end the new columns' names with, to keep several models in one table")
		a.tableOutput(f)
		textFlags(f, &p.options.Encoding, &p.options.Decimal)
		f.text(&p.options.Sheet, "sheet", "the workbook's `SHEET`, by name or number")
		f.text(&p.options.DateOrder, "date-order", "the dates' `ORDER`, if ambiguous: dmy, mdy or ymd")
	})
}

func (a *app) pixels(path string, p *pixelsFlags) error {
	changes, err := p.readChanges()
	if err != nil {
		return err
	}
	layers := slices.DeleteFunc(p.layers, func(name string) bool { return name == "et24" })
	model, err := energy.NewRowModel(p.model, layers, changes...)
	if err != nil {
		return err
	}
	in, err := pixels.Read(path, model, p.options)
	if err != nil {
		return err
	}
	a.tell([]string{model.Title}, in.Notes, in.Warnings)
	if slices.Contains(model.Columns, "cold_ts_sea") {
		a.note("each row's anchors are taken to lie at its own height, under its own weather, with an albedo of 0.19 and red and near infrared that add up to 0.44")
	}
	out := table.New(slices.Clone(in.Header)...)
	for _, name := range append([]string{"et24"}, layers...) {
		if in.Column(name+p.suffix) >= 0 {
			return lang.Errorf("%s already has a column %s: give --suffix _new", path, name+p.suffix)
		}
		out.Columns = append(out.Columns, name+p.suffix)
	}
	empty := 0
	for i, row := range in.Rows {
		cells, values := in.Cells(i), model.Eval(row)
		for _, v := range values {
			cells = append(cells, table.Figures(v, 7))
		}
		if math.IsNaN(values[0]) {
			empty++
		}
		out.Add(cells...)
	}
	if empty == len(in.Rows) {
		return lang.Errorf("no row of %s gives ET: each is masked, or lacks one of %s", path, strings.Join(model.Columns, ", "))
	}
	if empty > 0 {
		a.warn("%d of %d rows have no ET: they are masked, lack a value, or have anchors that cannot calibrate", empty, len(in.Rows))
	}
	if a.keep != "" {
		shown := slices.Concat([]string{"site", "station", "date"}, out.Columns[len(in.Header):])
		a.result.Add(a.result.Plain(out, a.result.T("Daily ET of each pixel and date."), "pixels.csv", shown...))
	}
	return a.emit("pixels", out)
}
