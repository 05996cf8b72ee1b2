package gridded

import (
	"time"

	"github.com/etmap/etmap/internal/dates"
)

// Span is the time that a band stands for, in UTC. The zero Span is undated.
type Span struct {
	Start, End time.Time // End is excluded
	Normal     bool      // a mean over years, kept in the year 2001
}

const day = 24 * time.Hour

// IsZero reports whether s is undated.
func (s Span) IsZero() bool { return s.End.IsZero() }

func (s Span) isInstant() bool { return !s.IsZero() && s.End.Equal(s.Start) }

func (s Span) length() time.Duration { return s.End.Sub(s.Start) }

func date(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

func instant(t time.Time) Span { return Span{Start: t, End: t} }

func dayOf(t time.Time) Span { return Span{Start: t.Truncate(day), End: t.Truncate(day).Add(day)} }

func monthOf(t time.Time) Span {
	return Span{Start: date(t.Year(), t.Month(), 1), End: date(t.Year(), t.Month()+1, 1)}
}

func yearOf(t time.Time) Span { return Span{Start: date(t.Year(), 1, 1), End: date(t.Year()+1, 1, 1)} }

func normalOf(month time.Month) Span {
	s := monthOf(date(dates.NormalYear, month, 1))
	s.Normal = true
	return s
}

// eightDaysFrom is one of MODIS's composites, of which the year's last is short.
func eightDaysFrom(t time.Time) Span {
	s := Span{Start: t.Truncate(day), End: t.Truncate(day).Add(8 * day)}
	if end := yearOf(t).End; s.End.After(end) {
		s.End = end
	}
	return s
}

// partOf is the nth stretch of some days in t's month. The last runs to the month's end.
func partOf(t time.Time, n, days int) Span {
	s := Span{Start: date(t.Year(), t.Month(), 1+(n-1)*days), End: date(t.Year(), t.Month(), 1+n*days)}
	if n*days >= 30 {
		s.End = monthOf(t).End
	}
	return s
}

// between takes bounds that nearly make a day, a month or a year for that, since
// files write the end both as the last moment inside and as the first outside.
func between(from, to time.Time) Span {
	middle := from.Add(to.Sub(from) / 2)
	for _, whole := range []struct {
		Span
		slack time.Duration
	}{{dayOf(middle), 2 * time.Hour}, {monthOf(middle), day}, {yearOf(middle), day}} {
		if from.Sub(whole.Start).Abs() <= whole.slack && to.Sub(whole.End).Abs() <= whole.slack {
			return whole.Span
		}
	}
	return Span{Start: from.Round(time.Minute), End: to.Round(time.Minute)}
}
