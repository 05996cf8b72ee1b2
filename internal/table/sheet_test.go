package table

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/etmap/etmap/internal/testenv"
)

func TestSavedFormsReadAlike(t *testing.T) {
	const clean = "estación,z,t\nCanaán,2756,-1.5\nMuñani,3948,12.25\n"
	encoded := func(e encoding.Encoding) string {
		out, _ := e.NewEncoder().String(clean)
		return out
	}
	for name, content := range map[string]string{
		"clean":       clean,
		"BOM, CRLF":   "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"UTF-16":      encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"bare UTF-16": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows":     encoded(charmap.Windows1252),
		"DOS":         encoded(charmap.CodePage850),
		"semicolons":  "estación;z;t\n;;\nCanaán;2.756;-1,5\n\nMuñani;3.948;12,25\n",
		"sep line":    "sep=|\n" + strings.ReplaceAll(clean, ",", "|"),
		"tabs":        strings.ReplaceAll(clean, ",", "\t"),
		"blanks":      "estación  z  t\nCanaán  2756  -1,5\nMuñani  3948  12,25",
		"quoted":      "\"estación\", \"z\",t,\n\"Canaán\",\"2,756\",−1.5,\n Muñani ,3 948,12.25,\n",
	} {
		sheets, err := Parse(name, []byte(content), Options{})
		testenv.Must(t, err)
		s := sheets[0]
		if len(s.Rows) != 3 || !slices.Equal(s.Rows[0].Cells, []string{"estación", "z", "t"}) || s.Rows[2].Cell(0) != "Muñani" {
			t.Errorf("%s: %+v", name, s)
			continue
		}
		for i, want := range []float64{2756, -1.5, 3948, 12.25} {
			got, err := s.Number(s.Rows[1+i/2].Cell(1 + i%2))
			testenv.Must(t, err)
			testenv.Near(t, name, got, want, 0)
		}
	}
}

func TestQuotesInsideCells(t *testing.T) {
	sheets, err := Parse("a", []byte("a,b\n\"two\nlines, \"\"x\"\"\",13°10'05\"S\nlast,\"open\n"), Options{})
	testenv.Must(t, err)
	rows := sheets[0].Rows
	if !slices.Equal(rows[1].Cells, []string{"two\nlines, \"x\"", `13°10'05"S`}) || rows[2].Line != 4 || rows[2].Cell(1) != `"open` {
		t.Errorf("%+v", rows)
	}
}

func TestAmbiguousNumberNamesTheFlag(t *testing.T) {
	data := []byte("a\tb\nx\t1,234\n")
	sheets, _ := Parse("a", data, Options{})
	_, err := sheets[0].Number("1,234")
	testenv.Fails(t, err, "--decimal")
	sheets, _ = Parse("a", data, Options{Decimal: "comma"})
	got, _ := sheets[0].Number("1,234")
	testenv.Near(t, "1,234", got, 1.234, 0)
}

func TestWorkbookDatesAndPercentages(t *testing.T) {
	book := excelize.NewFile()
	day := time.Date(2015, 3, 4, 0, 0, 0, 0, time.UTC)
	testenv.Must(t, book.SetSheetRow("Sheet1", "A2", &[]any{day, day.Add(90 * time.Minute), 0.855, 1234.5678, "text"}))
	for cell, format := range map[string]int{"A2": 14, "C2": 9, "D2": 4} {
		style, _ := book.NewStyle(&excelize.Style{NumFmt: format})
		testenv.Must(t, book.SetCellStyle("Sheet1", cell, cell, style))
	}
	data, _ := book.WriteToBuffer()
	sheets, err := Parse("a.xlsx", data.Bytes(), Options{})
	testenv.Must(t, err)
	if row := sheets[0].Rows[0]; row.Line != 2 || !slices.Equal(row.Cells, []string{"2015-03-04", "2015-03-04 01:30:00", "85.5", "1234.5678", "text"}) {
		t.Errorf("%+v", row)
	}
}

func TestLimits(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/sheet.xml", UncompressedSize64: 1 << 40})
	testenv.Must(t, err)
	testenv.Must(t, archive.Close())
	for content, want := range map[string]string{
		bomb.String():                 "expands past the limit",
		strings.Repeat("1,", 20000):   "16384 columns",
		strings.Repeat("x", 2<<20):    "longer than the limit",
		"\n \n":                       "is empty",
		"II*\x00\x08\x00\x00\x00\x11": "neither text nor",
	} {
		_, err := Parse("big", []byte(content), Options{})
		testenv.Fails(t, err, want)
	}
}

func TestTextNeverBecomesAFormula(t *testing.T) {
	names := []string{"=1+1", "+A1", "-A1", "@SUM(A1)"}
	result := New("=name", "value")
	for _, name := range names {
		result.Add(Text(name), Number(-1.25, 1))
	}
	dir := t.TempDir()
	for _, file := range []string{"t.csv", "t.xlsx"} {
		testenv.Must(t, result.Save(filepath.Join(dir, file), false))
		sheets, err := Read(filepath.Join(dir, file), Options{})
		testenv.Must(t, err)
		for i, name := range names {
			if got := sheets[0].Rows[i+1].Cells; !slices.Equal(got, []string{name, "-1.3"}) {
				t.Errorf("%s reads back as %q", file, got)
			}
		}
	}
	if text, _ := os.ReadFile(filepath.Join(dir, "t.csv")); !strings.HasPrefix(string(text), "'=name,value\n'=1+1,-1.3\n'+A1,-1.3\n'-A1,-1.3\n'@SUM") {
		t.Errorf("%s", text)
	}
	book, err := excelize.OpenFile(filepath.Join(dir, "t.xlsx"))
	testenv.Must(t, err)
	if formula, _ := book.GetCellFormula("Sheet1", "A2"); formula != "" {
		t.Errorf("formula %q", formula)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("a;b\n\"x\ny\";1,5\n"))
	f.Add([]byte("\xff\xfea\x00,\x00\"\x00"))
	f.Add([]byte("sep=,\n=\"1\", '=2 1.234,5"))
	f.Fuzz(func(t *testing.T, data []byte) {
		sheets, _ := Parse("fuzz", data, Options{})
		for _, sheet := range sheets {
			for _, row := range sheet.Rows {
				if row.Cell(len(row.Cells)-1) == "" {
					t.Fatalf("row %d ends empty", row.Line)
				}
				for _, cell := range row.Cells {
					if v, err := sheet.Number(cell); err == nil && v-v != 0 {
						t.Fatalf("%q reads as %g", cell, v)
					}
				}
			}
		}
	})
}
