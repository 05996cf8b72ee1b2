package station

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/etmap/etmap/internal/coord"
	"github.com/etmap/etmap/internal/table"
)

// A series is one column of one station, as the file has it.
type series struct {
	header string
	label  string // the header, with what a legend says of it
	name   string // a standard column, or ""
	unit   string // as the user gave it
	mapped bool   // the user chose it
	logger bool
	step   Step
	times  []time.Time
	values []float64
	text   bool // it holds words, so it is no variable
}

// A source is one station of a file.
type source struct {
	site   Site
	series []*series
	index  map[seriesKey]*series
}

type seriesKey struct {
	header string
	column int
}

// fileReader gathers the series of one file.
type fileReader struct {
	*Reading
	path    string
	sheets  int
	options Options

	site         Site // of the current block
	year         int  // of the last row that stated one
	titles       map[*block]string
	sources      []*source
	byName       map[string]*source
	traces       int
	midnightEnds bool
	notes        []string
}

// maxSeries bounds the columns times stations of one file.
const maxSeries = 200_000

func (f *fileReader) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(f.notes, note) {
		f.notes = append(f.notes, note)
	}
}

// sourceOf finds the station of a row.
func (f *fileReader) sourceOf(b *block, row table.Row) *source {
	name := cmp.Or(b.cell(row, stationKey), f.site.Name)
	if n := len(f.sources); b.has(stationKey) && b.cell(row, stationKey) == "" && n > 0 {
		return f.sources[n-1] // merged cells
	}
	if known, ok := f.byName[name]; ok {
		return known
	}
	angle := func(key string) float64 {
		if a, err := coord.ParseAngle(b.cell(row, key)); err == nil {
			return a.Degrees
		}
		return math.NaN()
	}
	metres := func(key string) float64 {
		if v, err := b.sheet.Number(b.cell(row, key)); err == nil {
			return v
		}
		return math.NaN()
	}
	site := Site{name, b.cell(row, aliasKey), angle(latitudeKey), angle(longitudeKey), metres(elevationKey), metres(windHeightKey), math.NaN()}
	f.byName[name] = &source{site: site.Or(f.site), index: map[seriesKey]*series{}}
	f.sources = append(f.sources, f.byName[name])
	return f.byName[name]
}

// series finds or starts the series under a header, in a column or (-1) a matrix.
func (f *fileReader) series(b *block, from *source, header string, column int, step Step) *series {
	key := seriesKey{header, column}
	if known, ok := from.index[key]; ok {
		return known
	}
	s := &series{header: header, label: header, step: step, logger: b.logger}
	short := cmp.Or(table.Row{Cells: b.names}.Cell(column), header)
	if legend := b.preamble.describe(short); legend != "" {
		s.label = legend
	} else if meaning := agriMet[strings.ToUpper(short)]; meaning != "" && usesAgriMet(b.names) {
		s.label = meaning
		f.note("AgriMet's codes and units")
	}
	s.name = variableOf(s.label)
	if len(b.headers) > column && column >= 0 && short != header && s.name == "" && !b.logger && !otherQuantity.MatchString(table.Fold(header)) {
		s.name = variableOf(short)
	}
	for _, name := range []string{header, short, fmt.Sprint(column + 1)} {
		if m, ok := f.options.mapping(name); ok {
			s.name, s.unit, s.mapped = m.Name, m.Unit, true
			f.used[m] = true
			break
		}
	}
	from.index[key], from.series = s, append(from.series, s)
	f.seriesCount++
	return s
}

// fillValues are the numbers that agencies and loggers write for "missing".
var fillValues = []float64{-99, -99.9, -99.99, -999, -999.9, -9999, -9999.9, -99999, -888, -6999, -7999, 6999, 7999, 9999, 9999.9}

func (f *fileReader) value(sheet *table.Sheet, s *series, cell string) (float64, error) {
	if table.IsMissing(cell) || slices.Contains(f.options.Missing, cell) {
		return math.NaN(), nil
	}
	v, err := sheet.Number(cell)
	switch {
	case err != nil && s.name == Rain && slices.Contains([]string{"t", "tr", "tz", "trace", "traza", "trazas"}, table.Fold(cell)):
		f.traces++
		return 0, nil
	case err == nil && slices.Contains(fillValues, v) && (s.name != "" || v <= -999):
		return math.NaN(), nil
	}
	return v, err
}

func (f *fileReader) add(b *block, row table.Row, s *series, t time.Time, cell string) error {
	if f.seriesCount > maxSeries {
		return fmt.Errorf("%s has more than %d columns and stations: split it", f.path, maxSeries)
	}
	if s.text {
		return nil
	}
	v, err := f.value(b.sheet, s, cell)
	switch notNumber := errors.Is(err, table.ErrNotNumber); {
	case notNumber && s.name == "":
		s.text = true
	case notNumber:
		return b.sheet.Errorf(row, "%w under %q: correct it, or give --missing %q", err, s.header, cell)
	case err != nil:
		return b.sheet.Errorf(row, "%w", err)
	}
	s.times, s.values = append(s.times, t), append(s.values, v)
	return nil
}

// chosen keeps one series for each standard column, and demotes its rivals.
func (from *source) chosen() map[string]*series {
	rank := func(s *series) int {
		switch {
		case s.mapped:
			return 0
		case s.header == s.name:
			return 1
		case strings.Contains(table.Fold(s.label), "run"):
			return 3
		}
		return 2
	}
	best := map[string]*series{}
	for _, s := range from.series {
		if rival := best[s.name]; s.name != "" && (rival == nil || rank(s) < rank(rival)) {
			best[s.name] = s
		}
	}
	for _, s := range from.series {
		// Another block's series of the same variable continues it, unless they share dates.
		if rival := best[s.name]; rival != nil && rival != s && len(s.times) > 0 && slices.Contains(rival.times, s.times[0]) {
			s.name = ""
		}
	}
	return best
}

// unitOf takes the user's word, then the header's, then what the values allow.
func (f *fileReader) unitOf(s *series, from *source, best map[string]*series) (u unit, assumed bool, err error) {
	if s.unit != "" {
		if u, ok := unitIn(s.unit, s.name); ok {
			return u, false, nil
		}
		return u, false, fmt.Errorf("%q is not a unit of %s: use one of %s", s.unit, s.name, unitNames(s.name))
	}
	if u, ok := unitIn(s.label, s.name); ok {
		return u, false, nil
	}
	name := guessUnit(s.name, s.values, s.step)
	fahrenheit := s.logger && best[TMean] != nil && best[TDew] != nil && best[RH] != nil && agreeInFahrenheit(best[TMean].values, best[TDew].values, best[RH].values)
	switch {
	case s.name == Wind && s.logger:
		name = loggerWindUnit(s.values)
	case s.name == Wind:
		for _, other := range from.series { // a gust column may state it
			if u, ok := unitIn(other.label, Wind); ok && u.name != "km" && gustLabel.MatchString(table.Fold(other.label)) {
				name = u.name
			}
		}
	case fahrenheit && s.name == Rain:
		name = "inches"
	case fahrenheit && strings.HasPrefix(s.name, "t"):
		name = "°F"
	}
	i := slices.IndexFunc(unitsOf[s.name], func(u unit) bool { return u.name == name })
	if i < 0 {
		return u, false, unitError(s)
	}
	return unitsOf[s.name][i], true, nil
}

var gustLabel = words(`gust|rafagas?|rachas?|wind|viento`)
