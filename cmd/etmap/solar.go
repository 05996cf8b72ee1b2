package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/etmap/etmap/pkg/monthly"
	"github.com/etmap/etmap/pkg/station"
	"github.com/etmap/etmap/pkg/terrain"
)

type skyFlags struct {
	sky      terrain.Sky
	model    string
	sunshine []string
}

func (s *skyFlags) define(f flags) {
	s.model = "fu-rich"
	f.choice(&s.model, "sky", "the atmosphere: that of ArcGIS's Area Solar Radiation, or FAO-56's clear sky", "fu-rich", "fao56")
	f.paths(&s.sunshine, "sunshine-record", "scale FAO-56's radiation by the monthly sunshine in this station `FILE`")
	f.number(&s.sky.Transmissivity, "transmissivity", 0.01, 1, "fu-rich's transmissivity, as a `SHARE` (default 0.5)")
	f.number(&s.sky.Diffuse, "diffuse", 0.001, 0.99, "fu-rich's diffuse `SHARE` (default 0.3)")
}

func (a *app) sky(s skyFlags, r *recordFlags) (terrain.Sky, error) {
	s.sky.FAO = s.model == "fao56" || s.sunshine != nil
	if s.sunshine == nil {
		return s.sky, nil
	}
	record, err := a.readOne(s.sunshine, r)
	if err == nil {
		record, err = a.screened(record).Aggregated(station.Normals, 0)
	}
	if err != nil {
		return s.sky, err
	}
	hours := record.Columns[station.Sunshine]
	if len(hours) != 12 || floats.HasNaN(hours) {
		return s.sky, errors.New("--sunshine-record needs sunshine in all twelve months")
	}
	s.sky.Sunshine = (*[12]float64)(hours)
	return s.sky, nil
}

func (a *app) solarCommand() *cobra.Command {
	var o monthly.SolarOptions
	var sky skyFlags
	var record recordFlags
	return a.command(verb{
		use: "solar DEM... --year Y -o DIR", short: "Map slope, aspect, sky view and monthly insolation",
		long:    "The DEM may be in metres or degrees, and in several tiles. Insolation is each month's mean, in Wh a day on a square metre of the slope.",
		example: "etmap solar S14W075.hgt S14W074.hgt --year 2015 --basin basin.shp -o solar",
		least:   1, most: -1, output: ".", check: record.check,
		run: func(ctx context.Context, args []string) (err error) {
			if o.Sky, err = a.sky(sky, &record); err != nil {
				return err
			}
			o.Target = a.target(o.Target)
			r, err := monthly.Solar(ctx, args, a.output, o)
			if err != nil {
				return err
			}
			return a.wrote(r, a.describeSolar)
		},
	}, func(f flags) {
		f.IntVar(&o.Year, "year", 0, "the year to date the maps by")
		f.require("year")
		a.targetFlags(f, &o.Target, false)
		f.numbers(&o.Horizons, "horizons", "also write the horizon towards these `AZIMUTHS`, in degrees from the grid's north")
		sky.define(f)
		record.site = station.UnknownSite()
		record.defineTable(f)
		a.workFlags(f)
	})
}
