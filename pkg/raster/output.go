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
)

// Output is a Cloud Optimized GeoTIFF for a [Pass] to write: float32, or bytes
// if it has classes. A file at Path is replaced.
type Output struct {
	Path     string
	Name     string
	Meaning  string
	Unit     string
	Period   Period
	Classes  map[int]string // the meaning of each code, from 0 to 254
	Metadata map[string]string
	// Step, if not 0, rounds values to its multiples. A power of two below the
	// result's accuracy makes the file smaller and quicker to write.
	Step float64
	// Counts stores unsigned 16-bit integers with 0 as nodata, as Landsat does.
	Counts bool

	// Stats is set by the pass.
	Stats Stats
}

// Stats describes the valid pixels of a map. Without any, all of it is zero.
type Stats struct {
	Count int     `json:"count"`
	Mean  float64 `json:"mean"`
	Min   float64 `json:"min"`
	Max   float64 `json:"max"`
	Std   float64 `json:"std"` // of the population
}

// FileName is LAYER.tif or LAYER_PERIOD.tif.
func FileName(layer string, period Period) string {
	if period.IsZero() {
		return layer + ".tif"
	}
	return layer + "_" + strings.NewReplacer("/", "_", ":", "").Replace(period.String()) + ".tif"
}

// writer holds the outputs of a running pass.
type writer struct {
	Pass
	tileSize  int
	spool     *cog.Spool
	index     map[*Output]int
	images    []*cog.Image
	summaries [][]cog.Summary // by output and tile, to be added in a fixed order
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
		w.summaries = append(w.summaries, make([]cog.Summary, len(p.Tiles)))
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
	var all cog.Summary
	for _, summary := range w.summaries[i] {
		all = all.Plus(summary)
	}
	o, g := w.Outputs[i], w.Grid.Crop(w.Window)
	description := gdal.Description{
		CRS: g.CRS, GeoTransform: [6]float64{g.Left, g.DX, 0, g.Top, 0, -g.DY}, Name: o.Name, Unit: o.Unit,
		Metadata: map[string]string{"layer": o.Name, "meaning": o.Meaning, "unit": o.Unit, "date": o.Period.String(), "classes": legend(o.Classes)},
	}
	maps.Copy(description.Metadata, o.Metadata)
	if o.Stats = (Stats{}); all.Count > 0 {
		o.Stats = Stats{all.Count, all.Mean(), float64(all.Min), float64(all.Max), all.Deviation()}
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
}

func (w *writer) newEncoder() *tileEncoder {
	e := &tileEncoder{writer: w, written: make([]bool, len(w.Outputs))}
	if w.spool != nil {
		e.encoder = w.spool.NewEncoder()
	}
	return e
}

func (e *tileEncoder) put(o *Output, window image.Rectangle, values []float32) error {
	i, ok := e.index[o]
	if !ok || e.written[i] {
		return fmt.Errorf("%s is not an output of the pass, or is written twice", o.Path)
	}
	e.written[i] = true
	at := window.Min.Sub(e.Window.Min).Div(e.tileSize)
	summary, err := e.images[i].Put(e.encoder, at, values, window.Dx())
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", o.Path, err)
	}
	e.summaries[i][at.Y*((e.Window.Dx()+e.tileSize-1)/e.tileSize)+at.X] = summary
	return nil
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
