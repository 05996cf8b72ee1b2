package raster

import (
	"strings"
	"time"

	"github.com/etmap/etmap/internal/lang"
)

// Period is the time that a map stands for. The zero Period is undated.
type Period struct {
	Start, End time.Time // UTC; End is excluded
	// Normal marks a mean over years, which is kept in the common year 2001.
	Normal bool
}

const normalYear = 2001

func date(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

// Day is the calendar day of t.
func Day(t time.Time) Period {
	start := date(t.Date())
	return Period{Start: start, End: start.AddDate(0, 0, 1)}
}

// Month is the calendar month of t.
func Month(t time.Time) Period {
	return Period{Start: date(t.Year(), t.Month(), 1), End: date(t.Year(), t.Month()+1, 1)}
}

// Year is a calendar year.
func Year(year int) Period { return Period{Start: date(year, 1, 1), End: date(year+1, 1, 1)} }

// NormalMonth is a month of the mean year.
func NormalMonth(month time.Month) Period {
	return Period{date(normalYear, month, 1), date(normalYear, month+1, 1), true}
}

// NormalYear is the whole mean year.
func NormalYear() Period { return Period{date(normalYear, 1, 1), date(normalYear+1, 1, 1), true} }

// IsZero reports whether p is undated.
func (p Period) IsZero() bool { return p.End.IsZero() }

// IsMonth reports whether p is one calendar month, or its normal.
func (p Period) IsMonth() bool { return p.Start.Day() == 1 && p.End.Equal(Month(p.Start).End) }

// IsYear reports whether p is one calendar year, or its normal.
func (p Period) IsYear() bool { return p.Start.YearDay() == 1 && p.End.Equal(Year(p.Start.Year()).End) }

// Days is the period's length.
func (p Period) Days() float64 { return p.End.Sub(p.Start).Hours() / 24 }

const minuteLayout = "2006-01-02T15:04"

// String is 2016-02-09, 2016-02, 2016, normal-02, normal, or first/last for other spans.
func (p Period) String() string {
	switch {
	case p.IsZero():
		return ""
	case p.Normal && p.IsMonth():
		return p.Start.Format("normal-01")
	case p.Normal:
		return "normal"
	case p.Days() < 1:
		return p.Start.Format(minuteLayout) + "/" + p.End.Format(minuteLayout)
	case p.Days() == 1:
		return p.Start.Format(time.DateOnly)
	case p.IsMonth():
		return p.Start.Format("2006-01")
	case p.IsYear():
		return p.Start.Format("2006")
	}
	return p.Start.Format(time.DateOnly) + "/" + p.End.AddDate(0, 0, -1).Format(time.DateOnly)
}

// ParsePeriod reads what [Period.String] writes.
func ParsePeriod(text string) (Period, error) {
	if first, last, isSpan := strings.Cut(text, "/"); isSpan && !strings.Contains(last, "/") {
		from, err := ParsePeriod(first)
		if err != nil {
			return Period{}, err
		}
		to, err := ParsePeriod(last)
		if err == nil && !to.End.After(from.Start) {
			err = lang.Errorf("the period %s ends before it starts", text)
		}
		return Period{Start: from.Start, End: to.End}, err
	}
	if text == "normal" {
		return NormalYear(), nil
	}
	for layout, period := range map[string]func(time.Time) Period{
		time.DateOnly: Day, "2006-01": Month,
		"2006":       func(t time.Time) Period { return Year(t.Year()) },
		"normal-01":  func(t time.Time) Period { return NormalMonth(t.Month()) },
		minuteLayout: func(t time.Time) Period { return Period{Start: t, End: t} },
	} {
		if t, err := time.Parse(layout, text); err == nil {
			return period(t), nil
		}
	}
	return Period{}, lang.Errorf("%q is not a date such as 2016-02-09, 2016-02 or 2016", text)
}
