package dates

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/etmap/etmap/internal/lang"
)

// The ways to read a bare number, which stand where an order would.
const (
	Serial    = "serial" // a spreadsheet's count of days
	DayOfYear = "yyddd"  // or yyyyddd
)

var excelEpoch = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)

func fromSerial(cell string) (time.Time, bool) {
	serial, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return excelEpoch.Add(time.Duration(serial*86400+0.5) * time.Second), err == nil && serial > 3000 && serial < 80000
}

func fromDayOfYear(cell string) (time.Time, bool) {
	if !allDigits(cell) || len(cell) > 7 || len(cell) == 6 {
		return time.Time{}, false
	}
	year, day := whole(cell)/1000, whole(cell)%1000
	if year < 100 {
		year = FullYear(year)
	}
	first, ok := Make(year, time.January, 1)
	t := first.AddDate(0, 0, day-1)
	return t, ok && t.Year() == year
}

// fromSixDigits parts yymmdd and its kin, so that their order can be weighed.
func fromSixDigits(cells []string) []string {
	isPacked := func(cell string) bool { return len(cell) == 6 && allDigits(cell) }
	if !all(cells, isPacked) || all(cells, Is) {
		return cells
	}
	parted := make([]string, len(cells))
	for i, cell := range cells {
		parted[i] = cell[:2] + "-" + cell[2:4] + "-" + cell[4:]
	}
	return parted
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

// bareNumbers reads cells that are all serials or all years with their day. It
// returns no stamps if they are something else.
func bareNumbers(cells []string, hints Hints) (stamps []stamp, form string, err error) {
	forced := hints.Order == Serial || hints.Order == DayOfYear
	if len(cells) == 0 || !forced && !slices.Contains([]int{5, 7}, leadingDigits(cells[len(cells)-1])) {
		return nil, "", nil
	}
	var readings []reading
	failed := 0
	for _, form := range []struct {
		name string
		read func(string) (time.Time, bool)
	}{{Serial, fromSerial}, {DayOfYear, fromDayOfYear}} {
		if forced && hints.Order != form.name {
			continue
		}
		times, fit := readAll(cells, form.read)
		failed = max(failed, fit)
		if fit == len(cells) {
			readings = append(readings, reading{form.name, times})
		}
	}
	if !forced {
		readings = slices.DeleteFunc(readings, reading.isFuture)
	}
	switch {
	case len(readings) == 0 && forced:
		return nil, "", &CellError{failed, cells[failed]}
	case len(readings) == 0:
		return nil, "", nil
	case len(readings) == 2 && !hints.Workbook && readings[1].times[0].Year() >= firstShortYear:
		return nil, "", lang.Errorf("%s could be a spreadsheet's %s, or a year and its day, %s: give --date-order serial or --date-order yyddd",
			cells[0], spelledOut(readings[0].times[0]), spelledOut(readings[1].times[0]))
	}
	for _, t := range readings[0].times {
		stamps = append(stamps, stampAt(t))
	}
	return stamps, readings[0].order, nil
}

// firstShortYear is about the earliest that crop models' files write with two digits.
const firstShortYear = 1950

func leadingDigits(cell string) int { return len(cell) - len(strings.TrimLeft(cell, "0123456789")) }
