package dates

import (
	"fmt"
	"math"
	"slices"
	"time"
)

var orders = []string{"dmy", "mdy", "ymd"}

// Column is a column of dates.
type Column struct {
	Times     []time.Time
	Precision Precision
	Order     string  // dmy or mdy, if the year did not come first
	UTCOffset float64 // hours, if the cells state one; else NaN
}

// Parse reads cells in an order (dmy, mdy or ymd), or finds the only one that
// makes sense of them all. clocks, if not nil, are their times of day.
func Parse(cells []string, clocks []time.Duration, order string) (Column, error) {
	candidates := orders
	if order != "" {
		if candidates = []string{order}; !slices.Contains(orders, order) {
			return Column{}, fmt.Errorf("--date-order is dmy, mdy or ymd, not %q", order)
		}
	}
	column, stamps, needsOrder := Column{UTCOffset: math.NaN()}, make([]stamp, len(cells)), false
	for i, cell := range cells {
		s, ok := split(cell)
		if !ok || i > 0 && s.precision() != column.Precision {
			return column, &CellError{i, cell}
		}
		if clocks != nil {
			s.clock += clocks[i]
		}
		if math.IsNaN(column.UTCOffset) {
			column.UTCOffset = s.offset
		} else if !math.IsNaN(s.offset) {
			s.clock += time.Duration((column.UTCOffset - s.offset) * float64(time.Hour))
		}
		stamps[i], column.Precision = s, s.precision()
		needsOrder = needsOrder || len(s.numbers) == 3 && !s.yearFirst
	}
	if !needsOrder {
		candidates = candidates[:1]
	}
	readings, failed := readUnder(stamps, candidates)
	if len(readings) == 0 {
		return column, &CellError{failed, cells[failed]}
	}
	chosen, err := choose(readings, cells)
	if column.Times = chosen.times; needsOrder {
		column.Order = chosen.order
	}
	column.Settle()
	return column, err
}

type reading struct {
	order string
	times []time.Time
}

// readUnder returns the orders that fit every stamp, and the furthest that any failed one got.
func readUnder(stamps []stamp, candidates []string) (readings []reading, failed int) {
	for _, order := range candidates {
		times := make([]time.Time, 0, len(stamps))
		for i, s := range stamps {
			t, ok := s.under(order)
			if !ok {
				failed = max(failed, i)
				break
			}
			times = append(times, t)
		}
		if len(times) == len(stamps) {
			readings = append(readings, reading{order, times})
		}
	}
	return readings, failed
}

// choose settles on an order only by evidence that a person would accept.
func choose(readings []reading, cells []string) (reading, error) {
	if last := len(readings) - 1; last > 0 && readings[last].order == "ymd" {
		// Two-digit years: a year that comes first shows by changing least.
		if span(readings[last].times) < span(readings[0].times) && span(readings[last].times) < span(readings[last-1].times) {
			return readings[last], nil
		}
		readings = readings[:last]
	}
	if len(readings) == 1 || slices.Equal(readings[0].times, readings[1].times) {
		return readings[0], nil
	}
	for i, r := range readings {
		if isUnbroken(r.times) && !isUnbroken(readings[1-i].times) {
			return r, nil
		}
	}
	i := 0
	for readings[0].times[i].Equal(readings[1].times[i]) {
		i++
	}
	return readings[0], fmt.Errorf("%s could be %s or %s: give --date-order dmy or --date-order mdy",
		cells[i], readings[0].times[i].Format("2 January 2006"), readings[1].times[i].Format("2 January 2006"))
}

func span(times []time.Time) time.Duration {
	if len(times) == 0 {
		return 0
	}
	return slices.MaxFunc(times, time.Time.Compare).Sub(slices.MinFunc(times, time.Time.Compare))
}

// isUnbroken recognises hours that run on past midnight, and months that run on
// past December.
func isUnbroken(times []time.Time) bool {
	hourly, monthly := true, len(times) > 12
	for i := 1; i < len(times); i++ {
		hourly = hourly && times[i].Sub(times[i-1]).Abs() < 20*time.Hour
		monthly = monthly && times[i].Sub(times[i-1]).Abs() < 100*24*time.Hour && times[i].Day() == times[0].Day()
	}
	return hourly || monthly
}

// Settle corrects the precision by the values: one reading a day at a fixed
// hour is daily, and firsts or lasts of months are monthly.
func (c *Column) Settle() {
	if c.Precision > Day || len(c.Times) == 0 {
		return
	}
	first, oneClock, monthly, several := c.Times[0], true, true, false
	clock := func(t time.Time) time.Duration { return t.Sub(t.Truncate(24 * time.Hour)) }
	for _, t := range c.Times {
		oneClock = oneClock && clock(t) == clock(first)
		monthly = monthly && (first.Day() == 1 && t.Day() == 1 || first.Day() > 1 && t.Day() == DaysIn(t))
		several = several || !t.Equal(first)
	}
	if !oneClock || !several && clock(first) != 0 {
		c.Precision = Minute
		return
	}
	if c.Precision = Day; monthly && several {
		c.Precision = Month
	}
	for i, t := range c.Times {
		if c.Times[i] = t.Truncate(24 * time.Hour); c.Precision == Month {
			c.Times[i] = c.Times[i].AddDate(0, 0, 1-t.Day())
		}
	}
}
