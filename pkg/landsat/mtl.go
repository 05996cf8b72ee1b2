package landsat

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/table"
)

// maxMTLBytes is some forty times the largest real file.
const maxMTLBytes = 1 << 20

// mtl holds a metadata file's values by key, and by group under that, since
// Level-2 files repeat keys with the values of their Level-1 source.
type mtl map[string]map[string]string

func (m mtl) set(group, key, value string) {
	key = modernKey(strings.ToUpper(strings.TrimSpace(key)))
	if m[key] == nil {
		m[key] = map[string]string{}
	}
	m[key][group] = strings.Trim(strings.TrimSpace(value), `"`)
}

// text prefers the product's own groups to those of its Level-1 source.
func (m mtl) text(key string) string {
	best, value := "", ""
	for group, v := range m[key] {
		if strings.HasPrefix(group, "LEVEL1_") {
			group = "~" + group
		}
		if best == "" || group < best {
			best, value = group, v
		}
	}
	return value
}

// number is NaN if the key is absent or not a finite number.
func (m mtl) number(key string) float64 {
	v, err := strconv.ParseFloat(m.text(key), 64)
	if err != nil || math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

var (
	oldBandKey = regexp.MustCompile(`^(?:(LMAX|LMIN|QCALMAX|QCALMIN)_BAND(\d\d?)|BAND(\d\d?)_(FILE_NAME))$`)
	oldKeys    = map[string]string{
		"ACQUISITION_DATE": "DATE_ACQUIRED", "SCENE_CENTER_SCAN_TIME": "SCENE_CENTER_TIME", "PRODUCT_TYPE": "DATA_TYPE",
		"STARTING_ROW": "WRS_ROW", "LMAX": "RADIANCE_MAXIMUM", "LMIN": "RADIANCE_MINIMUM",
		"QCALMAX": "QUANTIZE_CAL_MAX", "QCALMIN": "QUANTIZE_CAL_MIN", "FILE_NAME": "FILE_NAME",
	}
)

// modernKey translates the keys that USGS used until 2012.
func modernKey(key string) string {
	if m := oldBandKey.FindStringSubmatch(key); m != nil {
		band := m[2] + m[3]
		if len(band) == 2 {
			band = "6_VCID_" + band[1:]
		}
		return oldKeys[m[1]+m[4]] + "_BAND_" + band
	}
	if modern, ok := oldKeys[key]; ok {
		return modern
	}
	return key
}

var firstGroup = regexp.MustCompile(`^GROUP\s*=\s*(\w+_METADATA_FILE)`)

func parseMTL(data []byte) (mtl, error) {
	text, _, err := table.Decode(data, "")
	if err != nil {
		return nil, errors.New("not a Landsat metadata (MTL) file")
	}
	m := mtl{}
	switch text = strings.TrimSpace(text); {
	case strings.HasPrefix(text, "{"):
		var root map[string]any
		err = json.Unmarshal([]byte(text), &root)
		m.addJSON("ROOT", root)
	case strings.HasPrefix(text, "<"):
		err = m.addXML(text)
	default:
		m.addODL(text)
		if first := firstGroup.FindStringSubmatch(text); first != nil && !regexp.MustCompile(`END_GROUP\s*=\s*`+first[1]).MatchString(text) {
			err = lang.Errorf("the group %s never ends", first[1])
		}
	}
	if err != nil {
		return nil, lang.Errorf("the metadata are damaged or cut short: %w", err)
	}
	return m, nil
}

func (m mtl) addODL(text string) {
	group := "ROOT"
	for line := range strings.Lines(text) {
		switch key, value, ok := strings.Cut(line, "="); {
		case strings.TrimSpace(key) == "GROUP":
			group = strings.TrimSpace(value)
		case ok:
			m.set(group, key, value)
		}
	}
}

func (m mtl) addJSON(group string, object map[string]any) {
	for key, value := range object {
		if inner, isGroup := value.(map[string]any); isGroup {
			m.addJSON(key, inner)
		} else {
			m.set(group, key, fmt.Sprint(value))
		}
	}
}

func (m mtl) addXML(text string) error {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var open []string
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			open = append(open, token.Name.Local)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if n := len(open); n >= 2 && strings.TrimSpace(string(token)) != "" {
				m.set(open[n-2], open[n-1], string(token))
			}
		}
	}
}
