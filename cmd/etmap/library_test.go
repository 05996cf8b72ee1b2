package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

func TestTheReadmesProgramRunsAsAnotherModule(t *testing.T) {
	t.Parallel()
	readme, err := os.ReadFile(filepath.Join(testenv.Root(), "README.md"))
	testenv.Must(t, err)
	_, program, _ := strings.Cut(string(readme), "```go\n")
	program, _, _ = strings.Cut(program, "```")
	dir := study(t)
	testenv.Must(t, os.WriteFile(filepath.Join(dir, "main.go"), []byte(program), 0o600))
	var out []byte
	for _, args := range [][]string{{"mod", "init", "mine"}, {"work", "init", ".", testenv.Root()}, {"run", ".", scenePath(dir, "20150608")}} {
		command := exec.CommandContext(t.Context(), "go", args...)
		command.Dir, command.Env = dir, append(os.Environ(), "GOFLAGS=", "GOPROXY=off")
		if out, err = command.CombinedOutput(); err != nil {
			t.Fatalf("go %q: %v\n%s", args, err, out)
		}
	}
	var cold, hot float64
	if _, err := fmt.Sscanf(string(out), "out/et24.tif, with anchors at %f and %f K", &cold, &hot); err != nil || cold >= hot {
		t.Errorf("it prints %q", out)
	}
	_, err = os.Stat(filepath.Join(dir, "out", "et24.tif"))
	testenv.Must(t, err)
}

func TestExamplesImportNothingInternal(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob(filepath.Join(testenv.Root(), "pkg", "*", "example_test.go"))
	if err != nil || len(paths) == 0 {
		t.Fatal("no examples", err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if testenv.Must(t, err); strings.Contains(string(text), "/internal/") {
			t.Errorf("%s imports what other modules cannot", path)
		}
	}
}
