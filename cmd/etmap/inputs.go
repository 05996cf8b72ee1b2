package main

import (
	"os"
	"regexp"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/etmap/etmap/internal/files"
	"github.com/etmap/etmap/pkg/landsat"
	"github.com/etmap/etmap/pkg/raster"
)

// inputsOf finds the files that a command line names, so that no output replaces one.
func inputsOf(c *cobra.Command, args []string) files.Inputs {
	texts := slices.Clone(args)
	c.Flags().Visit(func(f *pflag.Flag) {
		if _, isPath := f.Annotations[pathAnnotation]; !isPath {
			return
		}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			texts = append(texts, list.GetSlice()...)
		} else {
			texts = append(texts, f.Value.String())
		}
	})
	var paths []string
	for _, text := range texts {
		for _, path := range filesIn(text) {
			paths = append(append(paths, path), raster.Parts(path)...)
		}
	}
	return files.NewInputs(paths)
}

// valueParts splits [name=]PATH[:VARIABLE].
var valueParts = regexp.MustCompile(`^(?s)(?:\w+=)?(.*?)(?::[\w./-]+)?$`)

func filesIn(text string) []string {
	for _, pattern := range []string{text, valueParts.FindStringSubmatch(text)[1]} {
		if info, err := os.Stat(pattern); err == nil && info.IsDir() {
			if landsat.Is(pattern) {
				return nil // its bands have names that no output has, and results may be kept beside them
			}
			rasters, _ := raster.Expand(pattern)
			return rasters
		}
		if found := files.Glob(pattern); pattern != "" && found != nil {
			return found
		}
	}
	return nil
}
