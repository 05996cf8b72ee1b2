package station

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/etmap/etmap/internal/table"
)

// Reading is what some files held.
type Reading struct {
	Records  []*Record
	Notes    []string // what was recognised and assumed
	Warnings []string // what was left out

	used        map[Mapping]bool
	seriesCount int
}

const maxWarnings = 20

func (r *Reading) warn(format string, args ...any) {
	if len(r.Warnings) < maxWarnings {
		r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
	}
}

// Read recognises each file's layout by its content, and merges the files of
// each station. Values are as recorded: see [Record.Screened]. docs/stations.md
// lists the layouts.
func Read(paths []string, options Options) (*Reading, error) {
	reading := &Reading{used: map[Mapping]bool{}}
	var parts []part
	for _, path := range paths {
		sheets, err := table.Read(path, table.Options{Encoding: options.Encoding, Decimal: options.Decimal})
		if err != nil {
			return nil, err
		}
		records, err := reading.readFile(path, sheets, options)
		if err != nil {
			return nil, err
		}
		for _, record := range records {
			parts = append(parts, part{record, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))})
		}
	}
	for _, m := range options.Columns {
		if IsStandard(m.Name) && !reading.used[m] {
			return nil, fmt.Errorf("no column is headed %q, as --column %s=%s needs", m.Header, m.Name, m.Header)
		}
	}
	return reading, reading.merge(parts)
}

func (r *Reading) readFile(path string, sheets []*table.Sheet, options Options) ([]*Record, error) {
	f := &fileReader{Reading: r, path: path, sheets: len(sheets), options: options, site: UnknownSite(), titles: map[*block]string{}, byName: map[string]*source{}}
	for _, sheet := range sheets {
		blocks := findBlocks(sheet, options)
		if len(blocks) == 0 {
			if b := f.headerlessBlock(sheet); b != nil {
				blocks = append(blocks, b)
			} else if len(sheets) > 1 {
				f.note("sheet %q holds no table of dates", sheet.Name)
				f.describeSite(newPreamble(sheet.Rows))
			}
		}
		for _, b := range blocks {
			f.describeSite(b.preamble)
			if err := f.readBlock(b); err != nil {
				return nil, err
			}
		}
	}
	f.splitStationColumns()
	var records []*Record
	for _, from := range f.sources {
		record, err := f.record(from)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if record != nil {
			records = append(records, record)
		}
	}
	if len(records) == 0 {
		return nil, fmt.Errorf("%s holds no table that etmap recognises: it needs a header with a date (fecha), or year, month and day, or month names, above rows of numbers; --column date=HEADER names another", path)
	}
	if f.traces > 0 {
		f.note("traces of rain (T) taken as 0 mm")
	}
	for _, note := range f.notes {
		r.Notes = append(r.Notes, filepath.Base(path)+": "+note)
	}
	return records, nil
}

// describeSite keeps what earlier blocks said, unless a new station is named.
func (f *fileReader) describeSite(p preamble) {
	site, note := p.site()
	if note != "" {
		f.note("%s", note)
	}
	if site.Name == "" || site.Name == f.site.Name || f.site.Name == "" {
		site = f.site.Or(site)
	}
	f.site, f.year = site, 0
}

// splitStationColumns reads a table with a column for each station, when the
// user names its variable.
func (f *fileReader) splitStationColumns() {
	if f.options.Variable == "" || len(f.sources) != 1 || len(f.sources[0].chosen()) > 0 {
		return
	}
	columns := f.sources[0].series
	f.sources = nil
	for _, s := range columns {
		site := UnknownSite()
		site.Name, s.label, s.name = s.header, f.options.Variable, variableOf(f.options.Variable)
		f.sources = append(f.sources, &source{site: site, series: []*series{s}})
	}
	f.note("a column for each station")
}

// record converts a station's series to standard units on common times. It is
// nil if there are none.
func (f *fileReader) record(from *source) (*Record, error) {
	best := from.chosen()
	from.series = slices.DeleteFunc(from.series, func(s *series) bool { return s.text || len(s.times) == 0 })
	if len(from.series) == 0 {
		return nil, nil
	}
	r := &Record{Site: from.site, Step: from.series[0].step, Columns: map[string][]float64{}, midnightEnds: f.midnightEnds}
	for i, s := range from.series {
		if s.step != r.Step {
			return nil, fmt.Errorf("%q is %s but %q is %s: put them in separate files", s.header, s.step, from.series[0].header, r.Step)
		}
		if i == 0 || !slices.Equal(s.times, from.series[i-1].times) {
			r.Times = append(r.Times, s.times...)
		}
	}
	r.sortTimes()

	var found, others []string
	for _, s := range from.series {
		if s.name == "" {
			if _, taken := r.Columns[s.header]; !taken && !IsStandard(s.header) {
				r.extras, others = append(r.extras, s.header), append(others, s.header)
				r.place(s.header, s.times, s.values, nil)
			}
			continue
		}
		u, assumed, err := f.unitOf(s, from, best)
		if err != nil {
			return nil, err
		}
		r.place(s.name, s.times, s.values, u.convert)
		if height := windHeightOf(s.label); s.name == Wind && height > 0 {
			r.WindHeight = height
		}
		found = append(found, describeColumn(s, u, assumed))
	}
	if len(f.sources) == 1 || from == f.sources[0] {
		if len(found) > 0 {
			f.note("%s", strings.Join(slices.Compact(found), ", "))
		}
		if len(others) > 0 {
			f.note("not standard columns: %s", strings.Join(others, ", "))
		}
	}
	if r.Step == SubDaily && f.options.StampAtStart {
		for i := range r.Times {
			r.Times[i] = r.Times[i].Add(r.Interval)
		}
		r.midnightEnds = true
	}
	return r, nil
}

func describeColumn(s *series, u unit, assumed bool) string {
	text := s.name
	if s.header != s.name {
		text += " from " + strconv.Quote(s.header)
	}
	if assumed {
		return text + " (taken as " + u.name + ")"
	}
	return text + " in " + u.name
}

// sortTimes also finds a sub-daily record's usual interval.
func (r *Record) sortTimes() {
	slices.SortFunc(r.Times, time.Time.Compare)
	r.Times = slices.Compact(r.Times)
	if r.Step != SubDaily {
		return
	}
	counts := map[time.Duration]int{time.Hour: 0}
	for i := 1; i < len(r.Times); i++ {
		counts[min(r.Times[i].Sub(r.Times[i-1]), 12*time.Hour)]++
	}
	r.Interval = slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b time.Duration) int { return cmp.Compare(counts[a], counts[b]) })
}

// place puts values on the record's times. The first value of a repeated time
// stays, and the repeat is remembered for the check.
func (r *Record) place(name string, times []time.Time, values []float64, convert func(v, days float64) float64) {
	column := r.Columns[name]
	if column == nil {
		column = gaps(len(r.Times))
		r.Columns[name] = column
	}
	row := -1
	for k, v := range values {
		if row++; row >= len(r.Times) || !r.Times[row].Equal(times[k]) {
			row, _ = r.Find(times[k])
		}
		if convert != nil {
			v = convert(v, r.Days(row))
		}
		switch {
		case !isValue(column[row]):
			column[row] = v
		case isValue(v) && IsStandard(name):
			r.repeats = append(r.repeats, repeat(r.Times[row], name, column[row], v))
		}
	}
}
