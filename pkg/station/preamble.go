package station

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/etmap/etmap/internal/coord"
	"github.com/etmap/etmap/internal/table"
)

// A preamble is the lines above a table: titles, the site, a legend of codes.
type preamble []string

const maxPreambleLines = 150

func newPreamble(rows []table.Row) preamble {
	var p preamble
	for _, row := range rows[max(0, len(rows)-maxPreambleLines):] {
		line := strings.Join(row.Cells, " ")
		p = append(p, line[:min(len(line), 1000)])
	}
	return p
}

const (
	labelEnd  = `\b(?: is)?[\s:=.,]*`
	angleText = `([-+]?\d+(?:[.,]\d+)?(?:\s*°\s*(?:\d+(?:[.,]\d+)?\s*['’′]\s*(?:\d+(?:[.,]\d+)?\s*['"’′″]*)?)?)?)(?:\s*degrees)?` +
		`(\s*(?:norte|north|sur|south|este|east|oeste|west|[nsewo])\b)?`
)

var (
	latitudeLine   = regexp.MustCompile(`\blat(?:itude?)?` + labelEnd + angleText)
	longitudeLine  = regexp.MustCompile(`\blon(?:g|gitude?)?` + labelEnd + angleText)
	elevationLine  = regexp.MustCompile(`\b(?:altitude?|elevation|elevacion|alt|cota)(?:[^\n=]*= *|` + labelEnd + `)(-?\d{1,2}[ ,.]\d{3}\b|-?\d+(?:[.,]\d+)?)`)
	anemometerLine = regexp.MustCompile(`\b(?:anemometer height|altura del anemometro)` + labelEnd + `(\d+(?:\.\d+)?)`)
	yearLine       = regexp.MustCompile(`\b(?:ano|year)` + labelEnd + `((?:19|20)\d\d)\b`)
	clockLine      = regexp.MustCompile(`\bin (utc|lst)\b`)
	nameLine       = regexp.MustCompile(`(?i)(?:^|[\s,;])(?:estaci[oó]n|station)[\s,]*:[\s:,]*([^\n:]*?)\s*(?:$|\n|\s\S+\s*:)`)
	codeLine       = regexp.MustCompile(`(?i)\bc[oó]digo\s*:[\s,]*(\w+)`)
	parameterLine  = regexp.MustCompile(`(?i)\b(?:par[aá]metro|parameter|variable)\s*:[\s:,]*([^\n:]*?)\s*(?:$|\s\S+\s*:)`)
	peruvianForm   = regexp.MustCompile(`senamhi|(?s:departamento.*distrito)`)
	loneYear       = regexp.MustCompile(`(?:^|\D)((?:19|20)\d\d)(?:\D|$)`)
	groupedMetres  = regexp.MustCompile(`^(\d)[ ,.](\d{3})$`)
)

// site reads the position. SENAMHI writes south and west without a sign.
func (p preamble) site() (site Site, note string) {
	original := strings.Join(p, "\n")
	text := table.Unaccent(original)
	site = UnknownSite()
	latitude, longitude := angleAfter(latitudeLine, text), angleAfter(longitudeLine, text)
	site.Latitude, site.Longitude = latitude.Degrees, longitude.Degrees
	if !latitude.Signed && !longitude.Signed && site.Latitude < 19 && site.Longitude > 68 && site.Longitude < 82 && peruvianForm.MatchString(text) {
		site.Latitude, site.Longitude = -site.Latitude, -site.Longitude
		note = "unsigned degrees taken as south and west, as in Peru"
	}
	if !(math.Abs(site.Latitude) <= 90) {
		site.Latitude = math.NaN()
	}
	site.Elevation = number(groupedMetres.ReplaceAllString(firstGroup(elevationLine, text), "$1$2"))
	site.WindHeight = number(firstGroup(anemometerLine, text))
	site.Name, site.Alias = firstGroup(nameLine, original), firstGroup(codeLine, original)
	switch firstGroup(clockLine, text) {
	case "utc":
		site.UTCOffset = 0
	case "lst":
		site.UTCOffset = math.Round(site.Longitude / 15)
	}
	return site, note
}

func firstGroup(pattern *regexp.Regexp, text string) string {
	if m := pattern.FindStringSubmatch(text); m != nil {
		return m[1]
	}
	return ""
}

func number(text string) float64 {
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

func angleAfter(label *regexp.Regexp, text string) coord.Angle {
	if m := label.FindStringSubmatch(text); m != nil {
		if angle, err := coord.ParseAngle(m[1] + m[2]); err == nil {
			return angle
		}
	}
	return coord.Angle{Degrees: math.NaN()}
}

// title is the nearest line that names a variable, or "".
func (p preamble) title() string {
	for _, line := range slices.Backward(p) {
		if parameter := firstGroup(parameterLine, line); parameter != "" {
			line = parameter
		}
		if !strings.HasPrefix(line, "*") && variableOf(line) != "" {
			return line
		}
	}
	return ""
}

// year is the one that a line labels as such, or 0.
func (p preamble) year() int {
	year, _ := strconv.Atoi(firstGroup(yearLine, table.Unaccent(strings.Join(p, "\n"))))
	return year
}

// describe returns the legend's line for a column's code, or "".
func (p preamble) describe(code string) string {
	for _, line := range p {
		if rest, ok := strings.CutPrefix(line, code+" "); ok && code != "" && strings.HasSuffix(rest, ")") {
			return strings.TrimSpace(rest)
		}
	}
	return ""
}

// onlyYear is the year in a name that holds exactly one, or 0.
func onlyYear(name string) int {
	found := loneYear.FindAllStringSubmatch(strings.NewReplacer("-", "--", "_", "__").Replace(name), -1)
	if len(found) != 1 {
		return 0
	}
	year, _ := strconv.Atoi(found[0][1])
	return year
}
