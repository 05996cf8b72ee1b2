package files

import (
	"context"
	"os"
	"slices"

	"github.com/etmap/etmap/internal/lang"
)

// Inputs are the files that a command reads, and so must never replace.
type Inputs []os.FileInfo

// NewInputs passes over what does not exist.
func NewInputs(paths []string) (inputs Inputs) {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			inputs = append(inputs, info)
		}
	}
	return inputs
}

func (in Inputs) holds(path string) bool {
	info, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(in, func(input os.FileInfo) bool { return os.SameFile(info, input) })
}

// Check fails if one of paths is an input, under any name or through any link.
func (in Inputs) Check(paths ...string) error {
	if i := slices.IndexFunc(paths, in.holds); i >= 0 {
		return lang.Errorf("%s is one of the inputs, and would be replaced: choose another output", paths[i])
	}
	return nil
}

type inputsKey struct{}

// Protect keeps [Run] from replacing or removing the inputs.
func (in Inputs) Protect(ctx context.Context) context.Context {
	return context.WithValue(ctx, inputsKey{}, in)
}

func inputsOf(ctx context.Context) Inputs {
	inputs, _ := ctx.Value(inputsKey{}).(Inputs)
	return inputs
}
