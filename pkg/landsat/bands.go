package landsat

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	rasterName = regexp.MustCompile(`(?i)\.(tiff?|img|jp2|vrt)$`)
	// bandInName captures a product prefix, the band's number and ETM+'s gain.
	bandInName   = regexp.MustCompile(`(?i)(?:(?:^|[^a-z])(sr|st|toa|bt)[_-]|^|[^a-z])(?:b|band|banda)[ _-]?0?(\d\d?)(?:[_-]?vcid[_-]?([12]))?(?:\D|$)`)
	qaPixel      = regexp.MustCompile(`(?i)qa[_-]?pixel`)
	qaSaturation = regexp.MustCompile(`(?i)qa[_-]?radsat`)
	qaBand       = regexp.MustCompile(`(?i)bqa`)
	// idInName captures the path, row and date in a product's or scene's identifier.
	idInName = regexp.MustCompile(`(?i)L[COTE]0\d_L\w{3}_(\d{6}_\d{8})|L[COTE]\d(\d{13})[A-Z]{3}\d\d`)
)

func (s *Scene) findBands() {
	sensor := s.sensor()
	reflective, thermal := "B", "B"+sensor.thermal
	if s.Level2() {
		reflective, thermal = "SR_B", "ST_B"+s.thermalNumber()
	}
	for i, number := range sensor.reflective {
		s.find(Band{Role: reflectiveRoles[i], Name: reflective + number, Required: true}, "BAND_"+number, s.numbered(number))
	}
	key := "BAND_" + sensor.thermal
	if s.Level2() {
		key = "BAND_" + thermal
	}
	s.find(Band{Role: thermalRole, Name: thermal, Required: true}, key, s.numbered(s.thermalNumber()))
	if sensor.thermal2 != "" && !s.Level2() {
		s.find(Band{Role: thermal2Role, Name: "B" + sensor.thermal2}, "BAND_"+sensor.thermal2, s.numbered(sensor.thermal2))
	}
	if s.Collection >= 2 {
		s.find(Band{Role: qualityRole, Name: "QA_PIXEL"}, "QUALITY_L1_PIXEL", qaPixel.MatchString)
		s.find(Band{Role: saturationRole, Name: "QA_RADSAT"}, "QUALITY_L1_RADIOMETRIC_SATURATION", qaSaturation.MatchString)
	} else {
		s.find(Band{Role: qualityRole, Name: "BQA"}, "BAND_QUALITY", qaBand.MatchString)
	}
}

// numbered matches the files of a band of this product's level. Level-1 digital
// numbers must not be confused with reflectance stored beside them.
func (s *Scene) numbered(number string) func(name string) bool {
	return func(name string) bool {
		m := bandInName.FindStringSubmatch(name)
		if m == nil {
			return false
		}
		prefix, found, gain := strings.ToLower(m[1]), m[2], m[3]
		if found == "61" {
			found = "6"
		}
		rightLevel := prefix == "" && (!s.Level2() || !strings.Contains(name, "_L1")) || s.Level2() && (prefix == "sr" || prefix == "st")
		return found == number && gain != "2" && rightLevel
	}
}

// find takes the file that the MTL names, or else the only one that matches.
func (s *Scene) find(band Band, key string, matches func(name string) bool) {
	names := s.folder.names
	listed := s.mtl.text("FILE_NAME_" + key)
	candidates := filter(names, func(name string) bool { return strings.EqualFold(filepath.Base(name), listed) })
	if len(candidates) == 0 {
		candidates = filter(names, func(name string) bool {
			base := filepath.Base(name)
			return rasterName.MatchString(base) && matches(base) && !s.isOfAnotherScene(base)
		})
	}
	if len(candidates) == 1 {
		band.File, band.path = candidates[0], s.folder.locate(candidates[0])
	} else {
		band.rivals = candidates
	}
	s.Bands = append(s.Bands, band)
}

func (s *Scene) isOfAnotherScene(name string) bool {
	m := idInName.FindStringSubmatch(name)
	return m != nil && !strings.Contains(s.ID+" "+s.mtl.text("LANDSAT_SCENE_ID"), cmp.Or(m[1], m[2]))
}

func filter(names []string, keep func(string) bool) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !keep(name) })
}
