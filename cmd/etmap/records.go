package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/suggest"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/raster"
	"github.com/etmap/etmap/pkg/station"
)

// recordFlags say how to read station records. Every command that takes one has them.
type recordFlags struct {
	options  station.Options
	columns  []string
	stamp    string
	site     station.Site
	name     string
	from, to raster.Period
	step     string
	coverage float64 // %

	needsStandard bool // the command can use no other columns
	asRecorded    bool // it shows runs that cannot be weather, which others leave out
}

func (r *recordFlags) defineTable(f flags) {
	f.StringArrayVar(&r.columns, "column", nil, "say what a column is, as `name=HEADER[:UNIT]`")
	f.StringArrayVar(&r.options.Missing, "missing", nil, "a further `MARK` for a missing value")
	f.choice(&r.options.DateOrder, "date-order", "the order of ambiguous dates", "dmy", "mdy", "ymd", "serial", "yyddd")
	f.text(&r.options.Sheet, "sheet", "the one sheet of a workbook to read: its `NAME` or number")
	textFlags(f, &r.options.Encoding, &r.options.Decimal)
}

func textFlags(f flags, encoding, decimal *string) {
	f.text(encoding, "encoding", "the text's `ENCODING`, such as windows-1252 (default: detected)")
	f.choice(decimal, "decimal", "the decimal mark, if ambiguous", "point", "comma")
}

func (r *recordFlags) define(f flags) {
	r.site = station.UnknownSite()
	f.text(&r.name, "station", "the station to use from a file of several, or the `NAME` for an unnamed one")
	f.angle(&r.site.Latitude, "lat", 90, "the station's latitude in `DEGREES`, negative to the south")
	f.angle(&r.site.Longitude, "lon", 180, "the station's longitude in `DEGREES`, negative to the west")
	f.number(&r.site.Elevation, "elevation", -500, 9000, "the station's elevation in `M`")
	f.number(&r.site.WindHeight, "wind-height", 0.5, 100, "the anemometer's height in `M` (default: the file's, or 2)")
	f.number(&r.site.UTCOffset, "utc-offset", -12, 14, "the `HOURS` that a sub-daily record's clock is ahead of UTC: -5 in Peru")
	f.choice(&r.stamp, "stamp", "what a sub-daily time marks of its interval (default: as its source does, or the end)", "start", "end")
	f.text(&r.options.Variable, "variable", "the `NAME[:UNIT]` of the variable in a table that does not say")
	if f.Lookup("year") == nil {
		f.IntVar(&r.options.Year, "year", 0, "the year of a table that does not say")
	}
	r.defineTable(f)
}

func (r *recordFlags) defineRows(f flags) {
	f.period(&r.from, "from", "the first `DATE` to use: 2015, 2015-06 or 2015-06-21")
	f.period(&r.to, "to", "the last `DATE` to use")
	f.choice(&r.step, "step", "aggregate to this step", "hourly", "daily", "monthly", "annual", "normals")
	f.number(&r.coverage, "coverage", 1, 100, "the `PERCENT` of its values that a period needs (default 80, and 100 for rain)")
}

// byMonthsForYears turns --step annual into monthly, for a command that computes by month and then sums.
func (r *recordFlags) byMonthsForYears() (annual bool) {
	if annual = r.step == "annual"; annual {
		r.step = "monthly"
	}
	return annual
}

func (r *recordFlags) check() error {
	r.options.Columns = nil
	r.options.StampAtStart, r.options.StampAtEnd = r.stamp == "start", r.stamp == "end"
	for _, text := range r.columns {
		m, err := station.ParseMapping(text)
		if err != nil {
			return err
		}
		r.options.Columns = append(r.options.Columns, m)
	}
	return nil
}

// readAll returns every station in the files, and those that --station chooses.
func (a *app) readAll(paths []string, r *recordFlags) (all, chosen []*station.Record, err error) {
	reading, err := station.Read(paths, r.options)
	if err != nil {
		return nil, nil, err
	}
	if err := reading.NothingKnown(); err != nil && r.needsStandard && len(standardColumns(reading.Records)) == 0 {
		return nil, nil, err
	}
	a.tell(nil, reading.Notes, reading.Warnings)
	all, chosen = reading.Records, reading.Records
	if r.name != "" && len(all) == 1 {
		all[0].Name = r.name
	} else if r.name != "" {
		chosen = slices.DeleteFunc(slices.Clone(all), func(record *station.Record) bool {
			return table.Fold(record.Name) != table.Fold(r.name) && table.Fold(record.Alias) != table.Fold(r.name)
		})
		if len(chosen) == 0 {
			return nil, nil, lang.Errorf("no station is named %q%s: there are %s", r.name, suggest.Hint(r.name, stationNames(all)), files.Some(stationNames(all)))
		}
	}
	if len(chosen) > 1 && !(math.IsNaN(r.site.Latitude) && math.IsNaN(r.site.Elevation)) {
		a.warn("the position given applies to all %d stations", len(chosen))
	}
	for _, record := range chosen {
		record.Site = r.site.Or(record.Site)
		// Before --from and --to, which could cut a run too short to be known.
		if live, dead := record.WithoutDeadRuns(); dead != "" && !r.asRecorded {
			a.warn("%s left out", dead)
			*record = *live
		}
		if !r.from.IsZero() || !r.to.IsZero() {
			span := record.Span()
			*record = *record.Between(r.from.Start, cmp.Or(r.to.End, time.Date(9999, 1, 1, 0, 0, 0, 0, time.UTC)))
			if len(record.Times) == 0 && len(chosen) == 1 {
				return nil, nil, lang.Errorf("no row falls between --from and --to: the record runs from %s", span)
			}
		}
	}
	a.describeRecords(paths, chosen)
	return all, chosen, nil
}

func stationNames(records []*station.Record) (names []string) {
	for _, r := range records {
		names = append(names, r.Name)
	}
	return names
}

// read returns the chosen stations, aggregated if --step asks for it.
func (a *app) read(paths []string, r *recordFlags) ([]*station.Record, error) {
	_, records, err := a.readAll(paths, r)
	for i := 0; err == nil && i < len(records); i++ {
		records[i], err = a.atStep(records[i], r)
	}
	return records, err
}

func (a *app) readOne(paths []string, r *recordFlags) (*station.Record, error) {
	records, err := a.read(paths, r)
	if err != nil {
		return nil, err
	}
	if len(records) > 1 {
		return nil, lang.Errorf("the files hold %d stations (%s): choose one with --station", len(records), files.Some(stationNames(records)))
	}
	return records[0], nil
}

func (a *app) screened(r *station.Record) *station.Record {
	clean, impossible := r.Screened()
	if impossible != "" {
		a.warn("%s left out", impossible)
	}
	return clean
}

func (a *app) atStep(record *station.Record, r *recordFlags) (*station.Record, error) {
	if r.step == "" {
		return record, nil
	}
	to := station.Step(slices.Index([]string{"hourly", "daily", "monthly", "annual", "normals"}, r.step))
	result, err := a.screened(record).Aggregated(to, r.coverage/100)
	if err != nil {
		return nil, err
	}
	if shortfall := result.Shortfall(); shortfall != "" {
		a.warn("%s", shortfall)
	}
	note := fmt.Sprintf("aggregated to %s: a period needs 80 %% of its values, and a total of rain all of them", r.step)
	if r.coverage != 0 {
		note = fmt.Sprintf("aggregated to %s: a period needs %g %% of its values, and totals are scaled to the whole", r.step, r.coverage)
	}
	if !slices.Contains(a.log.Notes, note) {
		a.note("%s", note)
	}
	return result.Hourly(r.coverage / 100), nil
}

// recordTable has a row for each time of some stations.
type recordTable struct {
	*table.Table
	named bool
}

func newRecordTable(records []*station.Record, columns ...string) recordTable {
	t := recordTable{table.New("date"), slices.ContainsFunc(records, func(r *station.Record) bool { return r.Name != "" })}
	if records[0].Step == station.Normals {
		t.Columns[0] = "month"
	}
	if t.named {
		t.Columns = append(t.Columns, "station")
	}
	t.Columns = append(t.Columns, columns...)
	return t
}

func (t recordTable) add(r *station.Record, row int, cells ...table.Cell) {
	t.Add(append(t.key(make([]table.Cell, 0, len(t.Columns)), r, row), cells...)...)
}

// key appends the cells that say when and where a row is.
func (t recordTable) key(cells []table.Cell, r *station.Record, row int) []table.Cell {
	if r.Step == station.Normals {
		cells = append(cells, table.Count(int(r.Times[row].Month())))
	} else {
		cells = append(cells, table.Text(r.Step.Format(r.Times[row])))
	}
	if t.named {
		cells = append(cells, table.Text(r.Name))
	}
	return cells
}
