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

	"github.com/etmap/etmap/internal/lang"

	"github.com/xuri/excelize/v2"

	"github.com/etmap/etmap/internal/files"
)

var writers = map[string]func(*Table, io.Writer) error{
	".csv": (*Table).WriteCSV, ".xlsx": (*Table).writeWorkbook, ".json": (*Table).writeJSON,
}

// CheckPath fails unless [Table.Save] knows the path's extension.
func CheckPath(path string) error {
	if writers[strings.ToLower(filepath.Ext(path))] == nil {
		return lang.Errorf("%s: a table is written as .csv, .xlsx or .json", path)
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
	for row := range t.withHeader {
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

func (t *Table) withHeader(yield func([]Cell) bool) {
	header := make([]Cell, len(t.Columns))
	for i, name := range t.Columns {
		header[i] = Text(name)
	}
	for _, row := range append([][]Cell{header}, t.Rows...) {
		if !yield(row) {
			return
		}
	}
	if t.More != nil {
		t.More(yield)
	}
}

// Padded returns the cells as text, with the decimal points of each column in line.
func (t *Table) Padded() [][]string {
	t.gather()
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
	t.gather()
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
	t.gather()
	if len(t.Rows) >= excelize.TotalRows {
		return lang.Errorf("%d rows do not fit in a workbook: write a .csv", len(t.Rows))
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
	for r, row := range slices.Collect(t.withHeader) {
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

// Float is the cell's number, or NaN.
func (c Cell) Float() float64 {
	if c.isNumber {
		return c.number
	}
	return math.NaN()
}

// All gives every row, those that More yields among them.
func (t *Table) All() [][]Cell {
	t.gather()
	return t.Rows
}
