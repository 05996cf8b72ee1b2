package raster

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"github.com/etmap/etmap/internal/cog"
	"github.com/etmap/etmap/internal/lang"
)

// Sample is a layer's value at a place.
type Sample struct {
	Value  float64 // the mean of the valid pixels, or NaN
	Pixels int     // how many were valid
	Inside bool    // the place is on the layer's grid
}

const maxWindow = 1001

// Extract samples each layer at each place, over a square of side pixels, which
// is odd. It reads only the blocks that it needs. The result is by layer, then place.
func Extract(ctx context.Context, work Work, layers []*Layer, places []Place, side int) ([][]Sample, error) {
	if side < 1 || side > maxWindow || side%2 == 0 {
		return nil, lang.Errorf("--window must be an odd number of pixels from 1 to %d, not %d", maxWindow, side)
	}
	samples := make([][]Sample, len(layers))
	err := work.Each(ctx, "Sampling", len(layers), func(s *Session) func(int) error {
		var grid Grid
		var located []locatedPlace
		values := make([]float32, side*side)
		return func(i int) (err error) {
			l := layers[i]
			if l.Grid != grid {
				if err := l.checkPlaced(); err != nil {
					return err
				}
				if located, err = locateAll(s, l.Grid, places); err != nil {
					return lang.Errorf("%s: %w", l, err)
				}
				grid = l.Grid
			}
			samples[i] = slices.Repeat([]Sample{{Value: math.NaN()}}, len(places))
			for _, p := range located {
				window := image.Rectangle{p.pixel, p.pixel.Add(image.Pt(1, 1))}.Inset(-side / 2)
				if err := cmp.Or(ctx.Err(), s.Read(l, grid, window, values)); err != nil {
					return err
				}
				summary := cog.Summarize(values, 0)
				samples[i][p.index] = Sample{summary.Mean(), summary.Count, true}
			}
			return nil
		}
	})
	return samples, err
}

type locatedPlace struct {
	index int
	pixel image.Point
}

// locateAll returns the places on the grid from the top down, so that those
// which share a block find it in the cache.
func locateAll(s *Session, g Grid, places []Place) ([]locatedPlace, error) {
	var located []locatedPlace
	for i, place := range places {
		pixel, inside, err := s.Locate(g, place.Point, place.CRS)
		if err != nil {
			return nil, err
		}
		if inside {
			located = append(located, locatedPlace{i, pixel})
		}
	}
	slices.SortFunc(located, func(a, b locatedPlace) int { return a.pixel.Y - b.pixel.Y })
	return located, nil
}
