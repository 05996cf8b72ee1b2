package station

import (
	"slices"
	"strconv"
	"strings"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/table"
)

// Mapping says which header holds a column.
type Mapping struct {
	Name   string // a standard column; date, time, year, month, day, doy or station; or ignore
	Header string // as written, or the column's number from 1
	Unit   string // may be "", and may have a factor, as 0.1C has
}

// ParseMapping reads name=HEADER or name=HEADER:UNIT.
func ParseMapping(text string) (Mapping, error) {
	name, header, ok := strings.Cut(text, "=")
	m := Mapping{Name: strings.ToLower(strings.TrimSpace(name)), Header: strings.TrimSpace(header)}
	if colon := strings.LastIndexByte(m.Header, ':'); colon > 0 && IsStandard(m.Name) && !insideBrackets(m.Header[:colon]) {
		m.Header, m.Unit = m.Header[:colon], m.Header[colon+1:]
	}
	if !ok || m.Header == "" || !IsStandard(m.Name) && keyOf(m.Name) == "" && m.Name != ignoreKey {
		return m, lang.Errorf("--column %s must read name=HEADER or name=HEADER:UNIT, with a name among date, time, station, ignore, %s", text, strings.Join(standard, ", "))
	}
	return m, nil
}

func insideBrackets(before string) bool {
	return strings.Count(before, "(") > strings.Count(before, ")")
}

// Options settle what files do not say. The zero Options detects everything.
type Options struct {
	Columns   []Mapping
	Variable  string   // of a matrix that names none; NAME or NAME:UNIT
	Year      int      // of a table that states none
	DateOrder string   // dmy, mdy or ymd; or for bare numbers, serial or yyddd
	Missing   []string // further marks of a missing value
	Encoding  string   // such as windows-1252
	Decimal   string   // point or comma
	Sheet     string   // the one sheet of a workbook to read, by name or by number from 1
	// StampAtStart says that a sub-daily time starts its interval, and does not end it.
	StampAtStart bool
	// StampAtEnd says that it ends its interval, even in a source whose times start theirs.
	StampAtEnd bool
}

// mapping finds what the user said of a column, under any of its names. Of a
// header that holds a colon, ParseMapping took the end for a unit.
func (o Options) mapping(names ...string) (Mapping, bool) {
	for _, m := range o.Columns {
		for _, name := range names {
			if m.matches(name) || m.Unit != "" && name == m.Header+":"+m.Unit {
				return m, true
			}
		}
	}
	return Mapping{}, false
}

func (m Mapping) matches(header string) bool {
	return header != "" && (m.Header == header || table.Fold(m.Header) == table.Fold(header) && table.Fold(header) != "")
}

func (o Options) keyOf(header string) string {
	if m, ok := o.mapping(header); ok && !table.IsNumber(header) {
		return keyOf(m.Name)
	}
	return keyOf(header)
}

// numbers reports whether the user gave a column by its number: any column, or one in these roles.
func (o Options) numbers(keys ...string) bool {
	return slices.ContainsFunc(o.Columns, func(m Mapping) bool {
		_, err := strconv.Atoi(m.Header)
		return err == nil && (keys == nil || slices.Contains(keys, keyOf(m.Name)))
	})
}
