// Package fetch downloads a basin's inputs from services that need no account.
// It is the only part of etmap that uses the network.
package fetch

import (
	"cmp"
	"context"
	"errors"
	"math"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/study/hydro"
	"github.com/etmap/etmap/pkg/raster"
)

// Options say what to fetch. Fields that a kind does not use are ignored.
type Options struct {
	Basin    string        // a vector file; or for a DEM, Outlet
	Outlet   *raster.Point // longitude and latitude
	Streams  hydro.Options
	From, To raster.Period
	Margin   *float64 // km around the basin; nil takes the kind's own

	LeastClear float64 // % of the basin, for a scene
	DEM        []string
	Elevation  *float64 // m, to bring the weather to; or the basin's mean in DEM

	URL, TokenURL     string
	DryRun, Overwrite bool
	Work              raster.Work
}

// Item is a file or a scene, and what became of it.
type Item struct {
	Name, Status, Reason string
	Bytes                int64 // received, or expected in a dry run
}

// The statuses of an item.
const (
	Fetched    = "fetched"
	Present    = "present"
	Skipped    = "skipped"
	Failed     = "failed"
	WouldFetch = "would fetch"
)

// Result lists the items.
type Result struct {
	Items           []Item
	Credit          string
	Notes, Warnings []string
	// Provisional says that more may come later: the period is recent, or something failed.
	Provisional bool
}

// A source is one kind of input.
type source struct {
	kind, service, address string
	margin                 float64 // km
	credit, byHand         string
	fetch                  func(j *job, ctx context.Context) error
}

func sources() []source {
	return []source{landsatSource, demSource, weatherSource, rainSource, lstSource}
}

// Kinds lists what can be fetched.
func Kinds() (kinds []string) {
	for _, s := range sources() {
		kinds = append(kinds, s.kind)
	}
	return kinds
}

// Check finds the mistakes that need no file or network.
func (o *Options) Check(kind string) error {
	switch {
	case (o.Basin == "") == (o.Outlet == nil) || o.Outlet != nil && kind != demSource.kind:
		return errors.New("give --basin FILE; for a DEM, --outlet LON,LAT may take its place")
	case o.Outlet != nil && (math.Abs(o.Outlet.X) > 180 || math.Abs(o.Outlet.Y) > 85):
		return errors.New("--outlet is longitude,latitude in degrees")
	case kind != demSource.kind && (o.From.IsZero() || o.To.IsZero() || !o.From.Start.Before(o.To.End)):
		return errors.New("give --from and --to, the earlier first")
	case o.Margin != nil && !(*o.Margin >= 0 && *o.Margin <= 100):
		return errors.New("--margin is from 0 to 100 km")
	}
	for _, address := range []string{o.URL, o.TokenURL} {
		if u, err := url.Parse(address); address != "" && (err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https") {
			return lang.Errorf("%q is not an address that starts with https://", withoutQuery(address))
		}
	}
	return nil
}

type job struct {
	Options
	Result
	source
	client       *client
	tokens       *tokens // nil where files are public
	dir, scratch string
	basin        raster.Zone
	bounds, box  box // without the margin, and with it
	record       record
}

// Run fetches into dir what is not there yet. An item that fails does not stop the others, and makes the error.
func Run(ctx context.Context, kind, dir string, options Options) (*Result, error) {
	if err := options.Check(kind); err != nil {
		return nil, err
	}
	j := &job{Options: options, source: sources()[slices.Index(Kinds(), kind)], client: newClient(), dir: dir}
	j.address, j.Credit = replaced(j.address, j.URL), j.credit
	j.margin = *cmp.Or(j.Margin, &j.margin)
	const lateness = 60 * 24 * time.Hour // of the slowest service
	j.Provisional = kind != demSource.kind && time.Since(j.To.End) < lateness
	release, err := j.prepare()
	if err != nil {
		return nil, err
	}
	defer release()
	err = j.fetch(j, ctx)
	if i := slices.IndexFunc(j.Items, func(item Item) bool { return item.Status == Failed }); i >= 0 && err == nil {
		j.Provisional = true
		err = &Incomplete{lang.Errorf("%s was not fetched: %s", j.Items[i].Name, j.Items[i].Reason)}
	}
	if _, isOurs := errors.AsType[refusal](err); err != nil && ctx.Err() == nil && !isOurs {
		err = lang.Errorf("%s: %w; run this again later to go on, or bring the files by hand: %s", j.service, err, j.byHand)
	}
	return &j.Result, err
}

// Incomplete is the error when some items failed, and the others may be used.
type Incomplete struct{ error }

// A refusal is an error that is not the service's.
type refusal struct{ error }

// replaced is the user's address. One that is only a host keeps the usual path.
func replaced(usual, given string) string {
	if given == "" {
		return usual
	}
	given = strings.TrimSuffix(given, "/")
	if u, _ := url.Parse(given); u.Path == "" {
		known, _ := url.Parse(usual)
		return given + known.Path
	}
	return given
}

func (j *job) prepare() (release func(), err error) {
	if j.Outlet == nil {
		if j.basin, err = raster.ReadArea(j.Basin); err != nil {
			return nil, err
		}
		if j.bounds, err = boundsOf(j.basin); err != nil {
			return nil, lang.Errorf("%s: %w", j.Basin, err)
		}
		j.box = j.bounds.widened(j.margin)
	}
	if err := j.readRecord(); err != nil {
		return nil, err
	}
	if j.DryRun {
		j.scratch, err = os.MkdirTemp("", "etmap-fetch-")
		return func() { _ = os.RemoveAll(j.scratch) }, err
	}
	j.scratch, release, err = files.Scratch(j.dir)
	return release, err
}

// each fetches the named items that are not present. get writes one into the scratch
// folder under its name, or gives a reason to skip it. In a dry run it gives its size.
func (j *job) each(ctx context.Context, names []string, get func(i int) (skip string, size int64, err error)) error {
	failures := 0
	for i, name := range names {
		item := Item{Name: name, Status: Fetched, Reason: j.record.Skipped[name]}
		before := j.client.received.Load()
		var err error
		switch {
		case j.record.holds(j.dir, name):
			item.Status = Present
		case item.Reason != "":
			item.Status = Skipped
		default:
			item.Reason, item.Bytes, err = get(i)
			if !j.DryRun {
				item.Bytes = j.client.received.Load() - before
			}
			err = cmp.Or(err, j.settle(&item, err))
		}
		if _, isOurs := errors.AsType[refusal](err); isOurs || ctx.Err() != nil || errors.Is(err, syscall.ENOSPC) {
			return cmp.Or(ctx.Err(), err)
		}
		failures++
		if err != nil {
			item.Status, item.Reason = Failed, err.Error()
		}
		if err == nil || hasStatus(err, http.StatusNotFound) {
			failures = 0
		}
		j.Items = append(j.Items, item)
		if failures == 4 { // the service is down, and each try takes a minute
			return err
		}
		if j.Work.Progress != nil {
			j.Work.Progress("Fetching", i+1, len(names))
		}
	}
	return nil
}

// notYet is a reason to skip an item that may be there on another day.
const notYet = "not published yet"

func (j *job) settle(item *Item, failure error) error {
	switch {
	case failure != nil:
		return nil
	case item.Reason == notYet:
		item.Status, j.Provisional = Skipped, true
		return nil
	case item.Reason != "":
		item.Status, j.record.Skipped[item.Name] = Skipped, item.Reason
		return j.saveRecord()
	case j.DryRun:
		item.Status = WouldFetch
		return nil
	}
	return j.publish(item.Name)
}

// write stores a layer in the scratch folder, with its source.
func (j *job) write(ctx context.Context, l *raster.Layer, name string, o *raster.Output) error {
	o.Path, o.Metadata = filepath.Join(j.scratch, name), map[string]string{"source": j.service, "credit": j.credit}
	if err := os.MkdirAll(filepath.Dir(o.Path), 0o777); err != nil {
		return err
	}
	return raster.Pass{Grid: l.Grid, Outputs: []*raster.Output{o}}.Run(ctx, raster.Work{Workers: j.Work.Workers}, func() func(*raster.Tile) {
		return func(t *raster.Tile) { t.Write(o, t.Read(l)) }
	})
}
