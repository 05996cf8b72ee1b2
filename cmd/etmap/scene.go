package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/energy"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/report"
	"github.com/etmap/etmap/pkg/station"
)

type sceneFlags struct {
	options energy.Options
	record  recordFlags
	modelFlags
	gridded griddedFlags
	bands   []string
	date    raster.Period
	list    bool
}

func (a *app) sceneCommand() *cobra.Command {
	s := &sceneFlags{modelFlags: modelFlags{model: energy.SEBAL}}
	o := &s.options
	c := a.command(verb{
		use: "scene SCENE -o DIR (--dem FILE | --elevation M) (--weather FILE | --wind M/S)", short: "Process a Landsat scene into maps of actual ET",
		long: `SCENE is a folder, an MTL file, a .tar, a .tar.gz, or one GeoTIFF of Level-2 bands
from Earth Engine. DIR gets et24.tif (mm/day), flags.tif, run.json and report.html.
With a DEM, slopes, shade and height are corrected for. The model closest to flux
towers is blend, which needs --weather.`,
		example: `etmap scene LC08_L2SP_005069_20150710.tar -o july --model blend --dem dem.tif --weather station.csv
etmap scene mendoza -o out --elevation 927 --wind 2.5 --layers ndvi,ts --set 'g = 0.1 * rn'`,
		least: 1, most: 1, output: ".", check: s.check,
		run: func(ctx context.Context, args []string) error { return a.scene(ctx, args[0], s) },
	}, func(f flags) {
		a.requiredOutput(f, "the `DIR` to write to")
		s.define(f)
		f.BoolVar(&s.list, "list", false, "show the models, with what they need and their error at flux towers")
		f.paths(&o.DEM, "dem", "an elevation `FILE`; repeat it for several tiles")
		f.optional(&o.Elevation, "elevation", "the ground's elevation in `M`, without a DEM")
		f.paths(&o.WeatherFiles, "weather", "a station's daily or sub-daily record `FILE`; repeat it for several stations")
		s.gridded.define(f)
		f.optional(&o.Wind, "wind", "the wind at the overpass, in `M/S`")
		f.point(&o.Hot, "hot", "the hot pixel, as `X,Y` or longitude,latitude (default: automatic)")
		f.point(&o.Cold, "cold", "the cold pixel, as `X,Y` or longitude,latitude (default: automatic)")
		f.path(&o.AOI, "aoi", "crop the maps to the polygons in this `FILE`")
		f.path(&o.SearchArea, "search-area", "look for anchors only within the polygons in this `FILE`")
		f.list(&o.Layers, "layers", "further quantities to write: a `LIST` such as ndvi,ts,rn, or all")
		f.BoolVar(&o.Flat, "flat", false, "turn off the mountain corrections")
		f.with("lapse", "the lapse rate in `K/KM`, or fit to take it from the scene (default 6.5)", func(text string) error {
			if o.FitLapse = text == "fit"; o.FitLapse {
				return nil
			}
			v, err := parseNumber(text)
			o.Lapse = &v
			return err
		})
		f.optional(&o.StationElevation, "station-elevation", "the station's elevation in `M` (default: the record's, or the scene's median)")
		f.number(&o.VegetationHeight, "vegetation-height", 0.001, 10, "the height in `M` of the cover around the station (default 0.12)")
		f.paths(&s.bands, "band", "the file of a band whose name is not recognised, as `role=FILE`: red=b4.tif")
		f.period(&s.date, "date", "the `DAY` of an export that has no MTL file (default: from its name)")
		s.record.define(f)
		a.langFlag(f)
		a.workFlags(f)
	})
	// --list needs no scene and no output.
	arguments, check, run := c.Args, c.PreRunE, c.RunE
	unlessListing := func(step func(*cobra.Command, []string) error) func(*cobra.Command, []string) error {
		return func(c *cobra.Command, args []string) error {
			if !s.list {
				return step(c, args)
			}
			delete(c.Flags().Lookup("output").Annotations, cobra.BashCompOneRequiredFlag)
			return nil
		}
	}
	c.Args, c.PreRunE = unlessListing(arguments), unlessListing(check)
	c.RunE = func(c *cobra.Command, args []string) error {
		if s.list {
			return a.listModels()
		}
		return run(c, args)
	}
	return c
}

func bandFiles(pairs []string) (map[string]string, error) {
	bands := map[string]string{}
	for _, pair := range pairs {
		role, path, ok := strings.Cut(pair, "=")
		bands[role] = path
		if !ok {
			return nil, lang.Errorf("--band %s must read role=FILE", pair)
		}
	}
	return bands, nil
}

func (s *sceneFlags) check() (err error) {
	if s.options.Bands, err = bandFiles(s.bands); err != nil {
		return err
	}
	if err := s.modelFlags.check(); err != nil {
		return err
	}
	s.options.Model = s.model
	if height := s.record.site.WindHeight; !math.IsNaN(height) {
		s.options.WindHeight = height
	}
	s.options.Date = s.date.Start
	if !s.date.IsZero() && s.date.Days() != 1 {
		return lang.Errorf("--date must be a day, such as 2015-06-08, not %s", s.date)
	}
	trial := s.options
	if len(trial.WeatherFiles) > 0 || s.gridded.inputs != nil {
		trial.Weather = &station.Record{}
	}
	return cmp.Or(s.record.check(), trial.Check())
}

func (a *app) scene(ctx context.Context, scene string, s *sceneFlags) (err error) {
	o := s.options
	if o.Changes, err = s.readChanges(); err != nil {
		return err
	}
	if len(o.WeatherFiles) > 0 {
		if o.StationElevation != nil {
			s.record.site.Elevation = *o.StationElevation
		}
		if o.Stations, err = a.read(o.WeatherFiles, &s.record); err != nil {
			return err
		}
	}
	if s.gridded.inputs != nil {
		cells, err := a.griddedOverScene(ctx, &s.gridded, scene, o)
		if err != nil {
			return err
		}
		o.Stations = append(o.Stations, cells...)
	}
	o.Weather, o.Stations = firstAndRest(o.Stations)
	o.Work, o.Overwrite, o.Terrain = a.work, a.overwrite, a.terrain
	o.Report = func(dir string, run *energy.Run) error { return report.Scene(dir, run, a.lang) }
	run, err := energy.Process(ctx, scene, a.output, o)
	if err != nil {
		return err
	}
	a.tell(nil, run.Notes, run.Warnings)
	if a.keep == "" {
		a.summarise(run)
	}
	return nil
}

func (a *app) summarise(run *energy.Run) {
	a.endProgress()
	l, et := lang.Lang(a.lang), run.Layers[0]
	line := func(label, text string) { fmt.Fprintf(a.stdout, "%-7s %s\n", l.T(label), text) }
	fmt.Fprintf(a.stdout, "%s, %s, %s\n", table.Printable(run.Scene.ID), run.Scene.Acquired.Format("2006-01-02"), run.Model)
	if run.Anchors != nil {
		for i, anchor := range []energy.Anchor{run.Anchors.Cold, run.Anchors.Hot} {
			line([]string{"cold", "hot"}[i], fmt.Sprintf("%.10g,%.10g  NDVI %.2f  Ts %.1f K", anchor.X, anchor.Y, anchor.NDVI, anchor.Ts))
		}
	}
	line("ET", l.F("mean %.2f mm/day, from %.2f to %.2f, on %d pixels", et.OnLand().Mean, et.Min, et.Max, et.Count))
	if et.Land != nil {
		line("", l.F("the mean is of the land, without %d pixels of open water", et.Count-et.Land.Count))
	}
	if means := run.MemberMeans(); means != nil {
		var each []string
		for i, name := range run.Members {
			each = append(each, fmt.Sprintf("%s %.2f", name, means[i]))
		}
		line("", l.F("its members' means are %s", strings.Join(each, ", ")))
	}
	if u := run.Uncertainty; u != nil {
		line("", l.F("the mean is %.2f to %.2f over %d pairs of anchors", u.Low, u.High, u.Pairs))
	}
	if run.TowerError > 0 {
		line("error", l.F("%.2f mm/day at a pixel: this model's mean absolute error at North American flux towers", run.TowerError))
	} else {
		line("error", l.T("not measured at flux towers for these equations: etmap scene --list has those that are"))
	}
	line("report", filepath.Join(a.output, energy.ReportFile))
}
