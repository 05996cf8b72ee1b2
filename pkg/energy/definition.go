package energy

import (
	"bytes"
	"cmp"
	"embed"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/etmap/etmap/internal/lang"
	"github.com/etmap/etmap/internal/suggest"
	"github.com/etmap/etmap/internal/table"
	"github.com/etmap/etmap/pkg/algebra"
)

//go:embed equations/*.eq
var equationFiles embed.FS

// What a model may need, besides a pixel.
const (
	needAnchors = "anchors"
	needCells   = "cells"
	needWeather = "weather"
)

// neededFor says which need supplies each name.
var neededFor = map[string]string{
	"dt_a": needAnchors, "dt_b": needAnchors, "ts_cold": needAnchors, "ts_cell": needCells, "ndvi_cell": needCells,
	"ea": needWeather, "t_mean": needWeather, "t_overpass": needWeather, "rnl_clear": needWeather,
	"etr_hour": needWeather, "etr24": needWeather, "eto24": needWeather,
}

// ModelInfo is what a model's file declares.
type ModelInfo struct {
	Name    string
	Title   string
	Needs   []string // of anchors, cells and weather
	Members []string // the models that it combines
	// Error is its mean absolute error at flux towers, in mm/day, or 0 if that is not measured.
	Error float64
}

// A definition is a file of equations with its declarations.
type definition struct {
	ModelInfo
	base         *definition
	members      []*definition
	uncorrected  bool // Level 1 stays at the top of the atmosphere
	ownEquations *algebra.Model
}

func (d *definition) needs(need string) bool { return slices.Contains(d.Needs, need) }

// singles are the models that run for d: its members, or itself.
func (d *definition) singles() []*definition {
	if d.members != nil {
		return d.members
	}
	return []*definition{d}
}

// chain lists d's equations after those that it builds on.
func (d *definition) chain() []*algebra.Model {
	if d == nil {
		return nil
	}
	return append(d.base.chain(), d.ownEquations)
}

// anchorBase is the model that brings in the anchors, which are chosen by its
// equations so that all that build on it share them. Without anchors it is the first single.
func (d *definition) anchorBase() *definition {
	for _, single := range d.singles() {
		for single.base != nil && single.base.needs(needAnchors) {
			single = single.base
		}
		if single.needs(needAnchors) {
			return single
		}
	}
	return d.singles()[0]
}

// suffix ends the names of a member's own quantities.
func (d *definition) suffix() string { return "_" + strings.ReplaceAll(d.Name, "-", "_") }

var declaration = regexp.MustCompile(`^\s*(title|builds on|members|needs|reflectance|error)\s+([^=\s][^#]*)`)

// parseDefinition reads the declarations, which stand before the first equation.
func parseDefinition(file, name, text string) (*definition, error) {
	d := &definition{ModelInfo: ModelInfo{Name: name}}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if m := declaration.FindStringSubmatch(line); m != nil {
			if err := d.declare(m[1], strings.TrimSpace(m[2])); err != nil {
				return nil, lang.Errorf("%s:%d: %w", file, i+1, err)
			}
			lines[i] = ""
		} else if code, _, _ := strings.Cut(line, "#"); strings.Contains(code, "=") {
			break
		}
	}
	if d.base != nil && len(d.members) != len(d.base.members) {
		return nil, lang.Errorf("%s: a model either builds on another or has members", file)
	}
	slices.Sort(d.Needs)
	d.Needs = slices.Compact(d.Needs)
	var err error
	d.ownEquations, err = algebra.Parse(file, strings.Join(lines, "\n"))
	return d, err
}

func (d *definition) declare(key, value string) (err error) {
	list := strings.Fields(strings.ReplaceAll(value, ",", " "))
	switch key {
	case "title":
		d.Title = value
	case "error":
		d.Error, err = strconv.ParseFloat(value, 64)
	case "reflectance":
		if value != "top" && value != "surface" {
			return lang.Errorf("reflectance is top or surface, not %q", value)
		}
		d.uncorrected = value == "top"
	case "needs":
		for _, need := range list {
			if need != needAnchors && need != needCells && need != needWeather {
				return lang.Errorf("a model needs anchors, cells or weather, not %q", need)
			}
		}
		d.Needs = append(d.Needs, list...)
	case "builds on":
		if d.base, err = embedded(value); err != nil {
			return err
		}
		d.Needs, d.uncorrected = append(d.Needs, d.base.Needs...), d.base.uncorrected
		if d.base.members != nil { // the file changes how they are combined
			d.Members, d.members = d.base.Members, d.base.members
		}
	case "members":
		for _, name := range list {
			member, err := embedded(name)
			if err != nil {
				return err
			}
			if member.Title == "" || member.members != nil {
				return lang.Errorf("%s is not a single model, as a member must be", name)
			}
			d.Members, d.members, d.Needs = append(d.Members, name), append(d.members, member), append(d.Needs, member.Needs...)
		}
	}
	return err
}

var embeddedDefinitions sync.Map

func embedded(name string) (*definition, error) {
	if d, ok := embeddedDefinitions.Load(name); ok {
		return d.(*definition), nil
	}
	text, err := equationFiles.ReadFile("equations/" + name + ".eq")
	if err != nil {
		return nil, unknownModel(name)
	}
	d, err := parseDefinition(name+".eq", name, string(text))
	if err == nil {
		embeddedDefinitions.Store(name, d)
	}
	return d, err
}

func unknownModel(name string) error {
	return lang.Errorf("no model is named %q%s: use %s, or a FILE.eq", name, suggest.Hint(name, Models()), strings.Join(Models(), ", "))
}

// builtin gives an embedded file's own equations; the tests prove that each is valid.
func builtin(name string) *algebra.Model {
	d, err := embedded(name)
	if err != nil {
		panic(err)
	}
	return d.ownEquations
}

// Models lists the models' names: those of the embedded files that have a title.
func Models() []string {
	names := []string{SEBAL, METRIC, SSEBop, Ensemble}
	entries, _ := equationFiles.ReadDir("equations")
	for _, entry := range entries {
		text, _ := equationFiles.ReadFile("equations/" + entry.Name())
		if name := strings.TrimSuffix(entry.Name(), ".eq"); bytes.Contains(text, []byte("\ntitle ")) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// IsModelFile reports whether a model is named by its file.
func IsModelFile(model string) bool { return strings.EqualFold(filepath.Ext(model), ".eq") }

// Describe reads the declarations of a model, given by its name or file.
func Describe(model string) (ModelInfo, error) {
	d, err := define(model)
	if err != nil {
		return ModelInfo{}, err
	}
	return d.ModelInfo, nil
}

func define(model string) (*definition, error) {
	if IsModelFile(model) {
		return readDefinition(model)
	}
	if !slices.Contains(Models(), model) {
		return nil, unknownModel(model)
	}
	return embedded(model)
}

// readDefinition lets a user's file leave its declarations out: it then builds
// on the air, and needs whatever its equations use.
func readDefinition(path string) (*definition, error) {
	text, err := table.ReadText(path, 1<<20)
	if err != nil {
		return nil, err
	}
	d, err := parseDefinition(path, filepath.Base(path), text)
	if err != nil {
		return nil, err
	}
	d.Title, d.Error = cmp.Or(d.Title, d.Name), 0 // a copy's error is that of the original
	if d.base == nil && d.members == nil && !d.needs(needAnchors) {
		d.base, _ = embedded("air")
	}
	whole := builtin("surface").With(d.chain()...)
	if _, ok := whole.Lookup("et24"); !ok {
		return nil, lang.Errorf("%s does not define et24, the day's ET in mm: define it, or start with a line such as \"builds on kc\"", path)
	}
	for _, e := range whole.Needed("et24", "flags") {
		for _, name := range e.Uses() {
			_, isDefined := whole.Lookup(name)
			if need := neededFor[name]; need != "" && !isDefined && !d.needs(need) && d.members == nil {
				d.Needs = append(d.Needs, need)
			}
		}
	}
	return d, nil
}
