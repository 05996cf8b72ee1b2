package main

import (
	"cmp"
	"context"
	"math"

	"github.com/etmap/etmap/internal/lang"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/pkg/monthly"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/station"
	"github.com/etmap/etmap/pkg/stats"
)

type gridFlags struct {
	options       monthly.GridOptions
	inputs        map[string]*[]string
	lst, stations []string
	calibration   string
	downscale     bool
	stack         stackFlags
	sky           skyFlags
	record        recordFlags
	refet         refetFlags
}

// gridInputs are the flags of rasters, with the input that each gives.
var gridInputs = []struct{ flag, input, usage string }{
	{"day", monthly.Day, "daytime surface temperature"}, {"night", monthly.Night, "night-time surface temperature"},
	{"tmin", station.TMin, "minimum air temperature"}, {"tmax", station.TMax, "maximum air temperature"}, {"tmean", station.TMean, "mean air temperature"},
	{"tdew", station.TDew, "dew point"}, {"rh", station.RH, "relative humidity"}, {"vapour", station.Vapour, "vapour pressure"},
	{"wind", station.Wind, "wind speed"}, {"sunshine", station.Sunshine, "hours of sunshine"}, {"rs", station.Solar, "solar radiation"},
}

func (a *app) gridCommand() *cobra.Command {
	g := &gridFlags{inputs: map[string]*[]string{}}
	o := &g.options
	var defined flags
	return a.command(verb{
		use: "grid --method NAME -o DIR", short: "Map monthly reference ET over a basin",
		long: `satellite-hargreaves takes MODIS surface temperature and the DEM's insolation. Any
method of etmap eto takes gridded weather. Each input is a file, folder, quoted
pattern, FILE:VARIABLE or a number. DIR gets the months, the whole years, the
means over years and means.csv.`,
		example: `etmap grid --method satellite-hargreaves --lst 'modis/*.hdf' --dem dem.tif --basin basin.shp --stations canaan.csv -o eto
etmap grid --method fao56 --tmin tmin.nc --tmax tmax.nc --wind 2 --dem dem.tif --downscale -o eto`,
		output: ".",
		check: func() error {
			if o.StationMethods == nil {
				o.StationMethods = []string{"fao56"}
			}
			if o.Method != monthly.SatelliteHargreaves {
				if err := checkMethods([]string{o.Method, o.Method}); err != nil {
					return err
				}
			}
			return cmp.Or(g.record.check(), g.stack.checkUnits(defined), checkMethods(o.StationMethods))
		},
		run: func(ctx context.Context, _ []string) error { return a.grid(ctx, g) },
	}, func(f flags) {
		defined = f
		f.text(&o.Method, "method", "satellite-hargreaves, or the `NAME` of a method of etmap eto")
		f.require("method")
		a.targetFlags(f, &o.Target, true)
		f.paths(&o.DEM, "dem", "an elevation `FILE`, whose grid the maps take; repeat it for several tiles")
		f.optional(&o.Elevation, "elevation", "the elevation in `M`, without a DEM; and of a station that states none")
		f.paths(&g.lst, "lst", "MODIS `RASTERS` that hold both day and night")
		for _, in := range gridInputs {
			g.inputs[in.flag] = new([]string)
			f.paths(g.inputs[in.flag], in.flag, "`RASTERS` of "+in.usage)
		}
		f.number(&o.WindHeight, "wind-height", 0.5, 100, "the height in `M` of --wind (default 2)")
		f.BoolVar(&g.downscale, "downscale", false, "adjust coarse temperature to each pixel's elevation")
		f.number(&o.Lapse, "lapse", 0.1, 20, "the lapse rate in `K/KM`, which implies --downscale (default 6.5)")
		f.BoolVar(&g.stack.options.GoodOnly, "good-only", false, "also drop MODIS pixels of doubtful quality")
		g.stack.defineNamed(f)
		f.path(&g.calibration, "calibration", "apply the calibration in this `FILE`")
		f.paths(&g.stations, "stations", "fit a calibration to the station records in this `FILE`")
		f.list(&o.StationMethods, "station-method", "the methods whose mean is the stations' ET: a `LIST` (default fao56)")
		fitFlags(f, &o.Fit)
		g.sky.define(f)
		g.refet.define(f)
		g.record.define(f)
		a.workFlags(f)
	})
}

func (a *app) grid(ctx context.Context, g *gridFlags) (err error) {
	o := g.options
	o.Target, o.Refet, o.Inputs = a.target(o.Target), g.refet.get(), map[string][]*raster.Layer{}
	if g.downscale {
		o.Lapse = cmp.Or(o.Lapse, 6.5)
	}
	for _, in := range gridInputs {
		patterns, flag := *g.inputs[in.flag], in.flag
		if patterns == nil && g.lst != nil && (flag == "day" || flag == "night") {
			patterns, flag = g.lst, "lst"
		}
		if patterns != nil {
			o.Inputs[in.input], err = a.openMonths(flag, patterns, monthly.InputQuantity()[in.input], g.stack, "LST_"+in.flag, in.flag)
			if err != nil {
				return err
			}
		}
	}
	dateConstants(o.Inputs, g.stack.options.Start)
	day, night := o.Inputs[monthly.Day], o.Inputs[monthly.Night]
	if day != nil && night != nil && day[0].Name == night[0].Name && day[0].Path == night[0].Path {
		return lang.Errorf("the day and the night would both be %s of %s: give each its own files or variable", day[0].Name, day[0])
	}
	if tmin, tmax := o.Inputs[station.TMin], o.Inputs[station.TMax]; tmin != nil && tmax != nil && tmin[0].Period == tmax[0].Period {
		if err := raster.CheckExtremes(tmin[0], tmax[0]); err != nil {
			return err
		}
	}
	if g.calibration != "" {
		if o.Calibration, err = stats.ReadCalibration(g.calibration); err != nil {
			return err
		}
	}
	if g.stations != nil {
		if o.Stations, err = a.read(g.stations, &g.record); err != nil {
			return err
		}
	}
	for _, r := range o.Stations {
		if o.Elevation != nil && math.IsNaN(r.Elevation) {
			r.Elevation = *o.Elevation
		}
	}
	if o.Sky, err = a.sky(g.sky, &g.record); err != nil {
		return err
	}
	r, err := monthly.Grid(ctx, a.output, o)
	if err != nil {
		return err
	}
	return a.wrote(r, a.describeGrid)
}

// dateConstants gives the month of --start to inputs that are all numbers. Beside dated rasters, a number serves every month.
func dateConstants(inputs map[string][]*raster.Layer, start raster.Period) {
	for _, layers := range inputs {
		if start.IsZero() || !layers[0].Period.IsZero() {
			return
		}
	}
	for _, layers := range inputs {
		layers[0].Period = raster.Month(start.Start)
	}
}
