package energy

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"
	"sync"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/algebra"
	"github.com/etmap/etmap/pkg/raster"
)

const (
	// surveyBlock is fixed, so that anchors do not depend on the size of tiles.
	surveyBlock = 256
	// A large scene is surveyed by rounds of blocks spread evenly over it, until
	// they hold enoughCandidates or none is left.
	blocksPerRound   = 96
	enoughCandidates = 300_000
	cloudMargin      = 3 // pixels
)

// filters say which pixels may be anchors.
type filters struct {
	name               string // of the one that was loosened to get here
	leastNDVI          float32
	mostAlbedo         float32
	mostSlope          float32 // degrees
	ndviSpan, heatSpan float32 // over 3 × 3 pixels
	margin             bool    // from clouds and edges
}

const slopeFilter = "slope under 5°"

// widenings are tried in turn until both pools have enough pixels.
var widenings = []filters{
	{"", 0.05, 0.45, 5, 0.15, 2, true},
	{"uniform neighbourhood", 0.05, 0.45, 5, 0.3, 4, true},
	{slopeFilter, 0.05, 0.45, 15, 0.3, 4, true},
	{"distance from clouds", 0.05, 0.45, 15, 9, 99, false},
	{"NDVI over 0.05 and albedo under 0.45", 0, 0.6, 90, 9, 99, false},
}

// A survey is what a look over the scene found.
type survey struct {
	*histogram
	blocks, allBlocks int
	flags             [flagCodes]int // pixels by mask
	passed            [4]int         // land; and level; and away from clouds; and uniform
	lapse             regression
}

// surveyEquations reduce a pixel to what the search needs.
var surveyEquations = mustParse("survey", `
survey_ndvi = where(mask, nan, where(saturated or open_water, -1, ndvi))
survey_slope = 0
`)

var surveyOutputs = []string{"mask", "survey_ndvi", "ts_dem", "albedo", "survey_slope", "z", "light"}

// A surveyor looks over a scene for pixels that may be anchors.
type surveyor struct {
	*sources
	model     *algebra.Model  // of the surface, before any calibration
	area      *raster.Outline // or nil for the whole scene
	mountains bool
	fitsLapse bool
	work      raster.Work
}

func (v surveyor) program() (*algebra.Program, error) {
	model := v.model.With(surveyEquations)
	if v.mountains {
		model = model.With(mustParse("survey", "survey_slope = slope"))
	}
	outputs := surveyOutputs
	if !v.fitsLapse {
		outputs = outputs[:5]
	}
	return model.Compile(v.env(), outputs...)
}

func (v surveyor) survey(ctx context.Context, f filters) (*survey, error) {
	program, err := v.program()
	if err != nil {
		return nil, err
	}
	window := v.grid.Bounds()
	if v.area != nil {
		window = v.area.Window.Intersect(window)
	}
	blocks := slices.DeleteFunc(raster.Tiles(v.grid.Bounds(), surveyBlock), func(b image.Rectangle) bool { return !b.Overlaps(window) })
	slices.SortStableFunc(blocks, func(a, b image.Rectangle) int { return cmp.Compare(evenRank(a), evenRank(b)) })

	s := &survey{histogram: newHistogram(), allBlocks: len(blocks)}
	var mutex sync.Mutex
	for round := blocksPerRound; s.blocks < len(blocks) && s.passed[3] < enoughCandidates; round *= 2 {
		tiles := slices.Clone(blocks[s.blocks:min(s.blocks+round, len(blocks))])
		slices.SortFunc(tiles, func(a, b image.Rectangle) int { return cmp.Or(a.Min.Y-b.Min.Y, a.Min.X-b.Min.X) })
		fits := make([]regression, len(tiles))
		err := raster.Pass{Task: "Looking for anchors", Grid: v.grid, Tiles: tiles}.Run(ctx, v.work, func() func(*raster.Tile) {
			evaluator := raster.NewEvaluator(program, v.layers)
			var found blockSurvey
			return func(t *raster.Tile) {
				found.look(v.area, t, evaluator.Run(t, v.essential()), f)
				mutex.Lock()
				defer mutex.Unlock()
				s.add(&found)
				fits[slices.Index(tiles, t.Window)] = found.lapse
			}
		})
		if err != nil {
			return nil, err
		}
		for _, fit := range fits { // in a fixed order, for the same sums on every run
			s.lapse.merge(fit)
		}
		s.blocks += len(tiles)
	}
	return s, nil
}

// evenRank orders blocks so that any first part of them covers the scene
// evenly, by the plastic number's low-discrepancy sequence.
func evenRank(block image.Rectangle) float64 {
	at := block.Min.Div(surveyBlock)
	return math.Mod(0.7548776662*float64(at.X)+0.5698402910*float64(at.Y), 1)
}

func (s *survey) add(b *blockSurvey) {
	for code, n := range b.flags {
		s.flags[code] += n
	}
	for i, n := range b.passed {
		s.passed[i] += n
	}
	for _, c := range b.candidates {
		s.put(c)
	}
}

// A blockSurvey is one block's part of a survey.
type blockSurvey struct {
	flags      [flagCodes]int
	passed     [4]int
	candidates []candidate
	lapse      regression
}

func (b *blockSurvey) look(area *raster.Outline, t *raster.Tile, values [][]float32, f filters) {
	*b = (blockSurvey{candidates: b.candidates[:0]})
	if values == nil {
		return
	}
	mask, ndvi, ts, albedo, slope := values[0], values[1], values[2], values[3], values[4]
	if area != nil {
		inside := t.Read(area.Mask())
		vec.Mul.Apply(mask, mask, inside, nil)
	}
	size, scratch := t.Window.Size(), t.Buffer()
	ndviSpan, heatSpan := span(t, ndvi, scratch), span(t, ts, scratch)
	nearCloud := t.Buffer()
	copy(nearCloud, ndviSpan)
	for range cloudMargin - 1 {
		spread(vec.Max, nearCloud, scratch, size)
	}
	for i, code := range mask {
		if code != code { // outside the search area
			continue
		}
		b.flags[min(uint(code), flagCodes-1)]++
		if !(ndvi[i] > f.leastNDVI && albedo[i] < f.mostAlbedo && ts[i] > 0) {
			continue
		}
		b.passed[0]++
		if len(values) > 5 {
			b.lapse.add(ts[i], values[5][i], ndvi[i], values[6][i])
		}
		if !(slope[i] < f.mostSlope) {
			continue
		}
		b.passed[1]++
		if f.margin && nearCloud[i] != nearCloud[i] {
			continue
		}
		b.passed[2]++
		if ndviSpan[i] > f.ndviSpan || heatSpan[i] > f.heatSpan {
			continue
		}
		b.passed[3]++
		pixel := t.Window.Min.Add(image.Pt(i%size.X, i/size.X))
		b.candidates = append(b.candidates, newCandidate(ndvi[i], ts[i], ndviSpan[i]/f.ndviSpan+heatSpan[i]/f.heatSpan, pixel))
	}
}

// span is the highest less the lowest of each pixel's 3 × 3 neighbourhood.
func span(t *raster.Tile, values, scratch []float32) []float32 {
	highest, lowest := t.Buffer(), t.Buffer()
	copy(highest, values)
	copy(lowest, values)
	spread(vec.Max, highest, scratch, t.Window.Size())
	spread(vec.Min, lowest, scratch, t.Window.Size())
	vec.Sub.Apply(highest, highest, lowest, nil)
	return highest
}

// spread replaces each value by the extreme of its 3 × 3 neighbourhood. Nodata
// spreads too, and the block's rim becomes nodata.
func spread(extreme vec.Op, values, scratch []float32, size image.Point) {
	noData, n, width := float32(math.NaN()), len(values), size.X
	if size.X < 3 || size.Y < 3 {
		vec.Fill(values, noData)
		return
	}
	extreme.Apply(scratch[1:n-1], values[:n-2], values[2:], nil)
	extreme.Apply(scratch, scratch, values, nil)
	for row := 0; row < n; row += width {
		scratch[row], scratch[row+width-1] = noData, noData
	}
	extreme.Apply(values[width:n-width], scratch[:n-2*width], scratch[2*width:], nil)
	extreme.Apply(values, values, scratch, nil)
	vec.Fill(values[:width], noData)
	vec.Fill(values[n-width:], noData)
}
