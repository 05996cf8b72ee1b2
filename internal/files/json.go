package files

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/etmap/etmap/internal/lang"
)

// maxJSONBytes bounds a stored file; the largest real ones are under 1 MiB.
const maxJSONBytes = 16 << 20

// Stamp opens every JSON file that etmap stores.
type Stamp struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// JSON adapts a value for [File] and [Write].
func JSON(value any) func(io.Writer) error {
	return func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		return encoder.Encode(value)
	}
}

// ReadJSON loads a stored file of the format of newest, and of no later version.
func ReadJSON(path string, newest Stamp, value any) error {
	data, err := ReadLimited(path, maxJSONBytes)
	if err != nil {
		return err
	}
	if err := DecodeJSON(data, newest, value); err != nil {
		return lang.Errorf("%s: %w", path, err)
	}
	return nil
}

// DecodeJSON is [ReadJSON] on a file's content.
func DecodeJSON(data []byte, newest Stamp, value any) error {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	var found Stamp
	switch err := json.Unmarshal(data, &found); {
	case err != nil:
		return lang.Errorf("not an %s file: %w", newest.Format, err)
	case found.Format != newest.Format || found.Version < 1:
		return lang.Errorf("not an %s file", newest.Format)
	case found.Version > newest.Version:
		return lang.Errorf("this etmap reads %s files up to version %d: upgrade it to read version %d", newest.Format, newest.Version, found.Version)
	}
	return json.Unmarshal(data, value)
}

// ReadLimited reads a whole file, or refuses one of more than limit bytes.
func ReadLimited(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, lang.Errorf("cannot open %s: %w", path, cause(err))
	}
	defer file.Close() //nolint:errcheck // only read
	tooLarge := lang.Errorf("%s is larger than the limit of %d MiB for such a file", path, limit>>20)
	if info, err := file.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, lang.Errorf("cannot read %s: %w", path, cause(err))
	}
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, nil
}

// RequireNumbers fails if a stored file lacks a number, or has null for one,
// which would otherwise be read as 0. A key such as target/min passes through arrays.
func RequireNumbers(path string, keys ...string) error {
	data, err := ReadLimited(path, maxJSONBytes)
	if err != nil {
		return err
	}
	var document any
	if err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &document); err != nil {
		return err
	}
	for _, key := range keys {
		if !hasNumbers(document, strings.Split(key, "/")) {
			return lang.Errorf("it lacks a number under %q", strings.ReplaceAll(key, "/", "."))
		}
	}
	return nil
}

func hasNumbers(value any, key []string) bool {
	switch v := value.(type) {
	case []any:
		return !slices.ContainsFunc(v, func(item any) bool { return !hasNumbers(item, key) })
	case map[string]any:
		return len(key) > 0 && hasNumbers(v[key[0]], key[1:])
	case float64:
		return len(key) == 0
	}
	return false
}
