package landsat

import (
	"fmt"
	"math"
	"strings"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/pkg/algebra"
)

var roleMeanings = [6]string{"Blue", "Green", "Red", "Near-infrared", "First shortwave-infrared", "Second shortwave-infrared"}

// surfaceAlbedoWeights are for surface reflectance (Tasumi et al. 2008).
var surfaceAlbedoWeights = [6]float64{0.254, 0.149, 0.147, 0.311, 0.103, 0.036}

// Equations turn the inputs of [Scene.Layers] into blue, green, red, nir, swir1,
// swir2, their weighted sum broadband, the masks fill, cloud, shadow, snow,
// no_temperature, saturated and qa_water,
// cos_zenith and dr. Level 1 adds radiance, k1, k2 and tb (and tb2 from band
// 11); Level 2 adds ts.
func (s *Scene) Equations() (*algebra.Model, error) {
	text, err := s.equationText()
	if err != nil {
		return nil, lang.Errorf("%s: %w", s.Source, err)
	}
	return algebra.Parse("landsat.eq", text)
}

type equationWriter struct{ strings.Builder }

func (w *equationWriter) add(comment, format string, args ...any) {
	fmt.Fprintf(w, "# %s\n%s\n\n", comment, strings.ReplaceAll(fmt.Sprintf(format, args...), "+ -", "- "))
}

func (s *Scene) equationText() (string, error) {
	var w equationWriter
	w.add("Cosine of the solar zenith at the scene's centre [-] (MTL)", "cos_zenith = sin(radians(%g))", s.SunElevation)
	w.add("Inverse square of the distance to the sun [1/AU²]", "dr = %.9g", s.inverseDistance())
	if err := s.addReflectance(&w); err != nil {
		return "", err
	}
	if err := s.addThermal(&w); err != nil {
		return "", err
	}
	s.addMasks(&w)
	return w.String(), nil
}

func (s *Scene) addReflectance(w *equationWriter) error {
	weights := s.sensor().esun
	for i, band := range s.sensor().reflective {
		role, reflectance, radiance := reflectiveRoles[i], s.mtl.line("REFLECTANCE", band), s.radiance(band)
		atTop := roleMeanings[i] + " reflectance at the top of the atmosphere [-] (MTL)"
		switch {
		case s.Level2() && reflectance.valid():
			w.add(roleMeanings[i]+" reflectance at the surface [-] (MTL)", "%s = %g * dn_%[1]s + %[3]g", role, reflectance.gain, reflectance.offset)
			weights[i] = surfaceAlbedoWeights[i]
		case !radiance.valid() || s.Level2() || !reflectance.valid() && s.Satellite >= 8:
			return lang.Errorf("the metadata have no calibration for band %s: the file may be cut short", band)
		case reflectance.valid():
			w.add(atTop, "%s = (%g * dn_%[1]s + %[3]g) / cos_zenith", role, reflectance.gain, reflectance.offset)
			if s.Satellite >= 8 {
				weights[i] = radiance.gain / reflectance.gain
			}
		default:
			w.add(atTop, "%s = pi * (%.7g * dn_%[1]s + %.7[3]g) / (%g * cos_zenith * dr)", role, radiance.gain, radiance.offset, weights[i])
		}
	}
	var sum float64
	for _, weight := range weights {
		sum += weight
	}
	terms := make([]string, len(weights))
	for i, weight := range weights {
		terms[i] = fmt.Sprintf("%.6g * %s", weight/sum, reflectiveRoles[i])
	}
	w.add("Reflectance weighted over the solar spectrum [-]", "broadband = %s", strings.Join(terms, " + "))
	return nil
}

func (s *Scene) addThermal(w *equationWriter) error {
	if s.Level2() {
		temperature := s.mtl.line("TEMPERATURE", "ST_B"+s.thermalNumber())
		if !temperature.valid() {
			return lang.Errorf("this %s product has no surface temperature: download the scene's Level-1 or L2SP product", s.Level)
		}
		w.add("Surface temperature [K] (USGS Level-2)", "ts = %g * dn_thermal + %g", temperature.gain, temperature.offset)
		return nil
	}
	band := s.sensor().thermal
	radiance := s.radiance(band)
	if !radiance.valid() {
		return lang.Errorf("the metadata have no calibration for thermal band %s, as when the sensor was off or out of calibration: choose another date, or a newer product of this scene", band)
	}
	w.add("Thermal radiance [W/m²/sr/µm] (MTL)", "radiance = %.7g * dn_thermal + %.7g", radiance.gain, radiance.offset)
	w.add("First constant of the thermal band [W/m²/sr/µm]", "k1 = %g", or(s.mtl.number("K1_CONSTANT_BAND_"+band), s.sensor().k1))
	w.add("Second constant of the thermal band [K]", "k2 = %g", or(s.mtl.number("K2_CONSTANT_BAND_"+band), s.sensor().k2))
	w.add("Brightness temperature [K]", "tb = k2 / log(k1 / radiance + 1)")

	band = s.sensor().thermal2
	radiance = s.radiance(band)
	k1, k2 := s.mtl.number("K1_CONSTANT_BAND_"+band), s.mtl.number("K2_CONSTANT_BAND_"+band)
	if s.has(thermal2Role) && radiance.valid() && !math.IsNaN(k1+k2) {
		w.add("Brightness temperature of band 11 [K]", "tb2 = %g / log(%g / (%g * dn_thermal2 + %g) + 1)", k2, k1, radiance.gain, radiance.offset)
	}
	return nil
}

// qualityTests are cloud, shadow and snow, by collection. A two-bit confidence of 3 is high.
var qualityTests = [3][3]string{
	{"bits(qa, 14, 2) == 3 or bits(qa, 12, 2) == 3", "0", "bits(qa, 10, 2) == 3"},
	{"bits(qa, 4, 1) or bits(qa, 11, 2) == 3", "bits(qa, 7, 2) == 3", "bits(qa, 9, 2) == 3"},
	{"bits(qa, 1, 3) > 0", "bits(qa, 4, 1)", "bits(qa, 5, 1)"},
}

func (s *Scene) addMasks(w *equationWriter) {
	fill, gap := "fill = isnan(dn_blue + dn_green + dn_red + dn_nir + dn_swir1 + dn_swir2", "isnan(dn_thermal)"
	if !s.Level2() {
		fill, gap = fill+" + dn_thermal", "0"
	}
	tests := qualityTests[max(0, min(s.Collection, 2))]
	if s.Masked() {
		w.add("Outside the image [-]", "%s) or coalesce(bits(qa, 0, 1), 1)", fill)
		w.add("Cloud or cirrus, by the quality band [-]", "cloud = %s", tests[0])
	} else {
		temperature := "tb"
		if s.Level2() {
			temperature = "ts"
		}
		tests = [3]string{1: "0", 2: "0"}
		w.add("Outside the image [-]", "%s)", fill)
		w.add("Thick cloud or snow: bright, white and cool [-]", "cloud = blue > 0.22 and blue - 0.5 * red > 0.1 and %s < 295", temperature)
	}
	w.add("Cloud shadow [-]", "shadow = %s", tests[1])
	w.add("Snow or ice [-]", "snow = %s", tests[2])
	w.add("In a gap of the Level-2 temperature [-]", "no_temperature = %s", gap)
	water := "0"
	if s.Masked() && s.Collection >= 2 {
		water = "bits(qa, 7, 1)"
	}
	w.add("Water, by the quality band [-]", "qa_water = %s", water)
	w.add("A band is saturated [-]", "saturated = %s", s.saturationTest())
}

func (s *Scene) saturationTest() string {
	highest := 65535
	if s.Satellite < 8 && !s.Level2() {
		highest = 255
	}
	test := fmt.Sprintf("max(dn_blue, dn_green, dn_red, dn_nir, dn_swir1, dn_swir2, dn_thermal) >= %d", highest)
	switch {
	case s.has(saturationRole):
		return test + " or coalesce(bits(radsat, 0, 7), 0) > 0"
	case s.Masked() && s.Collection == 1:
		return test + " or bits(qa, 2, 2) > 0"
	}
	return test
}
