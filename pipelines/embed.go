// Package pipelines holds the example pipelines, which etmap demo writes out
// beside the inputs that they name.
package pipelines

import "embed"

// Files are the examples, and the real tables that they use.
//
//go:embed *.yaml *.eq canaan
var Files embed.FS
