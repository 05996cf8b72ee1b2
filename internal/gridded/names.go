package gridded

import (
	"cmp"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/etmap/etmap/internal/dates"
)

const anyYear = `((?:19|20)\d\d)`

var (
	yearAndDay    = regexp.MustCompile(`(?:doy|\bA|_A)` + anyYear + `(\d{3})(?:0{6})?(?:\D|$)`)
	dateInName    = regexp.MustCompile(`(?:^|\D)` + anyYear + `(?:[-._]?(0[1-9]|1[0-2])(?:[-._]?(0[1-9]|[12]\d|3[01])(?:T([01]\d|2[0-3])(?:00)*)?)?)(?:\D|$)`)
	unpaddedDate  = regexp.MustCompile(`(?:^|\D)` + anyYear + `[-._](\d\d?)(?:[-._](\d\d?))?(?:[^\d._-]|[._-]\D|$)`)
	monthThenYear = regexp.MustCompile(`(?:^|[A-Za-z][-._]?)(0[1-9]|1[0-2])[-._]` + anyYear + `(?:[^\d-]|$)`)
	yearInName    = regexp.MustCompile(`(?:^|\D)` + anyYear + `(?:\D|$)`)
	// yearRange marks a climatology, such as 1981-2010.
	yearRange = regexp.MustCompile(anyYear + `[-_]` + anyYear + `(\D|$)`)
	partName  = regexp.MustCompile(`(?i)(?:19|20)\d\d[-._]?\d\d(?:[-._]?(?:d|dk|dek|dekad|p|pentad)|\.)([1-6])\.[a-z]`)
	word      = regexp.MustCompile(`\pL+`)
	digits    = regexp.MustCompile(`\d+`)
)

// spanInName reads a month, or the instant that a day starts.
func spanInName(name string) Span {
	name = yearRange.ReplaceAllString(name, "$3")
	if m := yearAndDay.FindStringSubmatch(name); m != nil {
		n := numbersIn(m[1:])
		return instant(date(n[0], 1, n[1]))
	}
	var n []int // year, month, day, hour
	padded, unpadded := dateInName.FindStringSubmatch(name), unpaddedDate.FindStringSubmatch(name)
	switch turned, year := monthThenYear.FindStringSubmatch(name), yearInName.FindStringSubmatch(name); {
	case unpadded != nil && (padded == nil || padded[3] == "" && partInName(name) == 0):
		n = numbersIn(append(unpadded[1:], ""))
	case padded != nil:
		n = numbersIn(padded[1:])
	case turned != nil:
		n = numbersIn([]string{turned[2], turned[1], "", ""})
	case year != nil && monthInName(name) != 0 && len(digits.FindAllString(name, -1)) == 1:
		n = []int{numbersIn(year[1:])[0], int(monthInName(name)), 0, 0}
	default:
		return Span{}
	}
	switch t, exists := dates.Make(n[0], time.Month(n[1]), max(1, n[2])); {
	case !exists:
		return Span{}
	case n[2] == 0:
		return monthOf(t)
	default:
		return instant(t.Add(time.Duration(n[3]) * time.Hour))
	}
}

// partInName is the dekad or pentad in names such as 2015.01.3.tif and 2015-01-D3.tif, or 0.
func partInName(name string) int {
	m := partName.FindStringSubmatch(name)
	if m == nil || !strings.ContainsAny(m[0][:len(m[0])-2], "dDpP") && !strings.Contains(strings.ToLower(name), "chirp") {
		return 0
	}
	return numbersIn(m[1:])[0]
}

// monthInName is the one month that a name spells out or abbreviates, or 0.
func monthInName(name string) (month time.Month) {
	for _, text := range word.FindAllString(name, -1) {
		named := dates.MonthNamed(text)
		if named != 0 && month != 0 {
			return 0
		}
		month = max(month, named)
	}
	return month
}

// nameWithoutDate makes the files of a series share a name.
func nameWithoutDate(name string) string {
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	trim := func(text string) string { return strings.Trim(text, "-_. ") }
	if !spanInName(name).IsZero() {
		for _, pattern := range []*regexp.Regexp{yearAndDay, dateInName, unpaddedDate, monthThenYear} {
			if at := pattern.FindStringSubmatchIndex(stem); at != nil {
				return cmp.Or(trim(strings.TrimSuffix(stem[:at[2]], "doy")), trim(stem[at[1]:]), "value")
			}
		}
	}
	if monthInName(stem) != 0 && !spanInName(name).IsZero() {
		return seriesName(stem)
	}
	return stem
}

// seriesName is a name without its month and its last number.
func seriesName(name string) string {
	name = withoutMonth(name)
	if found := digits.FindAllStringIndex(name, -1); found != nil {
		last := found[len(found)-1]
		name = name[:last[0]] + name[last[1]:]
	}
	return cmp.Or(strings.Trim(name, "-_. "), "value")
}

func withoutMonth(name string) string {
	return word.ReplaceAllStringFunc(name, func(text string) string {
		if dates.MonthNamed(text) != 0 {
			return ""
		}
		return text
	})
}
