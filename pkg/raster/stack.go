package raster

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// Stack is layers in order of name and date.
type Stack struct {
	Layers   []*Layer
	Notes    []string // what was recognised and assumed
	Warnings []string
}

// StackOptions settle what files do not say.
type StackOptions struct {
	// Variable picks a variable of a NetCDF or HDF file, or a layer of a folder.
	Variable string
	// Prefer is tried where Variable is "": a name equal to one of these wins, then one that contains it.
	Prefer []string
	// Start dates undated layers: it is the first one's day, month or year, and the others follow.
	Start    Period
	Unit     string // replaces the files' own
	GoodOnly bool   // also drops the MODIS pixels of doubtful quality
}

var (
	rasterExtension = regexp.MustCompile(`(?i)\.(tiff?|nc4?|hdf[45]?|h[45]|he5|img|asc|bil|hgt|vrt|jp2)$`)
	// PATH:VARIABLE picks a variable for one input.
	withVariable = regexp.MustCompile(`^(.+):([\w./-]+)$`)
)

// OpenStack reads files, folders or patterns such as rain/*.tif. Each band is a
// layer, dated by its metadata or its file's name, with fill as nodata and
// MODIS's quality bits applied. Values are in the files' own units: see [Stack.In].
func OpenStack(patterns []string, options StackOptions) (*Stack, error) {
	s := &Stack{}
	for _, pattern := range patterns {
		own := options
		if _, err := os.Stat(pattern); err != nil {
			if m := withVariable.FindStringSubmatch(pattern); m != nil {
				pattern, own.Variable = m[1], m[2]
			}
		}
		paths, err := Expand(pattern)
		if err != nil {
			return nil, err
		}
		var layers []*Layer
		for _, path := range paths {
			if qualityName.MatchString(filepath.Base(path)) && len(paths) > 1 {
				continue
			}
			found, err := s.layersOf(path, own)
			if err != nil {
				return nil, err
			}
			layers = append(layers, found...)
		}
		if layers, err = chooseLayers(layers, own); err != nil {
			return nil, fmt.Errorf("%s: %w", pattern, err)
		}
		s.Layers = append(s.Layers, layers...)
	}
	s.completePeriods(options.Start)
	order := s.Names()
	slices.SortStableFunc(s.Layers, func(a, b *Layer) int {
		return cmp.Or(slices.Index(order, a.Name)-slices.Index(order, b.Name), a.Period.Start.Compare(b.Period.Start))
	})
	return s, nil
}

// Expand lists the rasters that a path, folder or pattern stands for.
func Expand(pattern string) ([]string, error) {
	info, err := os.Stat(pattern)
	if err == nil && !info.IsDir() {
		return []string{pattern}, nil
	}
	var paths []string
	if err == nil {
		entries, _ := os.ReadDir(pattern)
		for _, entry := range entries {
			paths = append(paths, filepath.Join(pattern, entry.Name()))
		}
	} else if paths, _ = filepath.Glob(pattern); !strings.ContainsAny(pattern, "*?[") {
		return nil, fmt.Errorf("%s does not exist", pattern)
	}
	paths = slices.DeleteFunc(paths, func(path string) bool {
		return !rasterExtension.MatchString(path) || strings.HasPrefix(filepath.Base(path), ".")
	})
	if len(paths) == 0 {
		return nil, fmt.Errorf("no raster was found in %s", pattern)
	}
	return paths, nil
}

func (s *Stack) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(s.Notes, note) {
		s.Notes = append(s.Notes, note)
	}
}

// Names lists the layers' names, each once.
func (s *Stack) Names() []string { return namesOf(s.Layers) }

func namesOf(layers []*Layer) (names []string) {
	seen := map[string]bool{}
	for _, l := range layers {
		if !seen[l.Name] {
			seen[l.Name], names = true, append(names, l.Name)
		}
	}
	return names
}

// pick finds the name that the options ask for, or returns "".
func (o StackOptions) pick(names []string) string {
	wanted := o.Prefer
	if o.Variable != "" {
		wanted = []string{o.Variable}
	}
	contains := func(name, want string) bool {
		return strings.Contains(strings.ToLower(name), strings.ToLower(want)) && len(want) > 4
	}
	for _, matches := range []func(string, string) bool{strings.EqualFold, contains} {
		for _, want := range wanted {
			if i := slices.IndexFunc(names, func(name string) bool { return matches(name, want) }); i >= 0 {
				return names[i]
			}
		}
	}
	return ""
}

func chooseLayers(layers []*Layer, options StackOptions) ([]*Layer, error) {
	names := namesOf(layers)
	name := options.pick(names)
	switch {
	case name != "":
		return slices.DeleteFunc(layers, func(l *Layer) bool { return l.Name != name }), nil
	case options.Variable != "" && len(names) > 1:
		return nil, fmt.Errorf("no layer is named %q: there are %s", options.Variable, abridged(names))
	}
	return layers, nil
}

func abridged(names []string) string {
	if len(names) > 12 {
		return strings.Join(names[:12], ", ") + fmt.Sprintf(" and %d more", len(names)-12)
	}
	return strings.Join(names, ", ")
}

// completePeriods dates what has no date from start, and ends what has only a
// beginning at the stack's usual spacing.
func (s *Stack) completePeriods(start Period) {
	next := map[string]Period{}
	starts := map[string][]time.Time{}
	for _, l := range s.Layers {
		key := l.Name
		switch {
		case l.Period.IsZero() && !start.IsZero():
			key = ""
			l.Period = cmp.Or(next[key], start)
			next[key] = l.Period.next()
		case !l.Period.IsZero() && l.Period.Days() == 0:
			starts[key] = append(starts[key], l.Period.Start)
		}
	}
	for name, times := range starts {
		period := spacingOf(times)
		for _, l := range s.Layers {
			if l.Name == name && !l.Period.IsZero() && l.Period.Days() == 0 {
				l.Period = period(l.Period.Start)
			}
		}
	}
}

func (p Period) next() Period {
	switch {
	case p.Normal:
		return NormalMonth(p.End.Month())
	case p.IsMonth():
		return Month(p.End)
	case p.IsYear():
		return Year(p.End.Year())
	}
	return Period{Start: p.End, End: p.End.Add(p.End.Sub(p.Start))}
}

func spacingOf(times []time.Time) func(time.Time) Period {
	slices.SortFunc(times, time.Time.Compare)
	times = slices.Compact(times)
	least, sameDay := 400*24*time.Hour, true
	for i := 1; i < len(times); i++ {
		least, sameDay = min(least, times[i].Sub(times[i-1])), sameDay && times[i].Day()-times[0].Day() <= 2 && times[0].Day()-times[i].Day() <= 3
	}
	switch days := least.Hours() / 24; {
	case len(times) < 2:
		return Day
	case days < 1:
		return func(t time.Time) Period { return Period{Start: t, End: t.Add(least)} }
	case days >= 365 && days <= 366:
		return func(t time.Time) Period { return Year(t.Year()) }
	case days >= 28 && sameDay:
		return Month
	}
	return Day
}
