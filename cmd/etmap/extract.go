package main

import (
	"context"
	"math"
	"slices"

	"github.com/etmap/etmap/internal/lang"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/station"
)

type pointFlags struct {
	path    string
	options raster.PlaceOptions
}

func (p *pointFlags) define(f flags, usage string) {
	f.path(&p.path, "points", usage)
	f.text(&p.options.NameField, "name", "the `FIELD` that names the points (default: a likely one)")
	f.text(&p.options.CRS, "crs", "the `SYSTEM` of projected points, such as EPSG:32718 (default: the raster's)")
	textFlags(f, &p.options.Encoding, &p.options.Decimal)
}

// read also takes the positions that a station's record states.
func (p *pointFlags) read() ([]raster.Place, error) {
	places, err := raster.ReadPlaces(p.path, p.options)
	if err == nil || !table.IsTable(p.path) {
		return places, err
	}
	reading, notARecord := station.Read([]string{p.path}, station.Options{Encoding: p.options.Encoding, Decimal: p.options.Decimal})
	if notARecord != nil {
		return nil, err
	}
	for _, r := range reading.Records {
		if math.IsNaN(r.Longitude + r.Latitude) {
			return nil, err
		}
		places = append(places, raster.Place{Name: r.Name, Point: raster.Point{X: r.Longitude, Y: r.Latitude}, CRS: raster.LonLat})
	}
	return places, nil
}

func (a *app) extractCommand() *cobra.Command {
	var stack sampleFlags
	var points pointFlags
	var window int
	return a.command(verb{
		use: "extract RASTER... --points FILE", short: "Read rasters' values at points",
		long: `RASTER is a file, a folder or a pattern. The points are a CSV, xlsx or vector
file, in decimal degrees, degrees-minutes-seconds or projected coordinates. There
is a row for each point, layer and date; a pixel without a value leaves it empty.`,
		example: "etmap extract 'scenes/*/et24.tif' --points stations.csv --window 3 -o sebal.csv",
		least:   1, most: -1, table: "extract.csv",
		check: func() error {
			if window < 1 || window%2 == 0 {
				return lang.Errorf("--window must be an odd number of pixels, not %d", window)
			}
			return nil
		},
		run: func(ctx context.Context, args []string) error {
			places, err := points.read()
			if err != nil {
				return err
			}
			layers, err := a.openSampled(args, &stack)
			if err != nil {
				return err
			}
			samples, err := raster.Extract(ctx, a.work, layers, places, window)
			if err != nil {
				return err
			}
			return a.emitSamples(points.path, places, layers, samples)
		},
	}, func(f flags) {
		points.define(f, "the `FILE` of points")
		f.require("points")
		f.IntVar(&window, "window", 1, "average a square of `N` × N pixels")
		a.tableOutput(f)
		stack.define(f)
		a.workFlags(f)
	})
}

func (a *app) emitSamples(path string, places []raster.Place, layers []*raster.Layer, samples [][]raster.Sample) error {
	t := table.New("station", "x", "y", "date", "layer", "value", "unit", "pixels", "raster")
	var outside []string
	for p, place := range places {
		for i, l := range layers {
			s := samples[i][p]
			t.Add(table.Text(place.Name), table.Number(place.X, 6), table.Number(place.Y, 6), table.Text(l.Period.String()), table.Text(l.Name),
				table.Figures(s.Value, 7), table.Text(l.Unit), table.Count(s.Pixels), table.Text(a.shown(l.Path)))
		}
		if !slices.ContainsFunc(samples, func(layer []raster.Sample) bool { return layer[p].Inside }) {
			outside = append(outside, place.Name)
		}
	}
	if len(outside) == len(places) {
		return lang.Errorf("no point of %s falls on the rasters; the first is at %.10g,%.10g: south and west need a minus sign or a letter, and another UTM zone needs --crs", path, places[0].X, places[0].Y)
	}
	if len(outside) > 0 {
		a.warn("%d point(s) fall outside every raster: %s", len(outside), files.Some(outside))
	}
	if a.describing() {
		a.describeValues(places, layers, samples)
	}
	return a.emit("extract", t)
}
