package raster

import (
	"context"
	"fmt"
	"image"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/etmap/etmap/internal/cog"
	"github.com/etmap/etmap/internal/gdal"
	"github.com/etmap/etmap/internal/lang"
)

// writer holds the outputs of a running pass.
type writer struct {
	Pass
	tileSize  int
	spool     *cog.Spool
	index     map[*Output]int
	images    []*cog.Image
	summaries [][]tileSums // by output and tile, to be added in a fixed order
}

func newWriter(p Pass, tileSize int) (*writer, error) {
	w := &writer{Pass: p, tileSize: tileSize, index: map[*Output]int{}}
	if len(p.Outputs) == 0 {
		return w, nil
	}
	var err error
	if w.spool, err = cog.NewSpool(filepath.Dir(p.Outputs[0].Path), tileSize); err != nil {
		return nil, err
	}
	for i, o := range p.Outputs {
		kind := cog.Float32
		if o.Classes != nil {
			kind = cog.Byte
		} else if o.Counts {
			kind = cog.UInt16
		}
		w.index[o] = i
		w.images = append(w.images, w.spool.NewImage(p.Window.Size(), kind, float32(o.Step)))
		w.summaries = append(w.summaries, make([]tileSums, len(p.Tiles)))
	}
	return w, nil
}

func (w *writer) close() {
	if w.spool != nil {
		_ = w.spool.Close() // only scratch
	}
}

func (w *writer) finish(ctx context.Context, work Work) error {
	err := work.Each(ctx, "", len(w.Outputs), func(*Session) func(int) error { return w.finishOutput })
	if err != nil {
		for _, o := range w.Outputs {
			_ = os.Remove(o.Path) // it may not have been begun
		}
	}
	return err
}

func (w *writer) finishOutput(i int) error {
	o, g := w.Outputs[i], w.Grid.Crop(w.Window)
	o.grid, o.tiles = g, map[image.Rectangle]tileSums{}
	var all cog.Summary
	for k, sums := range w.summaries[i] {
		all = all.Plus(sums.Summary)
		o.tiles[w.Tiles[k].Sub(w.Window.Min)] = sums
	}
	description := gdal.Description{
		CRS: g.CRS, GeoTransform: [6]float64{g.Left, g.DX, 0, g.Top, 0, -g.DY}, Name: o.Name, Unit: o.Unit,
		Metadata: map[string]string{"layer": o.Name, "meaning": o.Meaning, "unit": o.Unit, "date": o.Period.String(), "classes": legend(o.Classes)},
	}
	maps.Copy(description.Metadata, o.Metadata)
	o.Stats = (Stats{})
	if all.Count > 0 {
		o.Stats = Stats{
			Count: all.Count,
			Mean:  all.Mean(),
			Min:   float64(all.Min),
			Max:   float64(all.Max),
			Std:   all.Deviation(),
		}
		description.BandMetadata = map[string]string{
			"STATISTICS_MINIMUM": fmt.Sprint(all.Min), "STATISTICS_MAXIMUM": fmt.Sprint(all.Max),
			"STATISTICS_MEAN": fmt.Sprintf("%.7g", o.Stats.Mean), "STATISTICS_STDDEV": fmt.Sprintf("%.7g", o.Stats.Std),
		}
	}
	return w.images[i].Finish(o.Path, description)
}

func legend(classes map[int]string) string {
	var entries []string
	for _, code := range slices.Sorted(maps.Keys(classes)) {
		entries = append(entries, fmt.Sprintf("%d=%s", code, classes[code]))
	}
	return strings.Join(entries, "; ")
}

// tileEncoder is one worker's side of a writer.
type tileEncoder struct {
	*writer
	encoder *cog.Encoder
	written []bool
	rows    []cog.Summary

	areasOf  image.Rectangle
	rowAreas []float64 // m² of a pixel in each row of that window
}

func (w *writer) newEncoder() *tileEncoder {
	e := &tileEncoder{writer: w, written: make([]bool, len(w.Outputs))}
	if w.spool != nil {
		e.encoder, e.rows = w.spool.NewEncoder(), make([]cog.Summary, w.tileSize)
	}
	return e
}

func (e *tileEncoder) put(o *Output, window image.Rectangle, values []float32) error {
	i, ok := e.index[o]
	if !ok || e.written[i] {
		return lang.Errorf("%s is not an output of the pass, or is written twice", o.Path)
	}
	e.written[i] = true
	at := window.Min.Sub(e.Window.Min).Div(e.tileSize)
	if err := e.images[i].Put(e.encoder, at, values, window.Dx(), e.rows); err != nil {
		return lang.Errorf("cannot write %s: %w", o.Path, err)
	}
	e.summaries[i][at.Y*((e.Window.Dx()+e.tileSize-1)/e.tileSize)+at.X] = e.addRows(window)
	return nil
}

func (e *tileEncoder) addRows(window image.Rectangle) (sums tileSums) {
	if e.areasOf != window {
		e.areasOf, e.rowAreas = window, e.rowAreas[:0]
		for y := window.Min.Y; y < window.Max.Y; y++ {
			width, height := e.Grid.PixelMetres(y)
			e.rowAreas = append(e.rowAreas, width*height)
		}
	}
	for y, area := range e.rowAreas {
		row := e.rows[y]
		sums.Summary = sums.Plus(row)
		sums.area += area * float64(row.Count)
		sums.weighted += area * row.Sum
		sums.weightedSq += area * row.SumSq
	}
	return sums
}

func (e *tileEncoder) completeTile(window image.Rectangle) error {
	defer clear(e.written)
	for i, o := range e.Outputs {
		if !e.written[i] {
			if err := e.put(o, window, nil); err != nil {
				return err
			}
		}
	}
	return nil
}
