// Package algebra compiles named equations into programs over rasters.
//
// A model is text with one equation a line, and its meaning, [unit] and
// (source) in the comment above it:
//
//	# Soil-adjusted vegetation index [-] (Huete 1988)
//	savi = 1.5 * (nir - red) / (0.5 + nir + red)
//
// Equations may come in any order. [Model.Compile] keeps those that the wanted
// outputs need, folds constants and computes shared subexpressions once. The
// [Program] evaluates one pixel in float64 or, through a [Machine], slices of
// float32 on vector kernels. NaN is nodata, and passes through every operation
// but isnan, coalesce and the branch that where does not take.
//
// docs/equations.md describes the language.
package algebra
