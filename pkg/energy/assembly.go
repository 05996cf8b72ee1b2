package energy

import (
	"slices"
	"strings"

	"github.com/etmap/etmap/pkg/algebra"
)

// An assembly puts a model's files together, for a scene or a table.
type assembly struct {
	*definition
	// below gives what a single model stands on: the bands, the surface and the parameters.
	below   func(single *definition) *algebra.Model
	weather *algebra.Model // replaces what one station would give; may be nil
	changes []*algebra.Model
}

// single is one model, with the user's changes last.
func (a assembly) single(d *definition, calibration *algebra.Model) *algebra.Model {
	model := a.below(d)
	if d.needs(needAnchors) {
		model = model.With(calibration)
	}
	ofMembers, _ := a.splitChanges()
	model = model.With(d.chain()...)
	if a.weather != nil {
		model = model.With(a.weather)
	}
	return model.With(ofMembers...)
}

// splitChanges sets apart the changes to the equations that combine the members.
// With anchors, et24 and held are each member's own.
func (a assembly) splitChanges() (ofMembers, ofWhole []*algebra.Model) {
	if a.members == nil {
		return a.changes, nil
	}
	combining := (&algebra.Model{}).With(a.chain()...)
	for _, change := range a.changes {
		var members, whole strings.Builder
		for _, e := range change.Equations() {
			if _, combines := combining.Lookup(e.Name); combines && (!a.needs(needAnchors) || e.Name != "et24" && e.Name != "held") {
				whole.WriteString(e.String())
			} else {
				members.WriteString(e.String())
			}
		}
		if whole.Len() > 0 {
			change, ofWhole = mustParse("changes", members.String()), append(ofWhole, mustParse("changes", whole.String()))
		}
		ofMembers = append(ofMembers, change)
	}
	return ofMembers, ofWhole
}

// whole is the chosen model, given each single's calibration.
func (a assembly) whole(calibration func(single *definition) *algebra.Model) *algebra.Model {
	first := a.singles()[0]
	base := a.single(first, calibration(first))
	if a.members == nil {
		return base
	}
	joined := base.Renamed(map[string]string{"et24": "et24" + first.suffix(), "held": "held" + first.suffix()})
	for _, member := range a.members[1:] {
		outputs := []string{"et24", "held"}
		if member.needs(needCells) {
			outputs = append(outputs, cellSources...)
		}
		joined = joined.With(branch(base, a.single(member, calibration(member)), member.suffix(), outputs...))
	}
	// Renaming made the flags the first member's.
	joined = joined.With(mustParse("flags", flagsOf(base)))
	_, ofWhole := a.splitChanges()
	return joined.With(slices.Concat(a.chain(), ofWhole)...)
}

func flagsOf(model *algebra.Model) string {
	flags, _ := model.Lookup("flags")
	return flags.String()
}

// mapsOfMembers names the further maps of a model that has members.
func (a assembly) mapsOfMembers() (names []string) {
	for _, member := range a.members {
		names = append(names, "et24"+member.suffix())
	}
	if _, ok := (&algebra.Model{}).With(a.chain()...).Lookup("et24_spread"); ok {
		names = append(names, "et24_spread")
	}
	return names
}

// branch is what variant needs for its outputs beyond base, with a suffix on
// the outputs and on each name that differs from base's.
func branch(base, variant *algebra.Model, suffix string, outputs ...string) *algebra.Model {
	renamed := map[string]string{}
	var text strings.Builder
	for _, e := range variant.Needed(outputs...) {
		shared, ok := base.Lookup(e.Name)
		usesRenamed := slices.ContainsFunc(e.Uses(), func(name string) bool { return renamed[name] != "" })
		if !ok || shared.Text != e.Text || slices.Contains(outputs, e.Name) || usesRenamed {
			renamed[e.Name] = e.Name + suffix
			text.WriteString(e.String())
		}
	}
	return mustParse(strings.TrimPrefix(suffix, "_"), text.String()).Renamed(renamed)
}
