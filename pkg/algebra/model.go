package algebra

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Equation defines one named quantity.
type Equation struct {
	Name    string
	Text    string // the right-hand side, as written
	Meaning string
	Unit    string
	Source  string

	root  *expression
	start int // offset of Text in what was parsed
}

// Uses lists the names on the right-hand side, each once.
func (e Equation) Uses() []string {
	var names []string
	seen := map[string]bool{}
	e.root.eachName(func(n *expression) {
		if _, constant := namedConstants[n.text]; !constant && !seen[n.text] {
			seen[n.text] = true
			names = append(names, n.text)
		}
	})
	return names
}

// String writes the equation with its comment, as [Parse] reads it.
func (e Equation) String() string {
	comment := e.Meaning
	if e.Unit != "" || e.Source != "" {
		comment += " [" + e.Unit + "]"
	}
	if e.Source != "" {
		comment += " (" + e.Source + ")"
	}
	if comment != "" {
		comment = "# " + strings.TrimSpace(comment) + "\n"
	}
	return comment + e.Name + " = " + e.Text + "\n"
}

// renaming returns e with each use of a name in newNames replaced.
func (e Equation) renaming(newNames map[string]string) Equation {
	var text strings.Builder
	copied := 0
	e.root.eachName(func(n *expression) {
		if name, ok := newNames[n.text]; ok {
			text.WriteString(e.Text[copied:n.at.offset-e.start] + name)
			copied = n.end - e.start
		}
	})
	if copied == 0 {
		return e
	}
	parsed, err := ParseExpression(e.root.at.source.file, e.Name, text.String()+e.Text[copied:])
	if err != nil { // only if the longer names pass the size limit; compiling then reports the old ones
		return e
	}
	e.Text, e.root, e.start = parsed.equations[0].Text, parsed.equations[0].root, 0
	return e
}

// Model is a set of equations. It does not change once made, and the zero Model
// is empty.
type Model struct {
	equations []Equation
	index     map[string]int
}

func (m *Model) set(e Equation) {
	if i, ok := m.index[e.Name]; ok {
		m.equations[i] = e
		return
	}
	if m.index == nil {
		m.index = map[string]int{}
	}
	m.index[e.Name] = len(m.equations)
	m.equations = append(m.equations, e)
}

// Equations lists the equations in the order written.
func (m *Model) Equations() []Equation { return slices.Clone(m.equations) }

// Lookup finds an equation by name.
func (m *Model) Lookup(name string) (Equation, bool) {
	if i, ok := m.index[name]; ok {
		return m.equations[i], true
	}
	return Equation{}, false
}

// With returns m with the equations of each of changes in turn added, or put in
// place of those of the same name. A replacement without a unit inherits the
// meaning and unit. One that mentions itself, as "ts = ts + 1" does, means the
// equation it replaces, which is kept as ts_0 (or ts_1, if that is taken).
func (m *Model) With(changes ...*Model) *Model {
	merged := &Model{slices.Clone(m.equations), maps.Clone(m.index)}
	for _, change := range changes {
		for _, e := range change.equations {
			if old, replaces := merged.Lookup(e.Name); replaces {
				e = merged.succeed(old, e)
			}
			merged.set(e)
		}
	}
	return merged
}

func (m *Model) succeed(old, e Equation) Equation {
	if e.Meaning == "" {
		e.Meaning = old.Meaning
	}
	if e.Unit == "" {
		e.Unit = old.Unit
	}
	if !slices.Contains(e.Uses(), e.Name) {
		return e
	}
	for n, taken := 0, true; taken; n++ {
		old.Name = fmt.Sprintf("%s_%d", e.Name, n)
		_, taken = m.index[old.Name]
	}
	m.set(old)
	return e.renaming(map[string]string{e.Name: old.Name})
}

// Renamed returns m with each name that is a key of newNames replaced, on both
// sides of every equation. It lets variants of one model share a program.
func (m *Model) Renamed(newNames map[string]string) *Model {
	renamed := &Model{}
	for _, e := range m.equations {
		e = e.renaming(newNames)
		if name, ok := newNames[e.Name]; ok {
			e.Name = name
		}
		renamed.set(e)
	}
	return renamed
}

// Needed lists the equations that outputs depend on, each after those it uses.
func (m *Model) Needed(outputs ...string) []Equation {
	var needed []Equation
	seen := map[string]bool{}
	var visit func(names []string)
	visit = func(names []string) {
		for _, name := range names {
			if e, ok := m.Lookup(name); ok && !seen[name] {
				seen[name] = true
				visit(e.Uses())
				needed = append(needed, e)
			}
		}
	}
	visit(outputs)
	return needed
}

// Names lists the equations' names in the order written.
func (m *Model) Names() []string {
	names := make([]string, len(m.equations))
	for i, e := range m.equations {
		names[i] = e.Name
	}
	return names
}

// String writes the model as [Parse] reads it.
func (m *Model) String() string {
	parts := []string{fmt.Sprintf("version %d\n", formatVersion)}
	for _, e := range m.equations {
		parts = append(parts, e.String())
	}
	return strings.Join(parts, "\n")
}
