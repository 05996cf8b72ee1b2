package lang

import (
	"errors"
	"io/fs"
	"testing"
)

func TestErrorsAreTranslatedByTheirFormats(t *testing.T) {
	long := Errorf("row %d is longer than the limit of %d MiB", 7, 1)
	for want, err := range map[string]error{
		"la fila 7 supera el límite de 1 MiB":                  long,
		"a;b.csv, fila 2: la fila 7 supera el límite de 1 MiB": Errorf("%s, row %d: %w", "a;b.csv", 2, long),
		"Rain: la fila 7 supera el límite de 1 MiB":            Errorf("%s: %w", "Rain", long),
		"interrumpido\nla fila 7 supera el límite de 1 MiB":    errors.Join(errors.New("interrupted"), long),
	} {
		if got := Lang("es").Error(err); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if got := Lang("en").Error(err); got != err.Error() {
			t.Errorf("English became %q", got)
		}
	}
}

func TestErrorsKeepTheirCause(t *testing.T) {
	if err := Errorf("%s: %w", "a.csv", fs.ErrNotExist); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v has lost its cause", err)
	}
}
