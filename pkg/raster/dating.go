package raster

import (
	"cmp"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/etmap/etmap/internal/dates"
)

var (
	timeUnits   = regexp.MustCompile(`^(second|minute|hour|day|month|year)s? since (\d+)-(\d+)-(\d+)(?:[ T](\d+):(\d+))?`)
	yearAndDay  = regexp.MustCompile(`(?:doy|\bA|_A)((?:19|20)\d\d)(\d{3})(?:0{6})?(?:\D|$)`)
	dateInName  = regexp.MustCompile(`(?:^|\D)((?:19|20)\d\d)(?:[-._]?(0[1-9]|1[0-2])(?:[-._]?(0[1-9]|[12]\d|3[01]))?)(?:\D|$)`)
	eightDay    = regexp.MustCompile(`M[OY]D(11|21)[AC]2`)
	monthlyName = regexp.MustCompile(`M[OY]D(11|21)[BC]3|3B-MO|3IMERGM|(?i:monthly|mensual)`)
)

// instant is a period of which only the start is known.
func instant(t time.Time) Period { return Period{Start: t, End: t} }

// periods dates each band, by the surest evidence first. outer is the metadata
// of the file that holds f.
func (f *File) periods(outer map[string]string) []Period {
	global := func(keys ...string) (value string) {
		for _, key := range keys {
			value = cmp.Or(value, f.Metadata[key], outer[key])
		}
		return value
	}
	product := filepath.Base(f.Path) + " " + global("SHORTNAME") + " " + global("NC_GLOBAL#title") + " " + global("NC_GLOBAL#temporal_resolution")
	var stated Period
	if f.Bands() == 1 {
		stated = between(
			global("RANGEBEGINNINGDATE", "NC_GLOBAL#start_time", "NC_GLOBAL#time_coverage_start")+headerItem(global("FileHeader", "NC_GLOBAL#FileHeader"), "StartGranuleDateTime"),
			global("RANGEENDINGDATE", "NC_GLOBAL#end_time", "NC_GLOBAL#time_coverage_end")+headerItem(global("FileHeader", "NC_GLOBAL#FileHeader"), "StopGranuleDateTime"))
		if own, err := ParsePeriod(f.Metadata["date"]); err == nil {
			stated = own
		}
	}
	periods := make([]Period, f.Bands())
	for i, band := range f.bands {
		p := cmp.Or(stated, f.timeCoordinate(band.Metadata), periodInName(band.Description))
		if p.IsZero() && f.Bands() == 1 {
			p = periodInName(filepath.Base(f.Path))
		}
		switch {
		case p.IsZero() || p.Days() > 0:
		case eightDay.MatchString(product): // the year's last is short
			p = Period{Start: p.Start, End: date(p.Start.Year(), 1, min(p.Start.YearDay()+8, int(Year(p.Start.Year()).Days())+1))}
		case monthlyName.MatchString(product):
			p = Month(p.Start)
		}
		periods[i] = p
	}
	return periods
}

// headerItem reads NAME=value; from IMERG's header.
func headerItem(header, name string) string {
	_, rest, _ := strings.Cut(header, name+"=")
	value, _, _ := strings.Cut(rest, ";")
	return value
}

// between reads a first and a last day, or instant.
func between(first, last string) Period {
	parse := func(text string) (t time.Time, wholeDay bool) {
		if t, err := time.Parse("2006-01-02T15:04:05", text[:min(len(text), 19)]); err == nil {
			return t, false
		}
		t, _ = time.Parse(time.DateOnly, strings.TrimSpace(text))
		return t, true
	}
	from, _ := parse(first)
	to, wholeDay := parse(last)
	if from.IsZero() || to.Before(from) {
		return Period{}
	}
	if wholeDay {
		to = to.AddDate(0, 0, 1)
	}
	return Period{Start: from, End: to.Round(time.Minute)}
}

// timeCoordinate reads a NetCDF band's place on a time axis.
func (f *File) timeCoordinate(band map[string]string) Period {
	for key, text := range band {
		axis, isAxis := strings.CutPrefix(key, "NETCDF_DIM_")
		m := timeUnits.FindStringSubmatch(strings.ToLower(f.Metadata[axis+"#units"]))
		count, err := strconv.ParseFloat(text, 64)
		if !isAxis || m == nil || err != nil {
			continue
		}
		n := numbersIn(m[2:])
		origin := time.Date(n[0], time.Month(n[1]), n[2], n[3], n[4], 0, 0, time.UTC)
		switch calendar := f.Metadata[axis+"#calendar"]; {
		case m[1] == "month":
			return Month(Month(origin).Start.AddDate(0, int(count), 0))
		case m[1] == "year":
			return Year(origin.Year() + int(count))
		case strings.HasPrefix(calendar, "36") || calendar == "noleap": // a model's calendar: leave it to --start
			return Period{}
		}
		seconds := count * map[string]float64{"second": 1, "minute": 60, "hour": 3600, "day": 86400}[m[1]]
		return instant(time.Unix(origin.Unix()+int64(seconds), 0).UTC())
	}
	return Period{}
}

func numbersIn(texts []string) []int {
	numbers := make([]int, len(texts))
	for i, text := range texts {
		numbers[i], _ = strconv.Atoi(text)
	}
	return numbers
}

func periodInName(name string) Period {
	if m := yearAndDay.FindStringSubmatch(name); m != nil {
		n := numbersIn(m[1:])
		return instant(date(n[0], 1, n[1]))
	}
	m := dateInName.FindStringSubmatch(name)
	if m == nil {
		return Period{}
	}
	n := numbersIn(m[1:])
	switch t, exists := dates.Make(n[0], time.Month(n[1]), max(1, n[2])); {
	case !exists:
		return Period{}
	case n[2] == 0:
		return Month(t)
	default:
		return instant(t)
	}
}

// nameWithoutDate makes the files of a series share a name.
func nameWithoutDate(path string) string {
	stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	for _, pattern := range []*regexp.Regexp{yearAndDay, dateInName} {
		if at := pattern.FindStringSubmatchIndex(stem); at != nil {
			return cmp.Or(strings.Trim(strings.TrimSuffix(stem[:at[2]], "doy"), "-_. "), strings.Trim(stem[at[1]:], "-_. "), "value")
		}
	}
	return stem
}
