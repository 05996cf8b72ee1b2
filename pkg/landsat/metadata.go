package landsat

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/pkg/meteo"
)

// Metadata describes a product.
type Metadata struct {
	ID           string    `json:"id"`
	Satellite    int       `json:"satellite"`
	Sensor       string    `json:"sensor"`
	Collection   int       `json:"collection"` // 0 before collections
	Level        string    `json:"level"`      // such as L1TP or L2SP
	Path         int       `json:"path"`
	Row          int       `json:"row"`
	Acquired     time.Time `json:"acquired"`      // UTC, at the scene's centre
	SunElevation float64   `json:"sun_elevation"` // degrees
	SunAzimuth   float64   `json:"sun_azimuth"`   // degrees from north
	CloudCover   float64   `json:"cloud_cover"`   // % of the whole scene, or -1 if unknown
}

// Level2 reports whether the bands hold surface reflectance and temperature.
func (m Metadata) Level2() bool { return strings.HasPrefix(m.Level, "L2") }

func (m mtl) describe() (Metadata, error) {
	spacecraft := m.text("SPACECRAFT_ID")
	if !strings.HasPrefix(strings.ToUpper(spacecraft), "LANDSAT") {
		return Metadata{}, errors.New("not a Landsat metadata (MTL) file: it names no Landsat in SPACECRAFT_ID")
	}
	whole := func(key string) int {
		n, _ := strconv.Atoi(m.text(key))
		return n
	}
	d := Metadata{
		ID:         cmp.Or(m.text("LANDSAT_PRODUCT_ID"), m.text("LANDSAT_SCENE_ID"), strings.TrimSuffix(m.text("METADATA_L1_FILE_NAME"), "_MTL.txt")),
		Satellite:  int(spacecraft[len(spacecraft)-1]) - '0',
		Collection: whole("COLLECTION_NUMBER"), Level: cmp.Or(m.text("PROCESSING_LEVEL"), m.text("DATA_TYPE")),
		Path: whole("WRS_PATH"), Row: whole("WRS_ROW"),
		SunElevation: m.number("SUN_ELEVATION"), SunAzimuth: m.number("SUN_AZIMUTH"), CloudCover: or(m.number("CLOUD_COVER"), -1),
	}
	d.Sensor = sensors[d.Satellite].name
	if d.Sensor == "" || m.text("SENSOR_ID") == "MSS" {
		return d, lang.Errorf("%s %s has no thermal band: etmap reads TM, ETM+ and OLI/TIRS from Landsat 4 to 9", spacecraft, m.text("SENSOR_ID"))
	}
	if !(math.Abs(d.SunElevation) <= 90) || math.IsNaN(d.SunAzimuth) {
		return d, errors.New("the metadata lack a valid SUN_ELEVATION and SUN_AZIMUTH: the file may be cut short")
	}
	moment := m.text("DATE_ACQUIRED") + " " + strings.TrimSuffix(m.text("SCENE_CENTER_TIME"), "Z")
	acquired, err := time.Parse(time.DateTime, moment)
	if err != nil {
		return d, lang.Errorf("DATE_ACQUIRED and SCENE_CENTER_TIME read %q, not a time such as 2016-02-09 14:27:29", moment)
	}
	d.Acquired = acquired.Truncate(time.Second)
	return d, nil
}

// or is v, or fallback if that is NaN.
func or(v, fallback float64) float64 {
	if math.IsNaN(v) {
		return fallback
	}
	return v
}

// A line converts digital numbers.
type line struct{ gain, offset float64 }

func (l line) valid() bool { return l.gain > 0 && !math.IsNaN(0*l.gain+0*l.offset) }

func (m mtl) line(quantity, band string) line {
	return line{m.number(quantity + "_MULT_BAND_" + band), m.number(quantity + "_ADD_BAND_" + band)}
}

// radiance prefers the radiance range in products from before collections: their
// RADIANCE_MULT has three decimals, which in TM's thermal band is worth 0.4 K.
func (s *Scene) radiance(band string) line {
	m := s.mtl
	top, bottom := m.number("RADIANCE_MAXIMUM_BAND_"+band), m.number("RADIANCE_MINIMUM_BAND_"+band)
	highest, lowest := m.number("QUANTIZE_CAL_MAX_BAND_"+band), m.number("QUANTIZE_CAL_MIN_BAND_"+band)
	gain := (top - bottom) / (highest - lowest)
	if fromRange := (line{gain, bottom - gain*lowest}); s.Collection == 0 && s.Satellite < 8 && fromRange.valid() {
		return fromRange
	}
	return m.line("RADIANCE", band)
}

func (s *Scene) inverseDistance() float64 {
	if d := s.mtl.number("EARTH_SUN_DISTANCE"); d > 0.9 && d < 1.1 {
		return 1 / (d * d)
	}
	return meteo.InverseDistance(s.Acquired.YearDay())
}
