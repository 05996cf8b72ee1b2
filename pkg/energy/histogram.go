package energy

import (
	"image"
	"math"
)

// The histogram's range and resolution in NDVI and in kelvin.
const (
	ndviBins, ndviBin = 400, 1.0 / 400
	heatBins, heatBin = 1400, 0.1
	leastHeat         = 230
)

// The shares that make the pools.
const (
	coldNDVIShare = 0.05
	hotNDVIShare  = 0.10
	heatShare     = 0.20
)

// A candidate is a pixel that passed the filters.
type candidate struct {
	cell int32
	// rank puts the pixel with the most uniform neighbourhood first, then the
	// first on the grid, whatever order they are found in.
	rank uint64
}

func newCandidate(ndvi, ts, roughness float32, pixel image.Point) candidate {
	if !(roughness < 2) {
		roughness = 2
	}
	row, column := min(int(ndvi/ndviBin), ndviBins-1), max(0, min(int((ts-leastHeat)/heatBin), heatBins-1))
	return candidate{int32(row*heatBins + column), uint64(roughness*1000)<<42 | uint64(pixel.Y)<<21 | uint64(pixel.X)}
}

// A histogram counts candidates by NDVI and temperature, and keeps each cell's best.
type histogram struct{ cells []histogramCell }

type histogramCell struct {
	count int
	best  uint64
}

func newHistogram() *histogram { return &histogram{make([]histogramCell, ndviBins*heatBins)} }

func (h *histogram) put(c candidate) {
	cell := &h.cells[c.cell]
	cell.count++
	if cell.count == 1 || c.rank < cell.best {
		cell.best = c.rank
	}
}

// A box is a range of cells: temperature along X, NDVI along Y.
type box = image.Rectangle

func (h *histogram) totals(b box) (byHeat, byNDVI []int) {
	byHeat, byNDVI = make([]int, heatBins), make([]int, ndviBins)
	for y := b.Min.Y; y < b.Max.Y; y++ {
		for x, cell := range h.cells[y*heatBins:][b.Min.X:b.Max.X] {
			byHeat[b.Min.X+x] += cell.count
			byNDVI[y] += cell.count
		}
	}
	return byHeat, byNDVI
}

// binAt is the bin that holds a share of the count, from the low end.
func binAt(counts []int, share float64) int {
	total := 0
	for _, n := range counts {
		total += n
	}
	sum := 0
	for i, n := range counts {
		sum += n
		if n > 0 && float64(sum) >= share*float64(total) {
			return i
		}
	}
	return 0
}

// pool is the coldest of the greenest candidates, or the hottest of the barest.
func (h *histogram) pool(cold bool) box {
	b := image.Rect(0, 0, heatBins, ndviBins)
	if _, byNDVI := h.totals(b); cold {
		b.Min.Y = binAt(byNDVI, 1-coldNDVIShare)
	} else {
		b.Max.Y = binAt(byNDVI, hotNDVIShare) + 1
	}
	if byHeat, _ := h.totals(b); cold {
		b.Max.X = binAt(byHeat, heatShare) + 1
	} else {
		b.Min.X = binAt(byHeat, 1-heatShare)
	}
	return b
}

func (h *histogram) describe(b box) *Pool {
	byHeat, byNDVI := h.totals(b)
	p := &Pool{
		NDVI: [2]float64{rounded(float64(binAt(byNDVI, 0)) * ndviBin), rounded(float64(binAt(byNDVI, 1)+1) * ndviBin)},
		Ts:   [2]float64{rounded(leastHeat + float64(binAt(byHeat, 0))*heatBin), rounded(leastHeat + float64(binAt(byHeat, 1)+1)*heatBin)},
	}
	for _, n := range byHeat {
		p.Pixels += n
	}
	return p
}

func meanBin(counts []int) float64 {
	var sum, total float64
	for i, n := range counts {
		sum, total = sum+float64(i*n), total+float64(n)
	}
	return sum / total
}

// typical is the pool's pixel nearest to its mean temperature, and then to its mean NDVI.
func (h *histogram) typical(b box) image.Point {
	byHeat, _ := h.totals(b)
	return h.nearest(b, meanBin(byHeat))
}

// atShare is the pool's pixel at a quantile of its temperature.
func (h *histogram) atShare(b box, share float64) image.Point {
	byHeat, _ := h.totals(b)
	return h.nearest(b, float64(binAt(byHeat, share)))
}

func (h *histogram) nearest(b box, heat float64) image.Point {
	_, byNDVI := h.totals(b)
	ndvi, least := meanBin(byNDVI), math.Inf(1)
	var best uint64
	for y := b.Min.Y; y < b.Max.Y; y++ {
		for x := b.Min.X; x < b.Max.X; x++ {
			if cell := h.cells[y*heatBins+x]; cell.count > 0 {
				if distance := math.Abs(float64(x)-heat) + math.Abs(float64(y)-ndvi)/20; distance < least {
					best, least = cell.best, distance
				}
			}
		}
	}
	const coordinate = 1<<21 - 1
	return image.Pt(int(best&coordinate), int(best>>21&coordinate))
}

// Density counts the anchor candidates by NDVI and by ts_dem.
type Density struct {
	Counts          [][]int // by NDVI from 0, then by temperature
	NDVIStep        float64
	FirstTs, TsStep float64 // K
}

func (h *histogram) density() *Density {
	const ndviMerge, columns = 4, 70
	byHeat, _ := h.totals(image.Rect(0, 0, heatBins, ndviBins))
	first, last := binAt(byHeat, 1e-4), binAt(byHeat, 1-1e-4)
	merge := (last-first)/columns + 1
	d := &Density{
		Counts:   make([][]int, ndviBins/ndviMerge),
		NDVIStep: ndviMerge * ndviBin,
		FirstTs:  leastHeat + float64(first)*heatBin,
		TsStep:   float64(merge) * heatBin,
	}
	for y := range ndviBins {
		if y%ndviMerge == 0 {
			d.Counts[y/ndviMerge] = make([]int, (last-first)/merge+1)
		}
		for x := first; x <= last; x++ {
			d.Counts[y/ndviMerge][(x-first)/merge] += h.cells[y*heatBins+x].count
		}
	}
	return d
}
