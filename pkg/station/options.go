package station

import (
	"fmt"
	"slices"
	"strings"

	"github.com/etmap/etmap/internal/table"
)

// Mapping says which header holds a column.
type Mapping struct {
	Name   string // a standard column, or date, time, year, month, day, doy or station
	Header string // as written, or the column's number from 1
	Unit   string // may be ""
}

// ParseMapping reads name=HEADER or name=HEADER:UNIT.
func ParseMapping(text string) (Mapping, error) {
	name, header, ok := strings.Cut(text, "=")
	m := Mapping{Name: strings.ToLower(strings.TrimSpace(name)), Header: strings.TrimSpace(header)}
	if colon := strings.LastIndexByte(m.Header, ':'); colon > 0 && IsStandard(m.Name) {
		m.Header, m.Unit = m.Header[:colon], m.Header[colon+1:]
	}
	if !ok || m.Header == "" || !IsStandard(m.Name) && keyOf(m.Name) == "" {
		return m, fmt.Errorf("--column %s must read name=HEADER or name=HEADER:UNIT, with a name among date, time, station, %s", text, strings.Join(standard, ", "))
	}
	return m, nil
}

// Options settle what files do not say. The zero Options detects everything.
type Options struct {
	Columns   []Mapping
	Variable  string   // of a matrix that names none; NAME or NAME:UNIT
	Year      int      // of a table that states none
	DateOrder string   // dmy, mdy or ymd
	Missing   []string // further marks of a missing value
	Encoding  string   // such as windows-1252
	Decimal   string   // point or comma
	// StampAtStart says that a sub-daily time starts its interval, and does not end it.
	StampAtStart bool
}

func (o Options) mapping(header string) (Mapping, bool) {
	for _, m := range o.Columns {
		if header != "" && (m.Header == header || table.Fold(m.Header) == table.Fold(header) && table.Fold(header) != "") {
			return m, true
		}
	}
	return Mapping{}, false
}

func (o Options) keyOf(header string) string {
	if m, ok := o.mapping(header); ok {
		return keyOf(m.Name)
	}
	return keyOf(header)
}

func (o Options) numbersColumns() bool {
	return slices.ContainsFunc(o.Columns, func(m Mapping) bool { return table.IsNumber(m.Header) })
}
