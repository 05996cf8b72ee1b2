package lang

import (
	"fmt"
	"strings"
)

// A message is an error that remembers its format.
type message struct {
	error
	format string
	args   []any
}

func (m *message) Unwrap() error { return m.error }

// Errorf is [fmt.Errorf] for an error that [Lang.Error] can say in Spanish.
func Errorf(format string, args ...any) error {
	return &message{fmt.Errorf(format, args...), format, args}
}

// Error translates an error, and each that it wraps, by its format.
func (l Lang) Error(err error) string {
	if l != "es" {
		return err.Error()
	}
	switch e := err.(type) { //nolint:errorlint // each layer is translated in its turn
	case *message:
		if isFrame(e.format) {
			return l.fill(frame(e.format), l.values(e.format, e.args))
		}
		return l.F(e.format, e.args...)
	case interface{ Unwrap() []error }:
		var english, spanish []string
		for _, part := range e.Unwrap() {
			english = append(english, part.Error())
			spanish = append(spanish, l.Error(part))
		}
		if strings.Join(english, "\n") == err.Error() {
			return strings.Join(spanish, "\n")
		}
	}
	return l.T(err.Error())
}

// isFrame reports whether a format has no words of its own, as "%s: %w".
func isFrame(format string) bool {
	return strings.Trim(verb.ReplaceAllString(format, ""), " :;,()\n") == "" && !strings.Contains(format, "%[")
}

// frame is such a format as its own translation.
func frame(format string) string {
	n := 0
	return verb.ReplaceAllStringFunc(format, func(v string) string {
		if v == "%%" {
			return "%"
		}
		n++
		return fmt.Sprint("#", n)
	})
}
