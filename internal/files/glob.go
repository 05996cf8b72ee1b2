package files

import (
	"path/filepath"
	"strings"
)

var globEscaper = strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`)

// Glob lists what a pattern matches. A folder that exists is taken literally, whatever marks its name has.
func Glob(pattern string) []string {
	dir := nearestExisting(pattern)
	rest, err := filepath.Rel(dir, pattern)
	if err != nil {
		return nil
	}
	found, _ := filepath.Glob(filepath.Join(globEscaper.Replace(dir), rest)) // a malformed pattern matches nothing
	return found
}
