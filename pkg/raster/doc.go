// Package raster reads, aligns, samples and writes maps.
//
// A [Layer] is a recipe for values: a band of a file, or something derived from
// others. It can be read on any [Grid], and is aligned on the way. A [Pass]
// visits a grid's tiles on a pool of workers, in bounded memory, and writes
// Cloud Optimized GeoTIFFs. Values are float32 in physical units, and NaN is nodata.
package raster
