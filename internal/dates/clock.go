package dates

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

var (
	clockAtEnd = regexp.MustCompile(`(?i)(?:^|[t ,_]+)(\d\d?)[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.? ?m?\.?)? ?(z|utc|gmt)? ?([-+]\d\d:?\d\d|[-+]\d\d)?$`)
	hourSuffix = regexp.MustCompile(`(?i)\s*(utc|z|hs?|hrs?)\.?$`)
	oddSpaces  = strings.NewReplacer("\u00a0", " ", "\u202f", " ")
)

// Clocks reads a column of times of day: 14:30, 2:30p, 1430 or 14. Bare numbers
// are hours, unless one of them can only be hhmm. An empty cell is midnight.
func Clocks(cells []string) ([]time.Duration, error) {
	hhmm := slices.ContainsFunc(cells, func(cell string) bool {
		n, err := strconv.Atoi(cell)
		return err == nil && (n > 24 || len(cell) > 2)
	})
	clocks := make([]time.Duration, len(cells))
	known := map[string]time.Duration{"": 0}
	for i, cell := range cells {
		clock, ok := known[cell]
		if !ok {
			if clock, ok = parseClock(cell, hhmm); !ok {
				return nil, &CellError{i, cell}
			}
			known[cell] = clock
		}
		clocks[i] = clock
	}
	return clocks, nil
}

func parseClock(text string, hhmm bool) (time.Duration, bool) {
	text = hourSuffix.ReplaceAllString(text, "")
	n, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil {
		var s stamp
		rest := s.cutClock(text)
		return s.clock, rest != text && s.clock <= 24*time.Hour
	}
	switch whole := int(n); {
	case n >= 0 && n <= 24 && !hhmm && (len(text) < 3 || strings.ContainsAny(text, ".,")):
		return time.Duration(n * float64(time.Hour)).Round(time.Minute), true
	case n >= 0 && n <= 2400 && whole%100 < 60:
		return time.Duration(whole/100)*time.Hour + time.Duration(whole%100)*time.Minute, true
	}
	return 0, false
}

// cutClock takes the time of day and its zone from the end of text.
func (s *stamp) cutClock(text string) (rest string) {
	s.offset = math.NaN()
	if !strings.ContainsAny(text, ":h") {
		return text
	}
	if rest, ok := s.cutPlainClock(text); ok {
		return rest
	}
	spaced := oddSpaces.Replace(text)
	m := clockAtEnd.FindStringSubmatch(spaced)
	if m == nil {
		return text
	}
	hour, minute, second := whole(m[1]), whole(m[2]), whole(m[3])
	if minute > 59 || second > 60 || hour > 24 {
		return text
	}
	if half := strings.ToLower(m[4]); half != "" {
		hour %= 12
		if half == "p" {
			hour += 12
		}
	}
	s.clock = time.Duration(hour*3600+minute*60+second) * time.Second
	if zone := strings.ReplaceAll(m[6], ":", ""); zone != "" {
		s.offset = float64(whole(zone[1:3])) + float64(whole(zone[3:]))/60
		if zone[0] == '-' {
			s.offset = -s.offset
		}
	} else if m[5] != "" {
		s.offset = 0
	}
	return spaced[:len(spaced)-len(m[0])]
}

// cutPlainClock spares the usual hh:mm and hh:mm:ss the regular expression.
func (s *stamp) cutPlainClock(text string) (rest string, ok bool) {
	at := strings.LastIndexAny(text, " T")
	clock := text[at+1:]
	if at < 1 || len(clock) != 5 && len(clock) != 8 || !allDigits(text[at-1:at]) {
		return "", false
	}
	var parts [3]int
	for i := 0; i < len(clock); i += 3 {
		if !allDigits(clock[i:i+2]) || i > 0 && clock[i-1] != ':' {
			return "", false
		}
		parts[i/3] = whole(clock[i : i+2])
	}
	if parts[0] > 24 || parts[1] > 59 || parts[2] > 60 {
		return "", false
	}
	s.clock = time.Duration(parts[0]*3600+parts[1]*60+parts[2]) * time.Second
	return text[:at], true
}

func allDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
