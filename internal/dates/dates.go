// Package dates reads columns of dates and times as people and loggers write
// them, in Spanish or English. Times are clock readings held as UTC, so the
// computer's own zone never matters.
package dates

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/etmap/etmap/internal/table"
)

// Precision is the finest unit that a column states.
type Precision uint8

// The precisions, from finest to coarsest. Normal is a month of no year.
const (
	Minute Precision = iota
	Day
	Month
	Year
	Normal
)

// NormalYear is the common year in which months of no year are kept.
const NormalYear = 2001

var monthNames = [12]string{
	"enero january janeiro", "febrero february fevereiro", "marzo march marco", "abril april", "mayo may maio", "junio june junho",
	"julio july julho", "agosto august", "septiembre setiembre september setembro", "octubre october outubro",
	"noviembre november novembro", "diciembre december dezembro",
}

// MonthNamed is the month that a name or its abbreviation stands for, or 0.
func MonthNamed(text string) time.Month {
	if len(text) < 3 || len(text) > 12 || text[0] <= '9' {
		return 0
	}
	word := table.Fold(text)
	for i, names := range monthNames {
		if len(word) >= 3 && !strings.Contains(word, " ") && strings.Contains(" "+names, " "+word) {
			return time.Month(i + 1)
		}
	}
	return 0
}

// Make is midnight of a date, and whether there is such a date.
func Make(year int, month time.Month, day int) (time.Time, bool) {
	t := time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	return t, year >= 1700 && year <= 2200 && month >= 1 && month <= 12 && t.Day() == day && t.Month() == month
}

// DaysIn is the length of t's month.
func DaysIn(t time.Time) int { return time.Date(t.Year(), t.Month()+1, 0, 0, 0, 0, 0, time.UTC).Day() }

// A stamp is a cell taken apart, before the order of its numbers is known.
type stamp struct {
	numbers   []int
	yearFirst bool
	shortYear bool
	month     time.Month // if named
	clock     time.Duration
	offset    float64 // hours east of UTC, or NaN
}

var (
	clockAtEnd = regexp.MustCompile(`(?i)(?:^|[t ,_]+)(\d\d?)[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.? ?m?\.?)? ?(z|utc|gmt|[-+]\d\d:?\d\d|[-+]\d\d)?$`)
	datePart   = regexp.MustCompile(`\d+|\pL+`)
	fillerWord = regexp.MustCompile(`^(de|del|of|st|nd|rd|th|normal|lun|mie|jue|vie|sab|dom|mon|tue|wed|thu|fri|sat|sun|lunes|martes|miercoles|jueves|viernes|sabado|domingo|[a-z]+day)$`)
)

// Clock reads a time of day: 14:30, 2:30p, 1430 or 14. Numbers up to 24 are hours.
func Clock(text string) (time.Duration, bool) {
	if n, err := strconv.ParseFloat(text, 64); err == nil {
		switch whole := int(n); {
		case n >= 0 && n <= 24 && (len(text) < 3 || strings.Contains(text, ".")):
			return time.Duration(n * float64(time.Hour)).Round(time.Minute), true
		case n >= 0 && n <= 2400 && whole%100 < 60:
			return time.Duration(whole/100)*time.Hour + time.Duration(whole%100)*time.Minute, true
		}
		return 0, false
	}
	var s stamp
	rest := s.cutClock(text)
	return s.clock, rest != text && s.clock <= 24*time.Hour
}

func (s *stamp) cutClock(text string) (rest string) {
	s.offset = math.NaN()
	if !strings.ContainsAny(text, ":h") {
		return text
	}
	text = strings.NewReplacer("\u00a0", " ", "\u202f", " ").Replace(text)
	m := clockAtEnd.FindStringSubmatch(text)
	if m == nil {
		return text
	}
	hour, minute, second := whole(m[1]), whole(m[2]), whole(m[3])
	if minute > 59 || second > 60 || hour > 24 {
		return text
	}
	if half := strings.ToLower(m[4]); half != "" {
		if hour %= 12; half == "p" {
			hour += 12
		}
	}
	s.clock = time.Duration(hour*3600+minute*60+second) * time.Second
	if zone := strings.ReplaceAll(m[5], ":", ""); zone != "" {
		if s.offset = 0; zone[0] == '+' || zone[0] == '-' {
			s.offset = float64(','-int(zone[0])) * (float64(whole(zone[1:3])) + float64(whole(zone[3:]))/60)
		}
	}
	return text[:len(text)-len(m[0])]
}

func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

var excelEpoch = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)

func split(text string) (s stamp, ok bool) {
	if len(text) == 10 && text[4] == '-' && text[7] == '-' { // the usual case, quickly
		return stamp{numbers: []int{whole(text[:4]), whole(text[5:7]), whole(text[8:])}, yearFirst: true, offset: math.NaN()}, whole(text[:4]) > 0
	}
	if len(text) > 60 {
		return s, false
	}
	text = s.cutClock(text)
	if serial, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil && serial > 10000 && serial < 80000 {
		t := excelEpoch.Add(time.Duration(serial*86400+0.5) * time.Second)
		s.numbers, s.yearFirst = []int{t.Year(), int(t.Month()), t.Day()}, true
		s.clock += t.Sub(t.Truncate(24 * time.Hour))
		return s, true
	}
	parts := datePart.FindAllString(strings.TrimSuffix(text, ".0"), -1)
	if len(parts) == 1 && whole(parts[0]) > 0 {
		parts = s.unpack(parts[0])
	}
	s.shortYear = true
	for _, part := range parts {
		switch month := MonthNamed(part); {
		case part[0] <= '9':
			s.yearFirst = s.yearFirst || len(s.numbers) == 0 && len(part) == 4
			s.shortYear = s.shortYear && len(part) <= 2
			s.numbers = append(s.numbers, whole(part))
		case month != 0:
			s.month = month
		case !fillerWord.MatchString(table.Fold(part)):
			return s, false
		}
	}
	return s, s.fields() >= 1 && s.fields() <= 3
}

// unpack splits yyyymm, yyyymmdd, yyyymmddhh and yyyymmddhhmm.
func (s *stamp) unpack(digits string) []string {
	switch len(digits) {
	case 6:
		return []string{digits[:4], digits[4:]}
	case 10, 12:
		s.clock = time.Duration(whole(digits[8:10]))*time.Hour + time.Duration(whole(digits[10:]))*time.Minute
		fallthrough
	case 8:
		return []string{digits[:4], digits[4:6], digits[6:8]}
	}
	return []string{digits}
}

func (s stamp) fields() int { return len(s.numbers) + min(1, int(s.month)) }

func (s stamp) precision() Precision {
	switch {
	case s.fields() == 3:
		return Day
	case s.fields() == 2:
		return Month
	case s.yearFirst:
		return Year
	}
	return Normal
}

// under reads the stamp in an order: dmy, mdy or ymd.
func (s stamp) under(order string) (time.Time, bool) {
	n := s.numbers
	if s.yearFirst {
		order = "ymd"
	}
	year, month, day := NormalYear, int(s.month), 1
	switch {
	case len(n) == 3:
		year, month, day = n[strings.IndexByte(order, 'y')], n[strings.IndexByte(order, 'm')], n[strings.IndexByte(order, 'd')]
	case len(n) == 2 && month != 0 && s.yearFirst:
		year, day = n[0], n[1]
	case len(n) == 2 && month != 0:
		year, day = n[1], n[0]
	case len(n) == 2 && s.yearFirst:
		year, month = n[0], n[1]
	case len(n) == 2 && !s.shortYear:
		year, month = n[1], n[0]
	case len(n) == 1 && (month != 0 || s.yearFirst):
		year, month = n[0], max(month, 1)
	case len(n) == 1:
		month = n[0]
	}
	if year < 100 && s.shortYear {
		year = 1950 + (year+50)%100
	}
	t, ok := Make(year, time.Month(month), day)
	return t.Add(s.clock), ok
}

// Is reports whether a cell is a date with at least a year and a month.
func Is(text string) bool {
	s, ok := split(text)
	if !ok || s.fields() < 2 {
		return false
	}
	for _, order := range orders {
		if _, ok := s.under(order); ok {
			return true
		}
	}
	return false
}

// CellError is a cell that is no date.
type CellError struct {
	Index int
	Text  string
}

func (e *CellError) Error() string { return fmt.Sprintf("%q is not a date such as 2015-03-31", e.Text) }
