package station

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/etmap/etmap/internal/dates"
	"github.com/etmap/etmap/internal/table"
)

func (f *fileReader) readBlock(b *block) error {
	if first, count := numberedColumns(b.names); count == 31 && b.has(monthKey) {
		return f.readDaysAcross(b, first)
	}
	if months := monthColumns(b.names); len(months) >= 6 {
		return f.readMonthsAcross(b, months)
	}
	return f.readLong(b)
}

// readLong reads a table with a row for each time.
func (f *fileReader) readLong(b *block) error {
	rows, column, err := f.timesOf(b)
	if err != nil {
		return err
	}
	step := Step(column.Precision)
	f.note("%s: a row for each time", b.sheet.Format)
	if column.Order != "" {
		f.note("dates read as %s", column.Order)
	}
	if isValue(column.UTCOffset) {
		f.site.UTCOffset = column.UTCOffset
	}
	if b.has(valueKey) {
		return f.readValues(b, rows, column)
	}
	isKey := slices.Collect(maps.Values(b.keys))
	width := len(b.headers)
	for i, row := range rows {
		if err := f.checkWidth(b, row, width); err != nil {
			return err
		}
		source := f.sourceOf(b, row)
		for k, header := range b.headers {
			if header == "" || slices.Contains(isKey, k) {
				continue
			}
			if err := f.add(b, row, f.series(b, source, header, k, step), column.Times[i], row.Cell(k)); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkWidth refuses a row whose cells would fall under the wrong headers.
func (f *fileReader) checkWidth(b *block, row table.Row, width int) error {
	switch {
	case b.sheet.ByBlanks && len(row.Cells) < len(b.rows[0].Cells) && len(row.Cells) > len(b.keys):
		return b.sheet.Errorf(row, "%d values where %d are expected, and blanks do not show which is missing: write NA in its place", len(row.Cells), len(b.rows[0].Cells))
	case !b.sheet.ByBlanks && len(row.Cells) > width && row.Text != "" && table.IsNumber(row.Cells[width]):
		return b.sheet.Errorf(row, "%d cells under %d headers: if commas are both separator and decimal mark, save the file with semicolons", len(row.Cells), width)
	}
	return nil
}

// readValues reads a table with one column of values, whose variable is in
// another column or the title.
func (f *fileReader) readValues(b *block, rows []table.Row, column dates.Column) error {
	for i, row := range rows {
		label, err := f.labelOf(b, row)
		if err != nil {
			return err
		}
		s := f.series(b, f.sourceOf(b, row), label, -1, Step(column.Precision))
		if err := f.add(b, row, s, column.Times[i], b.cell(row, valueKey)); err != nil {
			return err
		}
	}
	return nil
}

// timesOf returns the rows that are data, and their times.
func (f *fileReader) timesOf(b *block) (rows []table.Row, column dates.Column, err error) {
	var cells []string
	var clocks []time.Duration
	for _, row := range b.rows {
		if slices.ContainsFunc(row.Cells[:min(len(row.Cells), 3)], isSummary) && !b.has(parameterKey) || !isData(row) && dates.MonthNamed(row.Cell(0)) == 0 {
			continue
		}
		cell, err := f.dateText(b, row)
		if err != nil {
			return nil, column, err
		}
		if !mostlyNumbers(row) && len(rows) > 0 && !dates.Is(cell) && !slices.ContainsFunc(row.Cells[1:], table.IsNumber) {
			continue // a note under the table
		}
		clock, ok := dates.Clock(cmp.Or(b.cell(row, timeKey), "0"))
		if !ok {
			return nil, column, b.sheet.Errorf(row, "%q is not a time of day such as 14:30", b.cell(row, timeKey))
		}
		clock += time.Duration(number(cmp.Or(b.cell(row, minuteKey), "0"))) * time.Minute
		f.midnightEnds = f.midnightEnds || clock == 24*time.Hour || strings.Contains(cell, " 24:00")
		rows, cells, clocks = append(rows, row), append(cells, cell), append(clocks, clock)
	}
	column, err = dates.Parse(cells, clocks, cmp.Or(f.options.DateOrder, orderIn(b.cell(table.Row{Cells: b.headers}, dateKey))))
	if bad, ok := errors.AsType[*dates.CellError](err); ok {
		return nil, column, b.sheet.Errorf(rows[bad.Index], "%w", err)
	} else if err != nil {
		return nil, column, fmt.Errorf("%s: %w", b.sheet, err)
	}
	return rows, column, nil
}

// orderIn finds a date order that a header spells out.
func orderIn(header string) string {
	folded := strings.NewReplacer("dia", "dd", "day", "dd", "mes", "mm", "month", "mm").Replace(table.Fold(header))
	switch {
	case strings.Contains(folded, "dd mm "):
		return "dmy"
	case strings.Contains(folded, "mm dd "):
		return "mdy"
	}
	return ""
}

// dateText is the row's date as one cell, even if it has a column for each part.
func (f *fileReader) dateText(b *block, row table.Row) (string, error) {
	if b.has(dateKey) {
		return b.cell(row, dateKey), nil
	}
	month, day := wholeText(b.cell(row, monthKey)), wholeText(b.cell(row, dayKey))
	if named := dates.MonthNamed(month); named != 0 {
		month = strconv.Itoa(int(named))
	}
	if !b.has(yearKey) && (!b.has(monthKey) || !b.has(dayKey)) && !b.has(dayOfYearKey) {
		if year := cmp.Or(f.options.Year, b.preamble.year()); year != 0 && b.has(monthKey) && len(month) <= 2 {
			return fmt.Sprint(year, "-", month), nil
		}
		if b.has(monthKey) || dates.Is(day) {
			return month + day, nil
		}
		return "", b.sheet.Errorf(row, "no column gives the date: name it with --column date=HEADER")
	}
	year, err := f.yearOf(b, row)
	switch {
	case err != nil:
		return "", err
	case b.has(monthKey) && b.has(dayKey):
		return fmt.Sprint(year, "-", month, "-", day), nil
	case b.has(dayKey) || b.has(dayOfYearKey):
		n := number(cmp.Or(b.cell(row, dayOfYearKey), day))
		if t := time.Date(year, 1, int(n), 0, 0, 0, 0, time.UTC); isValue(n) && t.Year() == year {
			return t.Format(time.DateOnly), nil
		}
		return "", b.sheet.Errorf(row, "%d has no day %g", year, n)
	case b.has(monthKey):
		return fmt.Sprint(year, "-", month), nil
	}
	return strconv.Itoa(year), nil
}

func wholeText(cell string) string { return strings.TrimSuffix(strings.TrimSuffix(cell, ".0"), ",0") }

// yearOf carries a year down over blank cells, as merged ones leave.
func (f *fileReader) yearOf(b *block, row table.Row) (int, error) {
	if cell := b.cell(row, yearKey); cell != "" {
		year, err := b.sheet.Number(cell)
		if year < 100 && len(cell) == 2 {
			year = 1950 + math.Mod(year+50, 100)
		}
		if _, ok := dates.Make(int(year), 1, 1); err != nil || !ok {
			return 0, b.sheet.Errorf(row, "%q is not a year", cell)
		}
		f.year = int(year)
	}
	if b.has(yearKey) && f.year != 0 {
		return f.year, nil
	}
	if year := cmp.Or(b.preamble.year(), f.options.Year, onlyYear(b.sheet.Name), onlyYear(b.preamble.title())); year != 0 {
		return year, nil
	}
	if year := onlyYear(filepath.Base(f.path)); year != 0 {
		f.note("the year, %d, taken from the file's name", year)
		return year, nil
	}
	return 0, fmt.Errorf("%s does not say which year it covers: give --year", b.sheet)
}

// labelOf says which variable a row of a matrix holds.
func (f *fileReader) labelOf(b *block, row table.Row) (string, error) {
	if b.has(parameterKey) {
		return strings.TrimSpace(b.cell(row, parameterKey) + " " + b.cell(row, unitKey)), nil
	}
	label, ok := f.titles[b]
	if !ok {
		label = f.titleOf(b)
		f.titles[b] = label
	}
	if label == "" {
		return "", fmt.Errorf("%s does not say which variable it holds: give --variable with one of %s", b.sheet, strings.Join(standard, ", "))
	}
	return label, nil
}

func (f *fileReader) titleOf(b *block) string {
	for _, label := range []string{f.options.Variable, b.preamble.title(), b.sheet.Name, strings.TrimSuffix(filepath.Base(f.path), filepath.Ext(f.path))} {
		if _, mapped := f.options.mapping(label); mapped || variableOf(label) != "" || label != "" && label == f.options.Variable {
			return label
		}
	}
	if b.sheet.Name != "" && f.sheets > 1 {
		return b.sheet.Name
	}
	return ""
}
