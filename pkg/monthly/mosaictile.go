package monthly

import (
	"slices"

	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/raster"
)

// A mosaicTile holds one tile's buffers.
type mosaicTile struct {
	*mosaicJob
	tile                                 *raster.Tile
	cut                                  func([]float32) []float32
	sum                                  monthSum
	fraction, previous, merged, n, daily []float32
}

func (j *mosaicJob) newMosaicTile(t *raster.Tile, cut func([]float32) []float32) *mosaicTile {
	return &mosaicTile{j, t, cut, monthSum{}, t.Buffer(), t.Buffer(), t.Buffer(), t.Buffer(), t.Buffer()}
}

func (m *mosaicTile) month(month raster.Period) (eta, observed []float32) {
	if pair, ok := m.made[month]; ok {
		return m.tile.ReadInto(m.fraction, pair[0]), m.tile.ReadInto(m.n, pair[1])
	}
	m.sum.reset(m.tile, month, m.ref, m.daily)
	first, end := dayNumber(month.Start), dayNumber(month.End)
	views := slices.DeleteFunc(slices.Clone(m.views), func(v view) bool { return v.day < first-Reach || v.day >= end+Reach })
	for k, v := range views {
		m.fraction, m.previous = m.previous, m.fraction
		ref := m.readFraction(v)
		if before := views[max(0, k-1)]; k > 0 && v.day >= first && v.day < end && (v.day == before.day || v.path != before.path && v.day-before.day <= neighbourDays) {
			m.overlaps.compare(before, v, m.previous, m.fraction, ref)
		}
		if k == 0 || views[k-1].day != v.day {
			clear(m.merged)
			clear(m.n)
		}
		for i, f := range m.fraction {
			if f == f {
				m.merged[i], m.n[i] = m.merged[i]+f, m.n[i]+1
			}
		}
		if k == len(views)-1 || views[k+1].day != v.day {
			vec.Div.Apply(m.merged, m.merged, m.n, nil)
			m.sum.add(v.day-first, m.merged)
		}
	}
	m.sum.finish()
	return m.sum.eta, m.sum.observed
}

// readFraction divides a view by its day's reference ET, which it returns.
func (m *mosaicTile) readFraction(v view) []float32 {
	ref := m.ref.on(m.tile, v.day, m.daily)
	divisor := ref
	if len(ref) == 1 {
		divisor = vec.Const(ref[0])
	}
	vec.Div.Apply(m.fraction, m.cut(m.tile.ReadInto(m.fraction, v.layer)), divisor, nil)
	vec.Finite.Apply(m.fraction, m.fraction, nil, nil)
	return ref
}
