package table

import (
	"strings"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/internal/lang"
)

// ReadText reads a file of up to limit bytes, in whatever encoding it was saved.
func ReadText(path string, limit int64) (string, error) {
	data, err := files.ReadLimited(path, limit)
	if err != nil {
		return "", err
	}
	text, _, err := Decode(data, "")
	if err != nil {
		return "", lang.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// ShellQuoted is text as a shell takes it.
func ShellQuoted(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
