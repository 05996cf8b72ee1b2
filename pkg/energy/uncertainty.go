package energy

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/etmap/etmap/pkg/algebra"
)

// rangeLayer is the optional map of the anchors' uncertainty.
const rangeLayer = "et24_range"

// poolShares are the quantiles of each pool's temperature that are paired up.
var poolShares = []float64{0.1, 0.5, 0.9}

// otherPairs are other anchors from the pools. One that the user gave stays as it is, unless both were given.
func (c *anchorChoice) otherPairs() (pairs []anchorPair) {
	if c.pools == nil {
		return nil
	}
	choices := func(chosen image.Point, anchor Anchor, pool box) []image.Point {
		if !anchor.Automatic && (c.anchors.Cold.Automatic || c.anchors.Hot.Automatic) {
			return []image.Point{chosen}
		}
		var pixels []image.Point
		for _, share := range poolShares {
			pixels = append(pixels, c.pools.atShare(pool, share))
		}
		return slices.Compact(pixels)
	}
	hots := choices(c.hot, c.anchors.Hot, c.pools.hot)
	for _, cold := range choices(c.cold, c.anchors.Cold, c.pools.cold) {
		for _, hot := range hots {
			pairs = append(pairs, anchorPair{cold, hot})
		}
	}
	return pairs
}

// withRange adds each alternative's ET to a model, and their range. It returns the ETs' names.
func withRange(model *algebra.Model, alternatives []*algebra.Model) (*algebra.Model, []string) {
	names := []string{"et24"}
	var branches []*algebra.Model
	for i, alternative := range alternatives {
		suffix := fmt.Sprint("_pair", i+1)
		names, branches = append(names, "et24"+suffix), append(branches, branch(model, alternative, suffix, "et24"))
	}
	all := "et24, " + strings.Join(names, ", ")
	spread := mustParse("range", fmt.Sprintf("# Highest less lowest ET over pairs of anchors [mm/day]\n%s = max(%s) - min(%[2]s)", rangeLayer, all))
	return model.With(append(branches, spread)...), names
}

// A pixelSample holds the inputs of evenly spaced pixels that have a result.
type pixelSample struct {
	spacing int
	names   []string
	values  [][]float32
}

const samplePixels = 40_000

func newSample(window image.Rectangle, names []string) *pixelSample {
	return &pixelSample{1 + int(math.Sqrt(float64(window.Dx()*window.Dy())/samplePixels)), names, make([][]float32, len(names))}
}

func (s *pixelSample) take(w image.Rectangle, inputs [][]float32, et []float32) {
	first := w.Min.Add(image.Pt(s.spacing-1, s.spacing-1)).Div(s.spacing).Mul(s.spacing)
	for y := first.Y; y < w.Max.Y; y += s.spacing {
		for x := first.X; x < w.Max.X; x += s.spacing {
			if i := (y-w.Min.Y)*w.Dx() + x - w.Min.X; et[i] == et[i] {
				for k, input := range inputs {
					s.values[k] = append(s.values[k], input[i])
				}
			}
		}
	}
}

// uncertainty moves the map's mean by what each alternative does to the sample's.
func (s *pixelSample) uncertainty(program *algebra.Program, mean float64) *Uncertainty {
	if len(s.values) == 0 || len(s.values[0]) == 0 {
		return nil
	}
	var inputs [][]float32
	for _, name := range program.Inputs() {
		inputs = append(inputs, s.values[slices.Index(s.names, name)])
	}
	outputs := make([][]float32, program.Outputs())
	for i := range outputs {
		outputs[i] = make([]float32, len(s.values[0]))
	}
	program.NewMachine().Run(outputs, inputs)

	u := &Uncertainty{Pairs: len(outputs), Low: mean, High: mean}
	for _, alternative := range outputs[1:] {
		var sum, count int64
		for i, et := range alternative {
			if et == et {
				sum, count = sum+int64((et-outputs[0][i])*fixedPoint), count+1
			}
		}
		shifted := mean + float64(sum)/float64(max(count, 1))/fixedPoint
		u.Low, u.High = min(u.Low, shifted), max(u.High, shifted)
	}
	u.Low, u.High = math.Floor(u.Low*1000)/1000, math.Ceil(u.High*1000)/1000
	return u
}
