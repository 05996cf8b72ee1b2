package energy

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/etmap/etmap/pkg/meteo"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/refet"
	"github.com/etmap/etmap/pkg/station"
)

const (
	wattDay = 0.0864 // MJ in a day at one watt
	// longestGap is how far the overpass may be from a sub-daily reading.
	longestGap = 90 * time.Minute
)

// sceneWeather is a station's record around one overpass.
type sceneWeather struct {
	*station.Record
	run      *Run
	instant  time.Time
	clock    time.Time // the overpass on the station's clock
	day      refet.Day
	hasDay   bool
	subDaily bool
}

// readWeather sets the run's parameters from a record.
func (j *job) readWeather() error {
	w, err := j.sceneWeather()
	if err != nil {
		return err
	}
	p := &j.run.Parameters
	p.WindHeight = cmp.Or(j.options.WindHeight, w.AnemometerHeight())
	if j.options.Wind == nil {
		if p.Wind, err = w.wind(); err != nil {
			return err
		}
	}
	if w.hasDay && w.day.Has&refet.Radiation != 0 {
		p.Rs24 = new(rounded(w.day.Solar / wattDay))
		if w.day.Solar < 0.7*w.day.ClearSky {
			j.run.warn("the station had %.0f %% of a clear day's radiation: its clouds lower ET over the whole scene", 100*w.day.Solar/w.day.ClearSky)
		}
	} else {
		j.run.note("the record has no radiation for the day: a clear sky is assumed")
	}
	if j.run.Model != SEBAL {
		p.Station, err = w.reference(meteo.WindAt2m(p.Wind, p.WindHeight), j.options.Wind != nil)
	}
	return err
}

func (j *job) sceneWeather() (*sceneWeather, error) {
	whole := *j.options.Weather
	whole.Site = whole.Or(station.Site{
		Latitude: j.centre.Y, Longitude: j.centre.X, Elevation: j.run.Parameters.StationElevation, WindHeight: 2, UTCOffset: math.NaN(),
	})
	whole.WindHeight = cmp.Or(j.options.WindHeight, whole.WindHeight)
	if away := math.Hypot(whole.Latitude-j.centre.Y, whole.Longitude-j.centre.X); away > 2 {
		j.run.warn("the station is some %.0f km from the scene's centre: check its position and its signs", 111*away)
	}
	w := &sceneWeather{run: j.run, instant: j.scene.Acquired, clock: j.localTime(), subDaily: whole.Step == station.SubDaily}
	switch {
	case whole.Step > station.Daily:
		return nil, fmt.Errorf("the weather record is %s, and a scene needs its own day: give a daily or sub-daily record, or --wind", whole.Step)
	case w.subDaily && math.IsNaN(whole.UTCOffset):
		return nil, fmt.Errorf("the overpass is at %s UTC, and the weather record does not state its time zone: give --utc-offset (-5 in Peru)", w.instant.Format("15:04"))
	case w.subDaily:
		w.clock = w.instant.Add(time.Duration(whole.UTCOffset * float64(time.Hour)))
	}
	date := raster.Day(w.clock)
	var impossible string
	if w.Record, impossible = whole.Between(date.Start, date.End.Add(time.Second)).Screened(); impossible != "" {
		j.run.warn("%s left out", impossible)
	}
	if _, found := w.Find(date.Start); !w.subDaily && !found || w.subDaily && !w.reaches() {
		return nil, fmt.Errorf("the overpass, %s UTC or %s at the station, is not in the weather record, which runs from %s",
			w.instant.Format("2006-01-02 15:04"), w.clock.Format("2006-01-02 15:04"), whole.Span())
	}
	daily, err := w.Aggregated(station.Daily, 0)
	if err != nil {
		return nil, err
	}
	if i, found := daily.Find(date.Start); found {
		w.day, w.hasDay = refet.Days(daily, &refet.Options{})[i], true
	}
	w.checkClock()
	return w, nil
}

func (w *sceneWeather) reaches() bool {
	i, _ := w.Find(w.clock)
	return i < len(w.Times) && w.Times[i].Sub(w.clock) <= max(longestGap, w.Interval) && (i > 0 || w.Times[0].Sub(w.clock) <= w.Interval)
}

// checkClock compares the middle of the day's radiation with solar noon.
func (w *sceneWeather) checkClock() {
	var sum, weighted float64
	for i, rs := range w.Columns[station.Solar] {
		if w.subDaily && rs > 0 {
			middle := w.Times[i].Add(-w.Interval/2 - time.Duration(w.UTCOffset*float64(time.Hour)))
			sum, weighted = sum+rs, weighted+rs*meteo.HourAngle(middle, w.Longitude)/15
		}
	}
	if late := weighted / sum; math.Abs(late) > 1.5 && w.day.Has&refet.Radiation != 0 {
		w.run.warn("the record's radiation is centred %.1f h from solar noon: check --utc-offset", late)
	}
}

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
	case math.IsNaN(wind) && w.run.Model == SSEBop:
		return 2 / meteo.WindAt2m(1, w.WindHeight), nil
	case math.IsNaN(wind):
		return 0, fmt.Errorf("the weather record has no wind for %s: give --wind", w.clock.Format("2006-01-02 15:04"))
	case !w.subDaily:
		w.run.note("the record is daily: the day's mean wind stands for that of the overpass")
	}
	return rounded(wind), nil
}

// reference works out alfalfa reference ET, for a wind at 2 m at the overpass.
func (w *sceneWeather) reference(wind float64, windGiven bool) (*Station, error) {
	d := w.day
	if !w.hasDay || d.Has&refet.Extremes == 0 {
		return nil, fmt.Errorf("%s needs the day's minimum and maximum temperature, and the weather record lacks them on %s", w.run.Model, w.clock.Format(time.DateOnly))
	}
	if d.Has&refet.Radiation == 0 {
		d.Solar = d.ClearSky
	}
	if d.Estimated&refet.Humidity != 0 {
		w.run.warn("the record has no humidity for the day: the dew point is taken as the minimum temperature")
	}
	if d.Estimated&refet.Wind != 0 {
		if d.Wind = 2; windGiven {
			d.Wind = wind
		}
		w.run.warn("the record has no wind for the day: reference ET uses %.1f m/s", d.Wind)
	}
	hour := w.hour(d, wind)
	s := &Station{
		Vapour: rounded(hour.Vapour), TMean: rounded(d.T), RnlClear: rounded(meteo.NetLongwave(d.TMin, d.TMax, d.Vapour, 1) / wattDay),
		ETrHour: rounded(refet.HourlyASCEAlfalfa(hour)), ETr24: rounded(refet.ASCEAlfalfa(&d)),
	}
	if !(s.ETrHour > 0.02 && s.ETr24 > 0) {
		return nil, fmt.Errorf("reference ET is only %.3f mm/h at the overpass and %.2f mm over the day: check the record's units and --utc-offset", s.ETrHour, s.ETr24)
	}
	return s, nil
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
	if h.Clearness = h.Solar / clearSky; h.Clearness < 0.7 {
		w.run.warn("the station had %.0f %% of a clear sky's radiation at the overpass: it may have been under cloud, and METRIC's anchors too dry", 100*h.Clearness)
	}
	return h
}

// rounded keeps six decimals, for a readable record.
func rounded(v float64) float64 { return math.Round(v*1e6) / 1e6 }
