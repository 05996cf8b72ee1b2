// Package coord reads coordinates as people write them.
package coord

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/etmap/etmap/internal/lang"
)

// Angle is a latitude or longitude.
type Angle struct {
	Degrees float64
	// Axis is 'y' after N or S, 'x' after E, W or O (oeste), and otherwise 0.
	Axis byte
	// Signed is false if neither a sign nor a letter gave the hemisphere.
	Signed bool
}

const (
	part       = `(\d+(?:[.,]\d+)?)`
	hemisphere = `(norte|north|sur|south|este|east|oeste|west|[nsewo])?`
)

var anglePattern = regexp.MustCompile(`^` + hemisphere + `\s*([-+])?\s*` + part +
	`(?:(?:\s*[°d:]\s*|\s+)` + part + `(?:(?:\s*[':m]\s*|\s+)` + part + `)?)?\s*[°'"]*\s*` + hemisphere + `\.?$`)

var marks = strings.NewReplacer("º", "°", "˚", "°", "′", "'", "’", "'", "´", "'", "`", "'", "‘", "'",
	"″", `"`, "”", `"`, "“", `"`, "−", "-", "–", "-", "\u00a0", " ")

// ParseAngle reads decimal degrees, degrees and minutes, or degrees, minutes
// and seconds, with a sign or a hemisphere in English or Spanish.
func ParseAngle(text string) (Angle, error) {
	m := anglePattern.FindStringSubmatch(strings.ToLower(strings.TrimSpace(marks.Replace(text))))
	if m == nil || m[1] != "" && m[6] != "" {
		return Angle{}, lang.Errorf(`%q is not an angle such as -13.1667 or 13°10'00"S`, text)
	}
	angle := Angle{Signed: m[1]+m[2]+m[6] != ""}
	for i, number := range m[3:6] {
		v, _ := strconv.ParseFloat(strings.Replace(number, ",", ".", 1), 64)
		if i > 0 && v > 60 {
			return Angle{}, lang.Errorf("%q has more than 60 minutes or seconds", text)
		}
		angle.Degrees += v / math.Pow(60, float64(i))
	}
	if angle.Degrees > 360 {
		return Angle{}, lang.Errorf("%q is more than 360 degrees", text)
	}
	letter := (m[1] + m[6] + " ")[0]
	switch letter {
	case 'n', 's':
		angle.Axis = 'y'
	case 'e', 'w', 'o':
		angle.Axis = 'x'
	}
	if m[2] == "-" || letter == 's' || letter == 'w' || letter == 'o' {
		angle.Degrees = -angle.Degrees
	}
	return angle, nil
}

// ParsePair reads "X,Y": two numbers, or two angles, which letters may put in either order.
func ParsePair(text string) (x, y float64, err error) {
	parts := strings.Split(text, ";")
	if len(parts) == 1 {
		parts = strings.Split(text, ",")
	}
	if len(parts) != 2 {
		return 0, 0, lang.Errorf("%q is not a point: write X,Y or LONGITUDE,LATITUDE, with decimal points", text)
	}
	var pair [2]Angle
	for i, part := range parts {
		v, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(part), ",", ".", 1), 64)
		pair[i].Degrees = v
		if err != nil || math.IsNaN(v-v) {
			if pair[i], err = ParseAngle(part); err != nil {
				return 0, 0, err
			}
		}
	}
	if pair[0].Axis == 'y' || pair[1].Axis == 'x' {
		pair[0], pair[1] = pair[1], pair[0]
	}
	if pair[0].Axis == 'y' || pair[1].Axis == 'x' {
		return 0, 0, lang.Errorf("%q needs one longitude and one latitude", text)
	}
	return pair[0].Degrees, pair[1].Degrees, nil
}
