package monthly

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/sample"
	"github.com/etmap/etmap/internal/study/gapfill"
	"github.com/etmap/etmap/internal/vec"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/station"
)

// MosaicRain is daily or monthly rain: the records of stations, or maps in mm over their periods.
type MosaicRain struct {
	Records []*station.Record
	Maps    []*raster.Layer
}

func (j *mosaicJob) findRain(span raster.Period) (err error) {
	rain := j.options.Rain
	j.method("Between views, the fraction of reference ET follows a soil bucket of 100 mm filled by the rain, as far as the pixel's views show it to be rain-fed")
	if rain.Maps != nil {
		if rain.Maps[0].Period.Days() > 1 {
			j.note("each map's rain is spread evenly over its days, which keeps the soil a little wetter than storms would")
		}
		j.rain, err = mapReference(rain.Maps, span)
		return cmp.Or(err, j.area.Covered(rain.Maps[0]))
	}
	var each []reference
	for _, r := range rain.Records {
		days, notes, err := DailyRain(r.Between(span.Start, span.End))
		if err != nil {
			return lang.Errorf("--rain: %w", err)
		}
		one := reference{values: map[int]float64{}}
		for date, mm := range days {
			one.values[dayNumber(date)] = mm
		}
		each, j.Notes = append(each, one), append(j.Notes, notes...)
	}
	j.rain, err = j.joined(rain.Records, each, "rain", func([]float64) float64 { return 0 })
	return err
}

// DailyRain gives a record's mm on each day. A month's total is spread evenly, and
// in a month with 80 % of its days the others take its mean. The notes say so.
func DailyRain(r *station.Record) (days map[time.Time]float64, notes []string, err error) {
	r, _ = r.Screened()
	if !r.Has(station.Rain) || r.Step > station.Monthly {
		return nil, nil, errors.New("the record has no daily or monthly rain in those dates")
	}
	if r.Step < station.Daily {
		if r, err = r.Aggregated(station.Daily, 0); err != nil {
			return nil, nil, err
		}
	}
	days = map[time.Time]float64{}
	months := map[raster.Period][]float64{}
	for i, mm := range r.Columns[station.Rain] {
		if month := raster.Month(r.Times[i]); mm >= 0 && r.Step == station.Monthly {
			months[month] = slices.Repeat([]float64{mm / month.Days()}, int(month.Days()))
		} else if mm >= 0 {
			days[r.Times[i]], months[month] = mm, append(months[month], mm)
		}
	}
	filled := 0
	for month, values := range months {
		for date := month.Start; date.Before(month.End) && float64(len(values)) >= 0.8*month.Days(); date = date.AddDate(0, 0, 1) {
			if _, known := days[date]; !known {
				days[date] = sample.Mean(values)
				filled++
			}
		}
	}
	if r.Step == station.Monthly {
		notes = append(notes, "each month's rain is spread evenly over its days, which keeps the soil a little wetter than storms would")
	} else if filled > 0 {
		notes = append(notes, fmt.Sprintf("%d day(s) without a record of rain take their month's mean", filled))
	}
	return days, notes, nil
}

// filler follows a tile through the days.
func (m *mosaicTile) filler() *gapfill.Filler {
	t := m.tile
	rain := m.rain.forTile(t)
	s := gapfill.Source{Pixels: len(m.fraction), Start: m.firstDay}
	s.Weather = func() func(int) ([]float32, []float32) {
		var references [32][]float32
		rainBuffer := t.Buffer()
		return func(day int) ([]float32, []float32) {
			if !m.ref.has(day) || !rain.has(day) {
				return vec.Const(0), vec.Const(0)
			}
			slot := &references[day&31]
			if *slot == nil && m.ref.values == nil {
				*slot = t.Buffer()
			}
			grass := m.ref.on(t, day, *slot)
			if len(grass) == 1 {
				grass = vec.Const(grass[0] * m.toGrass)
			} else if m.toGrass != 1 {
				vec.Mul.Apply(grass, grass, vec.Const(m.toGrass), nil)
			}
			return grass, rain.on(t, day, rainBuffer)
		}
	}
	var firsts []int // of each day's views
	for k, v := range m.views {
		if k == 0 || v.day != m.views[k-1].day {
			s.Days, firsts = append(s.Days, v.day), append(firsts, k)
		}
	}
	counted := 0 // views may be read twice
	s.View = func(i int, fraction []float32) {
		if !m.takeDay(firsts[i], i >= counted) {
			vec.Fill(fraction, float32(math.NaN()))
			return
		}
		counted = max(counted, i+1)
		vec.Div.Apply(fraction, m.merged, vec.Const(m.toGrass), nil)
	}
	return gapfill.New(s, t.Buffer)
}

// takeDay merges the views of one day, from the first of them, and reports whether any reaches the tile.
func (m *mosaicTile) takeDay(first int, isNew bool) (reached bool) {
	for k := first; k < len(m.views) && m.views[k].day == m.views[first].day; k++ {
		m.fraction, m.previous = m.previous, m.fraction
		ref := m.readFraction(m.views[k])
		if isNew && k > 0 && m.views[k].overlaps(m.views[k-1]) {
			m.overlaps.compare(m.views[k-1], m.views[k], m.previous, m.fraction, ref)
		}
		m.merge(k == first, k+1 == len(m.views) || m.views[k+1].day != m.views[k].day)
	}
	if raster.Empty(m.merged) {
		return false
	}
	if month, ok := m.monthOfDay[m.views[first].day]; ok && isNew {
		if m.counts[month] == nil {
			m.counts[month] = make([]uint8, len(m.merged))
		}
		for i, f := range m.merged {
			if f == f {
				m.counts[month][i]++
			}
		}
	}
	return true
}

// filledMonth gives a month's ET, its clear views, and the % of its days near one.
func (m *mosaicTile) filledMonth(index int) (eta, count, observed []float32) {
	if m.filled == nil {
		m.counts = map[int][]uint8{}
		m.filled = m.filler()
	}
	month := m.months[index]
	eta, count, observed = m.results[0], m.results[1], m.results[2]
	m.filled.Sum(dayNumber(month.Start), dayNumber(month.End), eta, observed)
	vec.Mul.Apply(observed, observed, vec.Const(float32(100/month.Days())), nil)
	clear(count)
	for i, n := range m.counts[index] {
		count[i] = float32(n)
	}
	return eta, count, observed
}

func (j *mosaicJob) prepareFilling(span raster.Period) error {
	if err := j.findRain(span); err != nil {
		return err
	}
	j.firstDay, j.monthOfDay = dayNumber(span.Start), map[int]int{}
	if strings.Contains(j.options.Method, "etr") || j.options.Reference != nil && j.options.Reference[0].Name == "etr" {
		j.toGrass = gapfill.AlfalfaToGrass
	}
	for m, month := range j.months {
		for day := dayNumber(month.Start); day < dayNumber(month.End); day++ {
			j.monthOfDay[day] = m
		}
	}
	j.views = slices.DeleteFunc(j.views, func(v view) bool {
		if !j.rain.has(v.day) {
			j.warn("%s is left out: there is no rain for its day, %s", v.id, v.layer.Period)
		}
		return !j.rain.has(v.day)
	})
	return nil
}
