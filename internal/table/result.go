package table

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/etmap/etmap/internal/files"
)

// Table is a result to write.
type Table struct {
	Columns []string
	Rows    [][]Cell
}

// Cell is text or a number. The zero Cell is empty.
type Cell struct {
	text     string
	number   float64
	isNumber bool
}

// New starts a table.
func New(columns ...string) *Table { return &Table{Columns: columns} }

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// Text is a cell that no program will take for a formula.
func Text(text string) Cell { return Cell{text: text} }

// Count is a whole number.
func Count(n int) Cell { return Cell{number: float64(n), isNumber: true} }

// Number is v rounded to a number of decimals. NaN and infinities are empty.
func Number(v float64, decimals int) Cell {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return Cell{}
	}
	if scale := math.Pow10(decimals); math.Abs(v*scale) < 1<<53 {
		v = math.Round(v*scale) / scale
	}
	if v == 0 {
		v = 0 // not -0
	}
	return Cell{number: v, isNumber: true}
}

// Figures is v rounded to a number of significant digits, or to a whole number if that keeps more.
func Figures(v float64, digits int) Cell {
	if v == 0 || math.IsNaN(v) || math.IsInf(v, 0) {
		return Number(v, 0)
	}
	return Number(v, min(22, max(0, digits-1-int(math.Floor(math.Log10(math.Abs(v)))))))
}

// IsNumber reports whether the cell holds a number.
func (c Cell) IsNumber() bool { return c.isNumber }

func (c Cell) String() string {
	if c.isNumber {
		return strconv.FormatFloat(c.number, 'f', -1, 64)
	}
	return c.text
}

func (c Cell) value() any {
	switch {
	case c.isNumber:
		return c.number
	case c.text == "":
		return nil
	}
	return c.text
}

var writers = map[string]func(*Table, io.Writer) error{
	".csv": (*Table).WriteCSV, ".xlsx": (*Table).writeWorkbook, ".json": (*Table).writeJSON,
}

// CheckPath fails unless [Table.Save] knows the path's extension.
func CheckPath(path string) error {
	if writers[strings.ToLower(filepath.Ext(path))] == nil {
		return fmt.Errorf("%s: a table is written as .csv, .xlsx or .json", path)
	}
	return nil
}

// Save writes the table in the format of the path's extension.
func (t *Table) Save(path string, overwrite bool) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	return files.File(path, overwrite, func(w io.Writer) error { return writers[strings.ToLower(filepath.Ext(path))](t, w) })
}

func startsFormula(text string) bool {
	text = strings.TrimLeft(text, " ")
	return text != "-" && text != "" && strings.ContainsAny(text[:1], "=+-@\t\r\n")
}

// WriteCSV puts an apostrophe before text that a spreadsheet would evaluate.
func (t *Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	var record []string
	for _, row := range t.withHeader() {
		record = record[:0]
		for _, cell := range row {
			if startsFormula(cell.text) {
				cell.text = "'" + cell.text
			}
			record = append(record, cell.String())
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func (t *Table) withHeader() [][]Cell {
	header := make([]Cell, len(t.Columns))
	for i, name := range t.Columns {
		header[i] = Text(name)
	}
	return append([][]Cell{header}, t.Rows...)
}

// Padded returns the cells as text, with the decimal points of each column in line.
func (t *Table) Padded() [][]string {
	decimals := make([]int, len(t.Columns))
	for _, row := range t.Rows {
		for i, cell := range row {
			if _, fraction, _ := strings.Cut(cell.String(), "."); cell.isNumber {
				decimals[i] = max(decimals[i], len(fraction))
			}
		}
	}
	texts := make([][]string, len(t.Rows))
	for r, row := range t.Rows {
		for i, cell := range row {
			text := cell.String()
			if cell.isNumber && decimals[i] <= 4 {
				text = strconv.FormatFloat(cell.number, 'f', decimals[i], 64)
			}
			texts[r] = append(texts[r], text)
		}
	}
	return texts
}

// WriteAligned lays the table out for a terminal, with numbers to the right.
func (t *Table) WriteAligned(w io.Writer) error {
	lines := append([][]string{append([]string{}, t.Columns...)}, t.Padded()...)
	widths, numeric := make([]int, len(t.Columns)), make([]bool, len(t.Columns))
	for r, line := range lines {
		for i := range line {
			line[i] = Printable(line[i])
			widths[i] = max(widths[i], utf8.RuneCountInString(line[i]))
			numeric[i] = numeric[i] || r > 0 && t.Rows[r-1][i].isNumber
		}
	}
	out := bufio.NewWriter(w)
	for _, line := range lines {
		for i, text := range line {
			if numeric[i] {
				line[i] = fmt.Sprintf("%*s", widths[i], text)
			} else {
				line[i] = fmt.Sprintf("%-*s", widths[i], text)
			}
		}
		fmt.Fprintln(out, strings.TrimRight(strings.Join(line, "  "), " "))
	}
	return out.Flush()
}

// Printable replaces the control characters that would drive a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

func (t *Table) writeJSON(w io.Writer) error {
	out := []byte("[")
	for r, row := range t.Rows {
		if r > 0 {
			out = append(out, ',')
		}
		out = append(out, "\n  {"...)
		for i, cell := range row {
			name, _ := json.Marshal(t.Columns[i])
			value, err := json.Marshal(cell.value())
			if err != nil {
				return err
			}
			if i > 0 {
				out = append(out, ", "...)
			}
			out = fmt.Appendf(out, "%s: %s", name, value)
		}
		out = append(out, '}')
	}
	_, err := w.Write(append(out, "\n]\n"...))
	return err
}

func (t *Table) writeWorkbook(w io.Writer) error {
	if len(t.Rows) >= excelize.TotalRows {
		return fmt.Errorf("%d rows do not fit in a workbook: write a .csv", len(t.Rows))
	}
	book := excelize.NewFile()
	defer book.Close() //nolint:errcheck // holds only scratch files
	stream, err := book.NewStreamWriter("Sheet1")
	if err != nil {
		return err
	}
	if err := stream.SetColWidth(1, max(1, len(t.Columns)), 14); err != nil {
		return err
	}
	if err := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	for r, row := range t.withHeader() {
		values := make([]any, len(row))
		for i, cell := range row {
			values[i] = cell.value()
		}
		if err := stream.SetRow("A"+strconv.Itoa(r+1), values); err != nil {
			return err
		}
	}
	if err := stream.Flush(); err != nil {
		return err
	}
	return book.Write(w)
}

// Load reads back a table that [Table.Save] wrote.
func Load(path string) (*Table, error) {
	sheets, err := Read(path, Options{Decimal: "point"})
	if err != nil {
		return nil, err
	}
	t := New(sheets[0].Rows[0].Cells...)
	for _, row := range sheets[0].Rows[1:] {
		cells := make([]Cell, len(t.Columns))
		for i := range cells {
			cells[i] = Text(row.Cell(i))
			if v, err := strconv.ParseFloat(row.Cell(i), 64); err == nil && Number(v, 12).String() == row.Cell(i) {
				cells[i] = Number(v, 12)
			}
		}
		t.Add(cells...)
	}
	return t, nil
}

// Compact is the table for a page: without empty columns or file names, and
// with each column rounded to four figures of its largest number.
func (t *Table) Compact() *Table {
	compact := &Table{Rows: make([][]Cell, len(t.Rows))}
	for i, name := range t.Columns {
		largest, filled := 0.0, false
		for _, row := range t.Rows {
			largest, filled = max(largest, math.Abs(row[i].number)), filled || row[i] != Cell{}
		}
		if !filled || name == "raster" {
			continue
		}
		decimals := max(0, min(3-int(math.Floor(math.Log10(max(largest, 1)))), 3))
		if slices.Contains([]string{"lon", "lat", "x", "y"}, name) && largest <= 180 {
			decimals = 4
		}
		compact.Columns = append(compact.Columns, name)
		for r, row := range t.Rows {
			cell := row[i]
			if cell.isNumber {
				cell = Number(cell.number, decimals)
			}
			compact.Rows[r] = append(compact.Rows[r], cell)
		}
	}
	return compact
}
