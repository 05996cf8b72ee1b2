package station

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/etmap/etmap/internal/table"
)

var (
	climwatSite = regexp.MustCompile(`^"?[^,;]*[,;]"?([^",;]*)"?[,;](-?[\d.]+)[,;](-?[\d.,]+?)[,;]"?([NS])\.L\."?[,;](-?[\d.]+)`)
	climwatName = regexp.MustCompile(`^"?([^",;]+)"?[,;]`)
)

// headerlessBlock gives headers to the layouts that have none: FAO's CLIMWAT
// files, SENAMHI's historical series, and any whose columns the user numbers.
func (f *fileReader) headerlessBlock(sheet *table.Sheet) *block {
	first := slices.IndexFunc(sheet.Rows, func(r table.Row) bool {
		return len(r.Cells) > 1 && !slices.ContainsFunc(r.Cells, func(cell string) bool { return !table.IsNumber(cell) && !table.IsMissing(cell) })
	})
	if first < 0 {
		return nil
	}
	above, rows := sheet.Rows[:first], sheet.Rows[first:]
	width, topLine := len(rows[0].Cells), sheet.Rows[max(0, first-1)].Text
	var headers []string
	switch site := climwatSite.FindStringSubmatch(topLine); {
	case site != nil && len(rows) == 12 && width == 7:
		f.note("a CLIMWAT climate file")
		f.site.Name, f.site.Elevation, f.site.Longitude = strings.TrimSpace(site[1]), number(site[2]), number(site[5])
		if f.site.Latitude = number(site[3]); site[4] == "S" {
			f.site.Latitude = -math.Abs(f.site.Latitude)
		}
		headers, rows = []string{"month", "tmax (°C)", "tmin (°C)", "rh (%)", "wind (km/day)", "sunshine (h/day)", "rs (MJ/m²)", "eto_mm_day"}, withMonths(rows)
	case first > 0 && len(rows) == 12 && width == 3 && climwatName.MatchString(topLine):
		f.note("a CLIMWAT rain file")
		f.site.Name = strings.TrimSpace(firstGroup(climwatName, topLine))
		headers, rows = []string{"month", "eto_mm_day", "rain (mm)", "effective_rain"}, withMonths(rows)
	case width > 3 && isYear(rows[0].Cell(0)) && f.options.numbersColumns():
		headers = []string{"year", "month", "day"}
		for n := 4; n <= width; n++ {
			headers = append(headers, fmt.Sprint("column ", n))
		}
	case width == 6 && isYear(rows[0].Cell(0)) && secondExceedsThird(sheet, rows):
		f.note("no header: taken as year, month, day, rain, tmax, tmin, as in SENAMHI's historical files")
		headers = []string{"year", "month", "day", Rain, TMax, TMin}
	default:
		return nil
	}
	b := &block{sheet: sheet, preamble: newPreamble(above), headers: headers, names: headers, rows: rows, keys: map[string]int{}}
	b.findKeys(f.options)
	return b
}

func withMonths(rows []table.Row) []table.Row {
	numbered := slices.Clone(rows)
	for i := range numbered {
		numbered[i].Cells = append([]string{strconv.Itoa(i + 1)}, rows[i].Cells...)
	}
	return numbered
}

// secondExceedsThird checks that the last two of three values could be tmax and tmin.
func secondExceedsThird(sheet *table.Sheet, rows []table.Row) bool {
	balance := 0
	for _, row := range rows {
		tmax, _ := sheet.Number(row.Cell(4))
		tmin, _ := sheet.Number(row.Cell(5))
		if tmax > -90 && tmin > -90 {
			balance += cmp.Compare(tmax, tmin)
		}
	}
	return balance >= 0
}
