package energy

import (
	"math"
	"time"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/pkg/meteo"
	"github.com/etmap/etmap/pkg/refet"
	"github.com/etmap/etmap/pkg/station"
)

// atOverpass interpolates between readings, each taken at the middle of its
// interval. It is NaN without one near.
func (w *sceneWeather) atOverpass(values []float64) float64 {
	before, after := math.NaN(), math.NaN()
	var early, late time.Duration
	for i, v := range values {
		switch gap := w.Times[i].Add(-w.Interval / 2).Sub(w.clock); {
		case math.IsNaN(v) || gap.Abs() > max(longestGap, w.Interval):
		case gap <= 0:
			before, early = v, -gap
		case math.IsNaN(after):
			after, late = v, gap
		}
	}
	switch {
	case math.IsNaN(before):
		return after
	case math.IsNaN(after):
		return before
	}
	return before + (after-before)*float64(early)/float64(early+late)
}

// overpassHour is the mean over the hour around the overpass, which evens out gusts.
func (w *sceneWeather) overpassHour(name string) float64 {
	var sum, count float64
	for i, v := range w.Columns[name] {
		if gap := w.Times[i].Add(-w.Interval / 2).Sub(w.clock); w.Interval < time.Hour && gap.Abs() <= 30*time.Minute && !math.IsNaN(v) {
			sum, count = sum+v, count+1
		}
	}
	if count > 0 {
		return sum / count
	}
	return w.atOverpass(w.Columns[name])
}

func (w *sceneWeather) wind() (float64, error) {
	wind := w.At(station.Wind, 0)
	if w.subDaily {
		wind = w.overpassHour(station.Wind)
	}
	switch {
	case math.IsNaN(wind) && !w.needsWind:
		return 2 / meteo.WindAt2m(1, w.WindHeight), nil
	case math.IsNaN(wind):
		return 0, lang.Errorf("the weather record has no wind for %s: give --wind", w.clock.Format("2006-01-02 15:04"))
	case !w.subDaily:
		w.run.note("the record is daily: the day's mean wind stands for that of the overpass")
	}
	return rounded(wind), nil
}

// hour is the weather of the overpass, with what was not observed estimated from the day's.
func (w *sceneWeather) hour(d refet.Day, wind float64) refet.Hour {
	h := refet.Hour{T: math.NaN(), Vapour: math.NaN(), Solar: math.NaN(), Wind: wind, Pressure: d.Pressure}
	or := func(v *float64, fallback float64) (used bool) {
		if used = math.IsNaN(*v); used {
			*v = fallback
		}
		return used
	}
	if w.subDaily {
		h.T, h.Vapour, h.Solar = w.overpassHour(station.TMean), w.overpassHour(station.Vapour), w.atOverpass(w.Columns[station.Solar])*0.0036
		or(&h.T, (w.overpassHour(station.TMin)+w.overpassHour(station.TMax))/2)
		or(&h.Vapour, meteo.Saturation(w.overpassHour(station.TDew)))
		or(&h.Vapour, meteo.Saturation(h.T)*w.overpassHour(station.RH)/100)
	}
	// The air warms as a sine from sunrise to its peak, two hours after noon.
	sinceSunrise := meteo.HourAngle(w.instant, w.Longitude)/15 + d.DayLength/2
	if or(&h.T, d.TMin+(d.TMax-d.TMin)*math.Sin(math.Pi/2*sinceSunrise/(d.DayLength/2+2))) {
		w.run.note("air temperature at the overpass is estimated on a diurnal curve: %.1f °C", h.T)
	}
	if or(&h.Vapour, d.Vapour) {
		w.run.note("vapour pressure at the overpass is taken as the day's: %.2f kPa", h.Vapour)
	}
	clearSky := refet.NewHourlySun(w.instant, w.Latitude, w.Longitude).ClearSky(w.Elevation, h.Vapour, false)
	if or(&h.Solar, clearSky) {
		w.run.note("radiation at the overpass is taken as a clear sky's: %.0f W/m²", h.Solar/0.0036)
	}
	h.Clearness = h.Solar / clearSky
	if h.Clearness < 0.7 && w.needsWind {
		w.run.warn("the station had %.0f %% of a clear sky's radiation at the overpass: it may have been under cloud, and METRIC's anchors too dry", 100*h.Clearness)
	}
	return h
}
