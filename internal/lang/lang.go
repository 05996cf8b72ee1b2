// Package lang translates what reports say into Spanish.
package lang

import (
	_ "embed"
	"fmt"
	"regexp"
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
// format verbs matches the finished message; $1, $2 stand for what they matched.
//
//go:embed es.txt
var spanish string

type pattern struct {
	english *regexp.Regexp
	spanish string
}

var verb = regexp.MustCompile(`%%|%[+.\d]*[dfgs]`)

var exact = sync.OnceValue(func() map[string]string {
	entries := map[string]string{}
	lines := strings.FieldsFunc(spanish, func(r rune) bool { return r == '\n' })
	for i := 0; i+1 < len(lines); i += 2 {
		entries[lines[i]] = strings.TrimSpace(lines[i+1])
	}
	return entries
})

var patterns = sync.OnceValue(func() (list []pattern) {
	for line := range strings.SplitSeq(spanish, "\n") {
		if translation, ok := exact()[line]; ok && verb.MatchString(line) {
			expression := verb.ReplaceAllStringFunc(strings.NewReplacer(`%\+\.`, "%+.", `%\.`, "%.").Replace(regexp.QuoteMeta(line)), func(v string) string {
				switch v[len(v)-1] {
				case '%':
					return "%"
				case 'd', 'f', 'g':
					return `([-+.\de]+)`
				}
				return "(.*?)"
			})
			list = append(list, pattern{regexp.MustCompile("^(?s)" + expression + "$"), translation})
		}
	}
	return list
})

var placeholder = regexp.MustCompile(`\$\d`)

// T translates a text or a finished message. What it does not know stays as it is.
func (l Lang) T(text string) string {
	if l != "es" || len(text) > 2000 {
		return text
	}
	if translation, ok := exact()[text]; ok {
		return translation
	}
	// A message may follow the name of a file or a station.
	subject, rest, named := strings.Cut(text, ": ")
	for _, p := range patterns() {
		if m := p.english.FindStringSubmatch(text); m != nil && (!named || !strings.HasPrefix(m[1], subject+": ")) {
			return placeholder.ReplaceAllStringFunc(p.spanish, func(n string) string { return l.T(m[n[1]-'0']) })
		}
	}
	if named {
		return subject + ": " + l.T(rest)
	}
	return text
}

// F formats a message and translates it.
func (l Lang) F(format string, args ...any) string { return l.T(fmt.Sprintf(format, args...)) }

// Month is a month's short name.
func (l Lang) Month(m time.Month) string {
	if l == "es" {
		return strings.Fields("Ene Feb Mar Abr May Jun Jul Ago Set Oct Nov Dic")[m-1]
	}
	return m.String()[:3]
}
