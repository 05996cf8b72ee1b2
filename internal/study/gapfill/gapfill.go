// Package gapfill gives daily ET between clear views. A soil bucket, filled by the
// rain, says how the fraction of reference ET moves, and the views correct it.
//
// It works on any number of pixels at once, so that a point and a map share one code.
package gapfill

import (
	"math"
	"slices"

	"github.com/etmap/etmap/internal/vec"
)

// AlfalfaToGrass turns the alfalfa reference into about the grass one.
const AlfalfaToGrass = 0.8

// SpinUp is how many days before the first view or month the bucket should start.
const SpinUp = 180

// Source gives the pixels' weather and views, by the number of the day.
// Each slice has a value for every pixel, or is made by [vec.Const] for all.
type Source struct {
	Pixels int
	Start  int // the bucket's first day
	// Weather gives grass reference ET and rain, in mm, in slices that last for 32 days more.
	// Both are 0 on a day that is not known. A bucket of its own calls each one made, day after day.
	Weather func() func(day int) (reference, rain []float32)
	// Days are those with a view, ascending. View fills the fraction of reference ET, NaN where not clear.
	Days []int
	View func(index int, fraction []float32)
}

// A view is a day's fractions, with the bucket's and the reference ET.
type view struct {
	day                         int
	fraction, bucket, reference []float32
}

const (
	// keptViews bounds memory: of more, those not near the day at hand are read twice.
	keptViews = 48
	// lookAhead is the most days before a view at which it still counts.
	lookAhead = 200
	farAway   = 10_000 // days
)

// Filler goes through the days in order.
type Filler struct {
	Source
	bucket   *bucket
	upcoming []view
	more     func() (view, bool)
	free     [][]float32

	day int
	// Of each pixel: the views' mean less the bucket's share, how far it follows the bucket, and its highest fraction.
	level, follows, most []float32
	// The nearest clear view's residual on each side, and its day.
	lastResidual, lastDay, nextResidual, nextDay []float32
	// The two views' parts of today's residual, and their daily factors.
	fading, growing, decay, growth []float32
	today, seen, scratch           []float32
}

// New reads the views once, for what they say of each pixel.
func New(s Source, buffer func() []float32) *Filler {
	f := &Filler{Source: s, bucket: newBucket(s), day: s.Start}
	for _, values := range []*[]float32{&f.level, &f.follows, &f.most, &f.lastResidual, &f.lastDay, &f.nextResidual, &f.nextDay,
		&f.fading, &f.growing, &f.decay, &f.growth, &f.seen, &f.scratch} {
		*values = buffer()
	}
	sums := newSums(buffer)
	next := f.views(buffer)
	for v, ok := next(); ok; v, ok = next() {
		sums.add(v)
		if len(s.Days) <= keptViews {
			f.upcoming = append(f.upcoming, v)
		} else {
			f.release(v)
		}
	}
	f.more = next
	if len(s.Days) > keptViews {
		f.more = f.views(buffer)
	}
	sums.conclude(f)
	clear(f.lastResidual)
	vec.Fill(f.lastDay, float32(s.Start-farAway))
	return f
}

// views yields those that have a clear pixel.
func (f *Filler) views(buffer func() []float32) func() (view, bool) {
	b, index := newBucket(f.Source), 0
	take := func() []float32 {
		if n := len(f.free); n > 0 {
			values := f.free[n-1]
			f.free = f.free[:n-1]
			return values
		}
		return buffer()
	}
	kept := func(values []float32) []float32 {
		if len(values) == 1 {
			return vec.Const(values[0])
		}
		return append(take()[:0], values...)
	}
	return func() (view, bool) {
		for ; index < len(f.Days); index++ {
			v := view{day: f.Days[index], fraction: take()}
			f.View(index, v.fraction)
			if !slices.ContainsFunc(v.fraction, func(x float32) bool { return x == x }) {
				f.release(v)
				continue
			}
			const mostFraction = 2.5 // above it, reference ET was too small to divide by
			vec.Min.Apply(v.fraction, v.fraction, vec.Const(mostFraction), nil)
			for b.day < v.day {
				b.step()
			}
			fraction, reference := b.step()
			v.bucket, v.reference = kept(fraction), kept(reference)
			index++
			return v, true
		}
		return view{}, false
	}
}

func (f *Filler) release(v view) {
	for _, values := range [][]float32{v.fraction, v.bucket, v.reference} {
		if len(values) == f.Pixels && f.Pixels > 1 {
			f.free = append(f.free, values)
		}
	}
}

// Sum gives ET in mm from one day up to another, at most 31 later and never before the last call's.
// observed counts those days that are within 16 of a clear view. A pixel never seen clear is NaN.
func (f *Filler) Sum(from, to int, et, observed []float32) {
	for f.bucket.day < from {
		f.bucket.step()
	}
	clear(et)
	clear(observed)
	for f.day = from; f.day < to; {
		f.passViews()
		end := to
		if len(f.upcoming) > 0 {
			end = min(to, f.upcoming[0].day)
		}
		f.bridge(end - f.day)
		vec.Add.Apply(observed, observed, f.seen, nil)
		f.integrate(end, et)
	}
	vec.MulAdd.Apply(observed, et, vec.Const(0), observed)
}

// passViews makes those up to today the last ones, and finds each pixel's next.
func (f *Filler) passViews() {
	for len(f.upcoming) == 0 || f.upcoming[len(f.upcoming)-1].day <= f.day+lookAhead {
		v, ok := f.more()
		if !ok {
			break
		}
		f.upcoming = append(f.upcoming, v)
		f.dropPast()
	}
	f.dropPast()
	clear(f.nextResidual)
	vec.Fill(f.nextDay, float32(f.day+farAway))
	// Views beyond the first that is clear wherever the pixel has any are not needed.
	needed := 0
	for open := f.scratch; needed < len(f.upcoming) && f.upcoming[needed].day <= f.day+lookAhead; {
		if needed == 0 {
			copy(open, f.level)
		}
		vec.IsNaN.Apply(f.seen, f.upcoming[needed].fraction, nil, nil)
		vec.Select.Apply(open, f.seen, open, vec.Const(float32(math.NaN())))
		needed++
		if !slices.ContainsFunc(open, func(x float32) bool { return x == x }) {
			break
		}
	}
	for _, v := range slices.Backward(f.upcoming[:needed]) {
		f.note(v, f.nextResidual, f.nextDay)
	}
}

func (f *Filler) dropPast() {
	for len(f.upcoming) > 0 && f.upcoming[0].day <= f.day {
		f.note(f.upcoming[0], f.lastResidual, f.lastDay)
		f.release(f.upcoming[0])
		f.upcoming = f.upcoming[1:]
	}
}

// note puts a view's residual and day in the pixels where it is clear.
func (f *Filler) note(v view, residual, day []float32) {
	r, hidden := f.scratch, f.seen
	vec.MulAdd.Apply(r, f.follows, v.bucket, f.level)
	vec.Sub.Apply(r, v.fraction, r, nil)
	vec.IsNaN.Apply(hidden, r, nil, nil)
	vec.Select.Apply(residual, hidden, residual, r)
	vec.Select.Apply(day, hidden, day, vec.Const(float32(v.day)))
}

// integrate adds the days up to end, on strips that stay in the cache.
func (f *Filler) integrate(end int, et []float32) {
	var buckets, references [][]float32
	for ; f.day < end; f.day++ {
		fraction, reference := f.bucket.step()
		buckets, references = append(buckets, fraction), append(references, reference)
	}
	const strip = 1024
	zero := vec.Const(0)
	for at := 0; at < f.Pixels; at += strip {
		part := func(values []float32) []float32 {
			if len(values) == 1 {
				return values
			}
			return values[at:min(at+strip, f.Pixels)]
		}
		x, sum, fading, growing := f.scratch[:min(strip, f.Pixels-at)], part(et), part(f.fading), part(f.growing)
		follows, level, most, decay, growth := part(f.follows), part(f.level), part(f.most), part(f.decay), part(f.growth)
		for d := range buckets {
			vec.MulAdd.Apply(x, follows, part(buckets[d]), level)
			vec.Add.Apply(x, x, fading, nil)
			vec.Add.Apply(x, x, growing, nil)
			vec.Max.Apply(x, x, zero, nil)
			vec.Min.Apply(x, x, most, nil)
			vec.MulAdd.Apply(sum, x, part(references[d]), sum)
			vec.Mul.Apply(fading, fading, decay, nil)
			vec.Mul.Apply(growing, growing, growth, nil)
		}
	}
}
