package fetch

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/raster"
)

var lstSource = source{
	kind: "lst", service: planetaryComputer, address: searchAddress, margin: 5,
	credit: "MODIS MOD11A2 version 6.1, NASA LP DAAC (doi:10.5067/MODIS/MOD11A2.061)",
	byHand: "MOD11A2's day, night and QC layers from https://appeears.earthdatacloud.nasa.gov", fetch: (*job).lst,
}

// lst takes Terra's alone: Aqua passes in the afternoon, and the two cannot be mixed.
func (j *job) lst(ctx context.Context) error {
	items, err := j.search(ctx, "modis-11A2-061")
	if err != nil {
		return err
	}
	type file struct {
		raster.Output
		hrefs []string
	}
	wanted := map[string]*file{}
	for _, item := range items {
		start := raster.Day(item.Properties.Start).Start
		for _, key := range []string{"LST_Day_1km", "LST_Night_1km", "QC_Day", "QC_Night"} {
			if !strings.HasPrefix(item.ID, "MOD") || item.Assets[key].Href == "" {
				continue
			}
			name := fmt.Sprintf("MOD11A2.A%d%03d_%s.tif", start.Year(), start.YearDay(), key)
			if wanted[name] == nil {
				wanted[name] = &file{Output: raster.Output{Name: strings.TrimSuffix(key, "_1km"), Period: raster.Period{Start: start, End: raster.Day(item.Properties.End).End}}}
			}
			wanted[name].hrefs = append(wanted[name].hrefs, item.Assets[key].Href)
		}
	}
	if len(wanted) == 0 {
		return errors.New("it has no MOD11A2 of those dates")
	}
	names := slices.Sorted(maps.Keys(wanted))
	return j.each(ctx, names, func(i int) (skip string, size int64, err error) {
		f := wanted[names[i]]
		if j.DryRun {
			size, err = j.sizeOf(ctx, f.hrefs...)
			return "", size, err
		}
		var change func([]float32)
		if strings.HasPrefix(f.Name, "LST") {
			f.Unit, change = "K", toKelvin
		}
		return "", 0, j.clip(ctx, f.hrefs, names[i], &f.Output, change)
	})
}

func toKelvin(counts []float32) {
	vec.Without.Apply(counts, counts, vec.Const(0), nil)
	vec.Div.Apply(counts, counts, vec.Const(50), nil)
}
