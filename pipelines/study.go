package pipelines

import (
	_ "embed"
	"errors"
	"io"
	"slices"
	"strconv"
	"text/template"
	"time"

	"github.com/etmap/etmap/pkg/raster"
)

// Studies are the kinds that [Study] writes. The first three are of a basin, and the rest of a station.
var Studies = []string{"year", "sebal", "hargreaves", "rain", "station", "network"}

// Study is a new pipeline for a user's place. Its paths are relative to the pipeline's folder.
type Study struct {
	Name, Title         string
	Spanish             bool
	Outlet, Basin       string
	From, To            raster.Period
	Record              string
	Lat, Lon, Elevation *float64
	URL, TokenURL       string
}

// OfBasin reports whether the study needs a place and dates.
func (s Study) OfBasin() bool { return slices.Index(Studies, s.Name) < 3 }

// NeedsPoint reports whether the pipeline takes the station's position from a point.csv beside it.
func (s Study) NeedsPoint() bool { return s.Name == "sebal" && s.Lat != nil && s.Lon != nil }

// Check finds what the study lacks.
func (s Study) Check() error {
	switch {
	case !s.OfBasin():
	case (s.Outlet == "") == (s.Basin == ""):
		return errors.New("give either --outlet LON,LAT or --basin FILE")
	case s.From.IsZero() || s.To.IsZero() || !s.From.Start.Before(s.To.End):
		return errors.New("give --from and --to, the earlier first")
	}
	return nil
}

//go:embed study.yaml.tmpl
var studyTemplate string

// Write gives the pipeline file.
func (s Study) Write(w io.Writer) error {
	t, err := template.New("study").Funcs(template.FuncMap{
		"say": func(english, spanish string) string {
			if s.Spanish {
				return spanish
			}
			return english
		},
		"quoted": strconv.Quote,
		"month": func(t time.Time, offset int) string {
			return raster.Month(t).Start.AddDate(0, offset, 0).Format("2006-01")
		},
	}).Parse(studyTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, s)
}
