package report

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/energy"
	"github.com/etmap/etmap/pkg/raster"
)

// Study is the results of several commands, to be reported together.
type Study struct {
	Title     string
	Lang      string
	Simulated bool
	Zones     []raster.Zone  // drawn on every map
	Places    []raster.Place // likewise
	Parts     []Part
}

// Part is one section of a study.
type Part struct {
	Title string
	// Dirs hold its maps (.tif), tables (.csv) and charts (.svg), or scene runs.
	Dirs     []string
	Command  string   // that made it
	Methods  []string // the equations and parameters that it used
	Notes    []string
	Warnings []string
}

// Write saves the study as one HTML file.
func (s Study) Write(path string) error {
	p := &page{Lang: lang.Lang(s.Lang), Title: lang.Lang(s.Lang).T(s.Title), Simulated: s.Simulated}
	options := MapOptions{Zones: s.Zones, Places: s.Places, Lang: s.Lang}
	method := &section{Title: p.Lang.T("Method")}
	for _, part := range s.Parts {
		part.Title = p.Lang.T(part.Title)
		for _, warning := range part.Warnings {
			p.Warnings = append(p.Warnings, part.Title+": "+p.Lang.T(warning))
		}
		method.add(block{Heading: part.Title, Code: append(p.translated(part.Methods), part.Command)})
		method.add(block{List: p.translated(part.Notes)})
		if err := p.part(part, method, options); err != nil {
			return err
		}
	}
	p.Sections = append(p.Sections, method)
	return p.write(path)
}

func (p *page) part(part Part, method *section, options MapOptions) error {
	s := &section{Title: part.Title}
	var runs []*energy.Run
	var layers []*raster.Layer
	var others []string
	for _, dir := range part.Dirs {
		entries, err := os.ReadDir(dir)
		if err != nil {
			return err
		}
		run, notARun := energy.ReadRun(dir)
		if notARun == nil {
			runs = append(runs, run)
		}
		for _, entry := range entries {
			path := filepath.Join(dir, entry.Name())
			if filepath.Ext(path) != ".tif" {
				others = append(others, path)
			} else if layer, _, err := raster.OpenLayer(path); err != nil {
				return err
			} else if notARun != nil || layer.Name == "et24" {
				layers = append(layers, layer)
			}
		}
	}
	for _, group := range byQuantity(layers) {
		if err := p.addMaps(s, group, 560, options); err != nil {
			return err
		}
	}
	if len(runs) > 0 {
		s.add(p.table(sceneTable(runs), p.Lang.T("The scenes, with mean ET in mm/day and its range over pairs of anchors."), energy.RunFile))
		p.Simulated = p.Simulated || slices.ContainsFunc(runs, isSimulated)
		if err := p.sceneMethod(method, runs[0]); err != nil {
			return err
		}
	}
	if err := p.tablesAndCharts(s, others); err != nil {
		return err
	}
	if len(s.Blocks) > 0 {
		p.Sections = append(p.Sections, s)
	}
	return nil
}

// byQuantity groups maps for a selector: one quantity's months, or its years.
// Where it has means over years, those stand for the rest.
func byQuantity(layers []*raster.Layer) (groups [][]*raster.Layer) {
	byName := map[string][]*raster.Layer{}
	for _, l := range layers {
		byName[l.Name] = append(byName[l.Name], l)
	}
	rank := func(name string) uint {
		return uint(slices.Index([]string{"et24", "eta", "eto", "etr", "etc", "insolation"}, name))
	}
	for _, name := range slices.SortedFunc(maps.Keys(byName), func(a, b string) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a, b)) }) {
		group := byName[name]
		if normals := keep(group, func(l *raster.Layer) bool { return l.Period.Normal }); len(normals) > 0 && len(group) > 26 {
			group = normals
		} else if dated := keep(group, func(l *raster.Layer) bool { return !l.Period.Normal }); len(dated) > 0 {
			group = dated
		}
		slices.SortStableFunc(group, func(a, b *raster.Layer) int { return a.Period.Start.Compare(b.Period.Start) })
		short := keep(group, func(l *raster.Layer) bool { return l.Period.Days() <= 31 })
		long := keep(group, func(l *raster.Layer) bool { return l.Period.Days() > 31 })
		if len(groups) > 0 && len(long) > 0 {
			short = nil // the first quantity has its months; totals do for the others
		}
		for _, part := range [][]*raster.Layer{short, long} {
			if len(part) > 0 {
				groups = append(groups, part[max(0, len(part)-maxFrames):])
			}
		}
	}
	return groups
}

func keep(layers []*raster.Layer, wanted func(*raster.Layer) bool) []*raster.Layer {
	return slices.DeleteFunc(slices.Clone(layers), func(l *raster.Layer) bool { return !wanted(l) })
}

func sceneTable(runs []*energy.Run) *table.Table {
	t := table.New("date", "scene", "model", "pixels", "mean", "low", "high")
	for _, run := range runs {
		var low, high table.Cell
		if u := run.Uncertainty; u != nil {
			low, high = table.Number(u.Low, 2), table.Number(u.High, 2)
		}
		t.Add(table.Text(run.Scene.Acquired.Format("2006-01-02")), table.Text(run.Scene.ID), table.Text(run.Model),
			table.Count(run.Layers[0].Count), table.Number(run.Layers[0].OnLand().Mean, 2), low, high)
	}
	return t
}

const maxCharts = 12

func (p *page) tablesAndCharts(s *section, paths []string) error {
	var charts []chartView
	for _, path := range paths {
		name := filepath.Base(path)
		switch filepath.Ext(path) {
		case ".csv":
			t, err := table.Load(path)
			if err != nil {
				return err
			}
			if len(t.Rows) > 0 {
				s.add(p.table(t.Compact(), fmt.Sprintf("%s (%s)", s.Title, name), name))
			}
		case ".svg":
			svg, err := os.ReadFile(path)
			if err != nil {
				return err
			}
			if len(charts) < maxCharts {
				charts = append(charts, p.chart(svg, fmt.Sprintf("%s (%s)", s.Title, p.Lang.T(strings.TrimSuffix(name, ".svg")))))
			}
		}
	}
	if len(charts) > 0 {
		s.add(block{Charts: charts})
	}
	return nil
}
