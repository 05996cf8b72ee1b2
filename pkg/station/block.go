package station

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/etmap/etmap/internal/dates"
	"github.com/etmap/etmap/internal/table"
)

// A block is one table of a sheet, with the lines above it.
type block struct {
	sheet    *table.Sheet
	preamble preamble
	headers  []string // one for each column, its rows joined
	names    []string // the main row alone
	rows     []table.Row
	keys     map[string]int // the column of each role
	logger   bool           // a Davis export
}

// maxHeaderRows is how many rows of sub-headers, units and rules may follow a header.
const maxHeaderRows = 4

var (
	summaryLabel = regexp.MustCompile(`^(prom|total|sum|suma|medi[ao]|mean|average|avg|max|min|desv|std|anual|annual|normal$|n datos|count)`)
	halfOfDay    = regexp.MustCompile(`(?i)^[ap]\.?m?\.?$`)
)

// findBlocks splits a sheet at each header.
func findBlocks(sheet *table.Sheet, options Options) []*block {
	rows := sheet.Rows
	var blocks []*block
	for from, i := 0, 0; i < len(rows); i++ {
		if mostlyNumbers(rows[i]) && !hasNumberedColumns(rows[i]) || !isHeader(rows[i], options) {
			continue
		}
		first := slices.IndexFunc(rows[i+1:min(len(rows), i+2+maxHeaderRows)], isData) + i + 1
		if first == i || slices.ContainsFunc(rows[i+1:first], func(r table.Row) bool { return outranks(r, rows[i], options) }) {
			continue
		}
		if n := len(blocks); n > 0 { // the previous table ends at its last row of numbers
			end := i
			for end > from && !mostlyNumbers(rows[end-1]) {
				end--
			}
			blocks[n-1].rows, from = rows[from:end], end
		}
		blocks = append(blocks, newBlock(sheet, rows[from:i], rows[i:first], rows[first:], options))
		from, i = first, first
	}
	if len(blocks) == 0 {
		return blockOfDates(sheet, options)
	}
	return blocks
}

// blockOfDates finds a table whose first column holds dates under any header.
func blockOfDates(sheet *table.Sheet, options Options) []*block {
	rows := sheet.Rows
	first := slices.IndexFunc(rows, func(r table.Row) bool { return len(r.Cells) > 1 && dates.Is(r.Cell(0)) && isData(r) })
	if first < 1 {
		return nil
	}
	b := newBlock(sheet, rows[:first-1], rows[first-1:first], rows[first:], options)
	b.keys[dateKey] = 0
	return []*block{b}
}

func mostlyNumbers(row table.Row) bool {
	numbers, words := 0, 0
	for _, cell := range row.Cells {
		switch {
		case cell == "":
		case cell[0] >= '0' && cell[0] <= '9' || cell[0] == '-' && len(cell) > 1 && cell[1] != '-' || cell[0] == '.':
			numbers++
		case !table.IsMissing(cell):
			words++
		}
	}
	return numbers > words
}

func isData(row table.Row) bool {
	return len(row.Cells) > 1 && slices.ContainsFunc(row.Cells, func(cell string) bool { return table.IsNumber(cell) || dates.Is(cell) }) ||
		dates.Is(row.Cell(0))
}

func timeKeys(row table.Row, options Options) (count int) {
	for _, cell := range row.Cells {
		if slices.Contains([]string{dateKey, timeKey, yearKey, monthKey, dayKey}, options.keyOf(cell)) {
			count++
		}
	}
	return count
}

// outranks reports whether a row is likelier to be the header than one above it.
func outranks(row, above table.Row, options Options) bool {
	return len(monthColumns(row.Cells)) >= 6 || timeKeys(row, options) > timeKeys(above, options)
}

func isHeader(row table.Row, options Options) bool {
	if len(row.Cells) < 2 {
		return false
	}
	if len(monthColumns(row.Cells)) >= 6 || hasNumberedColumns(row) && timeKeys(row, options) > 0 {
		return true
	}
	isSentence := strings.Contains(strings.Join(row.Cells, " ")+" ", ": ")
	return timeKeys(row, options) > 0 && !isSentence && !slices.ContainsFunc(row.Cells, dates.Is) && !slices.ContainsFunc(row.Cells, isYear)
}

func isYear(cell string) bool { return len(cell) == 4 && onlyYear(cell) != 0 }

// monthColumns finds the columns of a matrix with months across.
func monthColumns(headers []string) map[int]time.Month {
	columns := map[int]time.Month{}
	for i, header := range headers {
		if month := dates.MonthNamed(header); month != 0 {
			columns[i] = month
		}
	}
	if first, count := numberedColumns(headers); count == 12 {
		for m := range 12 {
			columns[first+m] = time.Month(m + 1)
		}
	}
	return columns
}

// numberedColumns finds headers 1, 2, 3 and so on, which may have a prefix as D01 has.
func numberedColumns(headers []string) (first, count int) {
	value := func(header string) float64 { return number(strings.TrimLeft(header, "dDiaIAyYvVmM_ ")) }
	first = slices.IndexFunc(headers, func(header string) bool { return value(header) == 1 })
	for first >= 0 && first+count < len(headers) && value(headers[first+count]) == float64(count+1) {
		count++
	}
	return first, count
}

func hasNumberedColumns(row table.Row) bool {
	if len(row.Cells) <= 12 || table.IsNumber(row.Cells[0]) {
		return false
	}
	_, count := numberedColumns(row.Cells)
	return count == 12 || count == 31
}

func newBlock(sheet *table.Sheet, above, header, rows []table.Row, options Options) *block {
	if sheet.ByBlanks {
		for i := range rows {
			rows[i] = joinHalfOfDay(rows[i])
		}
	}
	b := &block{sheet: sheet, rows: rows, keys: map[string]int{}}
	var upper table.Row
	if n := len(above); n > 0 && isUpperHeader(above[n-1], header[0], sheet.ByBlanks) {
		upper, above = above[n-1], above[:n-1]
	}
	b.preamble = newPreamble(above)
	width := 0
	for _, row := range rows[:min(len(rows), 50)] {
		width = max(width, len(row.Cells))
	}
	if sheet.ByBlanks {
		b.names = byPosition(header[0], rows[0])
		b.headers = joinRows(byPosition(upper, rows[0]), b.names)
		for _, row := range header[1:] {
			b.headers = joinRows(b.headers, byPosition(row, rows[0]))
		}
	} else {
		b.names = header[0].Cells
		b.headers = joinRows(upper.Cells, b.names)
		for _, row := range header[1:] {
			b.addSubHeader(row.Cells, width)
		}
	}
	b.logger = slices.Contains(b.headers, "Temp Out")
	b.findKeys(options)
	return b
}

func (b *block) findKeys(options Options) {
	for i, header := range b.headers {
		key := cmp.Or(options.keyOf(table.Row{Cells: b.names}.Cell(i)), options.keyOf(header))
		_, hasDay := b.keys[dayKey]
		if _, hasTime := b.keys[timeKey]; table.Fold(header) == "hr" && hasDay && !hasTime && i <= 3 {
			key = timeKey // and not humedad relativa
		}
		if _, taken := b.keys[key]; key != "" && !taken {
			b.keys[key] = i
		}
	}
	if clock, ok := b.keys[timeKey]; ok && !b.has(dateKey) && !b.has(yearKey) && dates.Is(b.rows[0].Cell(clock)) {
		delete(b.keys, timeKey)
		b.keys[dateKey] = clock
	}
	if alias, ok := b.keys[aliasKey]; ok && !b.has(stationKey) && table.Fold(b.headers[alias]) != "id" {
		delete(b.keys, aliasKey)
		b.keys[stationKey] = alias
	}
}

func (b *block) has(key string) bool {
	_, ok := b.keys[key]
	return ok
}

// cell is the row's cell in the column of a role, or "".
func (b *block) cell(row table.Row, key string) string {
	if i, ok := b.keys[key]; ok {
		return row.Cell(i)
	}
	return ""
}

func isSummary(cell string) bool {
	return cell != "" && cell[0] > '9' && summaryLabel.MatchString(table.Fold(cell))
}
