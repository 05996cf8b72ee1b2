// Package lang translates what etmap says into Spanish.
package lang

import (
	_ "embed"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// Lang is "en" or "es". Anything else is taken as English.
type Lang string

// Check fails on a language that is not offered.
func (l Lang) Check() error {
	if l != "" && l != "en" && l != "es" {
		return fmt.Errorf("--lang is en or es, not %q", string(l))
	}
	return nil
}

// spanish has English and Spanish on alternate lines. An English line with
// format verbs matches the finished message, so errors need no language of their own.
//
//go:embed es.txt
var spanish string

// A pattern finds a finished message that came from a format.
type pattern struct {
	clue    string // its longest stretch of fixed text, which spares most of the matching
	english func() *regexp.Regexp
	spanish string
	fixed   int
}

var verb = regexp.MustCompile(`%%|%(?:\[\d\])?[-+.\d]*(?:\[\d\])?[dfgsqvwc]`)

var exact = sync.OnceValue(func() map[string]string {
	entries := map[string]string{}
	lines := strings.FieldsFunc(spanish, func(r rune) bool { return r == '\n' })
	for i := 0; i+1 < len(lines); i += 2 {
		entries[strings.ReplaceAll(lines[i], `\n`, "\n")] = strings.ReplaceAll(lines[i+1], `\n`, "\n")
	}
	return entries
})

// patterns are in order of their fixed text, so that the most particular one wins.
var patterns = sync.OnceValue(func() (list []pattern) {
	for _, format := range slices.Sorted(maps.Keys(exact())) {
		if parts := verb.Split(format, -1); len(parts) > 1 {
			list = append(list, pattern{
				clue: slices.MaxFunc(parts, func(a, b string) int { return len(a) - len(b) }), fixed: len(strings.Join(parts, "")),
				english: sync.OnceValue(func() *regexp.Regexp { return matcher(format) }), spanish: exact()[format],
			})
		}
	}
	slices.SortStableFunc(list, func(a, b pattern) int { return b.fixed - a.fixed })
	return list
})

func matcher(format string) *regexp.Regexp {
	expression, verbs := "^(?s)", append(verb.FindAllString(format, -1), "")
	for i, fixed := range verb.Split(format, -1) {
		expression += regexp.QuoteMeta(fixed)
		switch v := verbs[i]; {
		case v == "":
		case v == "%%":
			expression += "%"
		case strings.ContainsAny(v[len(v)-1:], "dfg"):
			expression += `([-+.\de]+|NaN|[-+]Inf)`
		case strings.HasSuffix(v, "q"):
			expression += `(".*?")`
		default:
			expression += "(.*?)"
		}
	}
	return regexp.MustCompile(expression + "$")
}

// In a translation, $n is the nth value, itself translated. #n leaves one word as it is: a name, a flag or a file.
var placeholder = regexp.MustCompile(`[$#]\d`)

func (l Lang) fill(translation string, values []string) string {
	return placeholder.ReplaceAllStringFunc(translation, func(n string) string {
		value := values[n[1]-'1']
		if n[0] == '#' && !strings.Contains(value, " ") {
			return value
		}
		return l.T(value)
	})
}

// T translates a text or a finished message. What it does not know stays as it is.
func (l Lang) T(text string) string {
	if l != "es" || len(text) > 8000 {
		return text
	}
	if translation, ok := exact()[text]; ok && !placeholder.MatchString(translation) {
		return translation
	}
	for _, p := range patterns() {
		if !strings.Contains(text, p.clue) {
			continue
		}
		// A pattern of few words must not swallow a message that only has them somewhere.
		if m := p.english().FindStringSubmatch(text); m != nil && (p.fixed > 24 || !slices.ContainsFunc(m[1:], isClause)) {
			return l.fill(p.spanish, m[1:])
		}
	}
	// A message may follow the name of a file or a station, or be several.
	for _, separator := range []string{"\n", ": ", "; "} {
		if subject, rest, ok := strings.Cut(text, separator); ok {
			if separator != ": " || strings.Contains(subject, " ") {
				subject = l.T(subject)
			}
			return subject + separator + l.T(rest)
		}
	}
	for _, separator := range []string{", ", " and "} {
		if first, rest, ok := strings.Cut(text, separator); ok && l.T(first) != first && strings.Contains(first, " ") {
			return l.T(first) + strings.Replace(separator, "and", "y", 1) + l.T(rest)
		}
	}
	return text
}

func isClause(value string) bool {
	return strings.Contains(value, ": ") || strings.Contains(value, "\n")
}

// F looks a format up, and then formats it.
func (l Lang) F(format string, args ...any) string {
	translation, ok := exact()[format]
	if l != "es" || !ok || strings.Contains(format, "%[") {
		return l.T(fmt.Sprintf(format, args...))
	}
	var values []string
	for _, v := range verb.FindAllString(format, -1) {
		if v != "%%" {
			values = append(values, fmt.Sprintf(v, args[len(values)]))
		}
	}
	return l.fill(translation, values)
}

// Month is a month's short name.
func (l Lang) Month(m time.Month) string {
	if l == "es" {
		return strings.Fields("Ene Feb Mar Abr May Jun Jul Ago Set Oct Nov Dic")[m-1]
	}
	return m.String()[:3]
}
