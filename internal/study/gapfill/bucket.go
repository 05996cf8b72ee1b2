package gapfill

import (
	"slices"

	"github.com/etmap/etmap/internal/vec"
)

// The soil of rain-fed ground, in mm: it evaporates wetFraction of the reference until it holds under stressed.
const capacity, stressed, wetFraction = 100, 60, 0.8

// A bucket has one value for all pixels until their weather differs.
type bucket struct {
	day     int
	pixels  int
	weather func(day int) (reference, rain []float32)
	water   []float32
	// fractions keeps the last days', which a month's sum needs together.
	fractions [32][]float32
}

func newBucket(s Source) *bucket {
	return &bucket{day: s.Start, pixels: s.Pixels, weather: s.Weather(), water: vec.Const(capacity / 2)}
}

// step goes through a day, and gives its fraction and its reference ET.
func (b *bucket) step() (fraction, reference []float32) {
	reference, rain := b.weather(b.day)
	slot := &b.fractions[b.day&31]
	b.day++
	if len(b.water) == 1 && len(reference) == 1 && len(rain) == 1 {
		water := min(b.water[0]+rain[0], capacity)
		share := min(water*(wetFraction/stressed), wetFraction)
		b.water[0], *slot = water-share*reference[0], vec.Const(share)
		return *slot, reference
	}
	if len(b.water) == 1 {
		b.water = slices.Repeat(b.water, b.pixels)
	}
	if len(*slot) != b.pixels {
		*slot = make([]float32, b.pixels)
	}
	fraction = *slot
	vec.Add.Apply(b.water, b.water, rain, nil)
	vec.Min.Apply(b.water, b.water, vec.Const(capacity), nil)
	vec.Mul.Apply(fraction, b.water, vec.Const(-wetFraction/stressed), nil)
	vec.Max.Apply(fraction, fraction, vec.Const(-wetFraction), nil)
	vec.MulAdd.Apply(b.water, fraction, reference, b.water)
	vec.Neg.Apply(fraction, fraction, nil, nil)
	return fraction, reference
}
