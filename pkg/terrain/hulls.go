package terrain

import (
	"math"
	"slices"
)

// hulls holds the points of a group of lines, step by step. Following horizons
// from a point walks along the upper convex hull of the ground before it.
type hulls struct {
	heights  []float32
	horizons []int32   // the index of each point's
	slopes   []float32 // to it, in height for each index
}

// linesInTurn divides linesAtOnce. Four leave the processor waiting, and sixteen gain no more.
const linesInTurn = 8

// trace finds the horizons between two steps. Whether a point hides the next
// cannot be foreseen, so it does not branch on that, and takes several lines in turn
// to keep the processor busy.
func (h *hulls) trace(from, to int) {
	end := to * linesAtOnce
	for first := from * linesAtOnce; first < (from+1)*linesAtOnce; first += linesInTurn {
		var points, candidates [linesInTurn]int
		for k := range points {
			h.slopes[first+k] = float32(math.Inf(-1))
			points[k], candidates[k] = first+k+linesAtOnce, first+k
		}
		for {
			safe := (end - 1 - slices.Max(points[:])) / linesAtOnce
			if safe <= 0 {
				break
			}
			h.advance(points[:], candidates[:], safe)
		}
		for k := range points {
			for points[k] < end {
				h.advance(points[k:k+1], candidates[k:k+1], 1)
			}
		}
	}
}

// advance tries each point's candidate some times. If the candidate's own horizon
// is as high, that is the next candidate. If not, the next point tries this one.
func (h *hulls) advance(points, candidates []int, times int) {
	heights := h.heights
	slopes, horizons, candidates := h.slopes[:len(heights)], h.horizons[:len(heights)], candidates[:len(points)]
	for range times {
		for k, i := range points {
			j := candidates[k]
			slope := (heights[j] - heights[i]) / float32(i-j)
			hidden := 0
			if slope <= slopes[j] {
				hidden = 1
			}
			slopes[i], horizons[i] = slope, int32(j)
			points[k], candidates[k] = i+(hidden-1)&linesAtOnce, i^(i^int(horizons[j]))&-hidden
		}
	}
}
