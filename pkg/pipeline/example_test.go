package pipeline_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/etmap/etmap/pkg/pipeline"
)

// A program with one command of its own. The second run finds nothing to do.
func Example() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // only scratch

	path := filepath.Join(dir, "study.yaml")
	if err := os.WriteFile(path, []byte("version: 1\nproducts:\n  sites:\n    run: list\n"), 0o600); err != nil {
		panic(err)
	}
	study, err := pipeline.Load(path, pipeline.Program{
		Commands: map[string]pipeline.Command{"list": {Table: "sites.csv"}},
		Check:    func([]string) error { return nil },
		Run: func(_ context.Context, _ []string, dir, _ string) (pipeline.Log, error) {
			return pipeline.Log{}, os.WriteFile(filepath.Join(dir, "sites.csv"), []byte("station\nCanaán\n"), 0o600)
		},
	})
	if err != nil {
		panic(err)
	}
	for range 2 {
		outcomes, err := study.Run(context.Background(), pipeline.Options{})
		if err != nil {
			panic(err)
		}
		fmt.Println(outcomes[0].Task, "is", outcomes[0].Status)
	}
	// Output:
	// sites is built
	// sites is up to date
}
