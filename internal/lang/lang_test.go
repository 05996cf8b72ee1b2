package lang

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

func TestFinishedMessagesAreTranslated(t *testing.T) {
	for english, want := range map[string]string{
		"Rain (mm/day)": "Lluvia (mm/día)",
		"a.csv: UTF-8 text separated by commas: a row for each time":                                                 "a.csv: texto UTF-8 separado por comas: una fila por fecha",
		"Calibration: ETo' = 0.5800 ETo +44.77 mm/month, to pan; RMSE 1.00 fitted, and 2.00 with each year left out": "Calibración: ETo' = 0.5800 ETo +44.77 mm/mes, con tanque; RMSE 1.00 en el ajuste y 2.00 dejando fuera cada año",
		"a user's $1 words": "a user's $1 words",
	} {
		if got := Lang("es").T(english); got != want || Lang("en").T(english) != english {
			t.Errorf("%q became %q", english, got)
		}
	}
}

func TestEveryPlaceholderHasItsVerb(t *testing.T) {
	for _, p := range patterns() {
		for _, n := range placeholder.FindAllString(p.spanish, -1) {
			if int(n[1]-'0') > p.english().NumSubexp() {
				t.Errorf("%s has no verb in %s", n, p.english())
			}
		}
	}
}

func TestReportsAndEquationsAreCovered(t *testing.T) {
	for pattern, texts := range map[string]*regexp.Regexp{
		"pkg/report/*.*":            regexp.MustCompile(`(?:\.[TF]\(|\{\{t )"([^"]*[^" ])"`),
		"pkg/energy/equations/*.eq": regexp.MustCompile(`(?m)^# (.*?) \[`),
	} {
		paths, _ := filepath.Glob(filepath.Join(testenv.Root(), pattern))
		found := 0
		for _, path := range paths {
			source, err := os.ReadFile(path)
			testenv.Must(t, err)
			for _, m := range texts.FindAllStringSubmatch(string(source), -1) {
				if found++; exact()[m[1]] == "" && !strings.HasSuffix(path, "_test.go") {
					t.Errorf("%s: %q has no translation", filepath.Base(path), m[1])
				}
			}
		}
		if found < 20 {
			t.Errorf("only %d texts were found in %s", found, pattern)
		}
	}
}
