// Package table reads text tables and workbooks as people save them, and writes
// results as aligned text, CSV, xlsx or JSON.
package table

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/etmap/etmap/internal/files"
)

// Limits on what is read. Thirty years of 10-minute records are within them.
const (
	maxFileBytes = 256 << 20
	maxCells     = 30_000_000
	maxRows      = 4_000_000
	maxColumns   = 16_384
	maxLineBytes = 1 << 20
)

// Sheet is a text file, or one sheet of a workbook, without its empty rows.
type Sheet struct {
	File     string
	Name     string // in a workbook
	Rows     []Row
	Format   string // how it was read, in words
	ByBlanks bool   // cells are separated by blanks, so empty ones have vanished
	decimals decimalEvidence
}

// Row is one row's trimmed cells.
type Row struct {
	Line  int // from 1
	Cells []string
	Text  string // the line as written, in a text file
}

// Cell is the cell in column i, or "" if there is none.
func (r Row) Cell(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

// Options settle what a file does not say.
type Options struct {
	Encoding string // an IANA name such as windows-1252; "" detects it
	Decimal  string // "point" or "comma"; "" detects it
}

// Read loads a file, whose kind is told by its content.
func Read(path string, options Options) ([]*Sheet, error) {
	data, err := files.ReadLimited(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, data, options)
}

// Parse is [Read] on a file's content.
func Parse(path string, data []byte, options Options) (sheets []*Sheet, err error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		sheets, err = parseWorkbook(data)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		err = fmt.Errorf("this is an old or password-protected Excel workbook: save it as plain .xlsx or CSV")
	default:
		sheets, err = parseText(data, options.Encoding)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var filled []*Sheet
	for _, sheet := range sheets {
		if sheet.File = path; len(sheet.Rows) > 0 {
			if err := sheet.findDecimalMark(options.Decimal); err != nil {
				return nil, err
			}
			filled = append(filled, sheet)
		}
	}
	if len(filled) == 0 {
		return nil, fmt.Errorf("%s is empty", path)
	}
	return filled, nil
}

// IsTable reports whether a file's extension is that of a text table or workbook.
func IsTable(path string) bool {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", "":
		return true
	}
	return false
}

// String names the file, and the sheet in a workbook.
func (s *Sheet) String() string {
	if s.Name == "" {
		return s.File
	}
	return fmt.Sprintf("%s, sheet %q", s.File, s.Name)
}

// Errorf is an error that names the file and the row.
func (s *Sheet) Errorf(row Row, format string, args ...any) error {
	return fmt.Errorf("%s, row %d: %w", s, row.Line, fmt.Errorf(format, args...))
}

// budget refuses a table that grows past the limits.
type budget struct{ rows, cells int }

func (b *budget) add(s *Sheet, row Row) error {
	b.rows, b.cells = b.rows+1, b.cells+len(row.Cells)
	if b.rows > maxRows || b.cells > maxCells || len(row.Cells) > maxColumns {
		return fmt.Errorf("row %d passes the limits of %d rows, %d columns and %d cells: split the file", row.Line, maxRows, maxColumns, maxCells)
	}
	last := -1
	for i, cell := range row.Cells {
		if row.Cells[i] = clean(cell); row.Cells[i] != "" {
			last = i
		}
	}
	if row.Cells = row.Cells[:last+1]; last >= 0 {
		s.Rows = append(s.Rows, row)
	}
	return nil
}

// clean trims a cell, and undoes the marks that keep text from being a formula.
func clean(cell string) string {
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
	switch {
	case len(cell) > 1 && cell[0] == '\'' && startsFormula(cell[1:]):
		return cell[1:]
	case len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`):
		return cell[2 : len(cell)-1]
	}
	return cell
}

// Fold prepares a label for comparison: lower case, no accents, and single
// spaces in place of everything but letters and digits.
func Fold(label string) string {
	return strings.Join(strings.FieldsFunc(Unaccent(label), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}), " ")
}

// Unaccent is text in lower case without accents. The ordinal º becomes a degree sign.
func Unaccent(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(strings.ReplaceAll(text, "º", "°")))
}
