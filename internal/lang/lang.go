// Package lang translates what etmap says into Spanish.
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

// spanish has English texts or formats, and their Spanish, on alternate lines.
//
//go:embed es.txt
var spanish string

var verb = regexp.MustCompile(`%%|%(?:\[\d\])?[-+.\d]*(?:\[\d\])?[dfgsqvwc]`)

var exact = sync.OnceValue(func() map[string]string {
	entries := map[string]string{}
	lines := strings.FieldsFunc(spanish, func(r rune) bool { return r == '\n' })
	for i := 0; i+1 < len(lines); i += 2 {
		entries[strings.ReplaceAll(lines[i], `\n`, "\n")] = strings.ReplaceAll(lines[i+1], `\n`, "\n")
	}
	return entries
})

// In a translation, $n is the nth value, itself translated. #n leaves one word as it is: a name, a flag or a file.
var placeholder = regexp.MustCompile(`[$#]\d`)

// A translated value needs no more translating.
type translated string

// fill puts values, which are strings or translated, in a translation.
func (l Lang) fill(translation string, values []any) string {
	return placeholder.ReplaceAllStringFunc(translation, func(n string) string {
		value := values[n[1]-'1']
		text, raw := value.(string)
		if raw && (n[0] == '$' || strings.Contains(text, " ")) {
			return l.T(text)
		}
		return fmt.Sprint(value)
	})
}

// F looks a format up, and then formats it.
func (l Lang) F(format string, args ...any) string {
	if l == "es" && exact()[format] != "" && !strings.Contains(format, "%[") {
		return l.fill(exact()[format], l.values(format, args))
	}
	return l.T(fmt.Errorf(format, args...).Error())
}

// values formats each argument by its verb.
func (l Lang) values(format string, args []any) (values []any) {
	for _, v := range verb.FindAllString(format, -1) {
		if v == "%%" {
			continue
		}
		arg := args[len(values)]
		if err, ok := arg.(error); ok {
			values = append(values, translated(l.Error(err)))
		} else {
			values = append(values, fmt.Sprintf(v, arg))
		}
	}
	return values
}

// Month is a month's short name.
func (l Lang) Month(m time.Month) string {
	if l == "es" {
		return strings.Fields("Ene Feb Mar Abr May Jun Jul Ago Set Oct Nov Dic")[m-1]
	}
	return m.String()[:3]
}
