package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/etmap/etmap/internal/lang"

	"github.com/spf13/cobra"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/raster"
)

type zonalFlags struct {
	stack       sampleFlags
	zones, name string
	classes     bool
	breaks      []float64
}

func (a *app) zonalCommand() *cobra.Command {
	var z zonalFlags
	return a.command(verb{
		use: "zonal RASTER... --zones FILE", short: "Summarise rasters by polygon",
		long: `There is a row for each zone, layer and date, with the count, mean, minimum,
maximum, standard deviation and area of the valid pixels, and the volume of a
layer in mm. Each pixel counts by the exact share of it that the zone covers.`,
		example: "etmap zonal july/et24.tif --zones sectors.shp\netmap zonal chirps --zones basins.gpkg --monthly total\netmap zonal july/et24.tif --zones sectors.shp --breaks 1,3,5",
		least:   1, most: -1, table: "zonal.csv",
		check: func() error {
			if !slices.IsSorted(z.breaks) {
				return errors.New("--breaks must rise")
			}
			return nil
		},
		run: func(ctx context.Context, args []string) error { return a.zonal(ctx, args, z) },
	}, func(f flags) {
		f.path(&z.zones, "zones", "the `FILE` of polygons")
		f.require("zones")
		f.text(&z.name, "name", "the `FIELD` that names the zones (default: a likely one)")
		f.BoolVar(&z.classes, "classes", false, "tabulate the area of each class instead")
		f.numbers(&z.breaks, "breaks", "tabulate the area between these `NUMBERS` instead")
		a.tableOutput(f)
		z.stack.define(f)
		a.workFlags(f)
	})
}

func (a *app) zonal(ctx context.Context, patterns []string, z zonalFlags) error {
	zones, err := raster.ReadZones(z.zones, z.name)
	if err != nil {
		return err
	}
	layers, err := a.openSampled(patterns, &z.stack)
	if err != nil {
		return err
	}
	var classify func(float64) int
	t := table.New("zone", "date", "layer", "count", "mean", "min", "max", "std", "unit", "area_km2", "coverage_pct", "volume_m3", "raster")
	if z.classes || z.breaks != nil {
		classify, t = z.classify, table.New("zone", "date", "layer", "class", "meaning", "area_km2", "share_pct", "raster")
	}
	stats, err := raster.Zonal(ctx, a.work, layers, zones, classify)
	if err != nil {
		return err
	}
	var empty []string
	for k, zone := range zones {
		for i, l := range layers {
			s, key := stats[i][k], []table.Cell{table.Text(zone.Name), table.Text(l.Period.String()), table.Text(l.Name)}
			if classify == nil {
				t.Add(slices.Concat(key, summaryCells(s, l.Unit), []table.Cell{table.Text(a.shown(l.Path))})...)
			}
			for _, class := range slices.Sorted(maps.Keys(s.ClassAreas)) {
				t.Add(slices.Concat(key, []table.Cell{table.Count(class), table.Text(z.meaning(l, class)), table.Number(s.ClassAreas[class]/1e6, 6),
					table.Number(100*s.ClassAreas[class]/s.Area, 2), table.Text(a.shown(l.Path))})...)
			}
		}
		if !slices.ContainsFunc(stats, func(layer []raster.ZoneStats) bool { return layer[k].Count > 0 }) {
			empty = append(empty, zone.Name)
		}
	}
	if len(empty) == len(zones) && !zones[0].Placed() {
		return lang.Errorf("no zone of %s holds a pixel with a value, and it states no coordinate system: put its .prj beside it", z.zones)
	}
	if len(empty) == len(zones) {
		return lang.Errorf("no zone of %s holds a pixel with a value: check that it and the rasters are of the same place", z.zones)
	}
	if len(empty) > 0 {
		a.warn("%d zone(s) hold no pixel with a value: %s", len(empty), files.Some(empty))
	}
	a.result.Add(a.result.Plain(t, a.result.T("The maps' statistics in each zone."), "zonal.csv"))
	return a.emit("zonal", t)
}

func summaryCells(s raster.ZoneStats, unit string) []table.Cell {
	volume := math.NaN()
	if unit == "mm" || strings.HasPrefix(unit, "mm/") {
		volume = s.Mean * s.Area / 1000
	}
	return []table.Cell{
		table.Count(s.Count), table.Figures(s.Mean, 7), table.Figures(s.Min, 7), table.Figures(s.Max, 7), table.Figures(s.Std, 5), table.Text(unit),
		table.Number(s.Area/1e6, 6), table.Number(100*s.Coverage, 1), table.Number(volume, 1),
	}
}

func (z zonalFlags) classify(v float64) int {
	if z.breaks == nil {
		return int(math.Round(v))
	}
	return 1 + sort.Search(len(z.breaks), func(i int) bool { return float32(v) < float32(z.breaks[i]) })
}

func (z zonalFlags) meaning(l *raster.Layer, class int) string {
	switch {
	case z.breaks == nil:
		_, rest, _ := strings.Cut("; "+l.Classes, "; "+strconv.Itoa(class)+"=")
		meaning, _, _ := strings.Cut(rest, ";")
		return meaning
	case class == 1:
		return fmt.Sprintf("under %g", z.breaks[0])
	case class > len(z.breaks):
		return fmt.Sprintf("from %g", z.breaks[class-2])
	}
	return fmt.Sprintf("from %g to under %g", z.breaks[class-2], z.breaks[class-1])
}
