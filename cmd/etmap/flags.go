package main

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/etmap/etmap/internal/lang"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/etmap/etmap/internal/coord"
	"github.com/etmap/etmap/pkg/raster"
)

// flags defines a command's flags. A name in `backquotes` in a usage stands for the value.
type flags struct {
	*pflag.FlagSet
	command *cobra.Command
}

// parsed is a flag whose text a function reads.
type parsed struct {
	set     func(string) error
	initial string
}

func (p parsed) Set(text string) error { return p.set(text) }
func (p parsed) String() string        { return p.initial }
func (p parsed) Type() string          { return "value" }

// with defines a flag, unless the command has already given the name a meaning of its own.
func (f flags) with(name, usage string, set func(string) error) {
	if f.Lookup(name) == nil {
		f.Var(parsed{set: set}, name, usage)
	}
}

func parseNumber(text string) (float64, error) {
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || math.IsNaN(v-v) {
		return 0, errors.New("not a number")
	}
	return v, nil
}

func (f flags) number(to *float64, name string, least, most float64, usage string) {
	f.with(name, usage, func(text string) (err error) {
		if *to, err = parseNumber(text); err == nil && (*to < least || *to > most) {
			err = lang.Errorf("it must be from %g to %g", least, most)
		}
		return err
	})
}

// optional leaves a nil pointer if the flag is not given.
func (f flags) optional(to **float64, name, usage string) {
	f.with(name, usage, func(text string) error {
		v, err := parseNumber(text)
		*to = &v
		return err
	})
}

func (f flags) numbers(to *[]float64, name, usage string) {
	f.with(name, usage, func(text string) error {
		for part := range strings.SplitSeq(text, ",") {
			v, err := parseNumber(strings.TrimSpace(part))
			*to = append(*to, v)
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (f flags) text(to *string, name, usage string) {
	f.with(name, usage, func(text string) error {
		*to = text
		return nil
	})
}

// list takes names between commas.
func (f flags) list(to *[]string, name, usage string) {
	f.with(name, usage, func(text string) error {
		for part := range strings.SplitSeq(text, ",") {
			part = strings.TrimSpace(part)
			if part != "" {
				*to = append(*to, part)
			}
		}
		return nil
	})
}

// choice keeps the value that to has as the default.
func (f flags) choice(to *string, name, usage string, choices ...string) {
	f.Var(parsed{func(text string) error {
		*to = strings.ToLower(text)
		if !slices.Contains(choices, *to) {
			return lang.Errorf("use %s", strings.Join(choices, ", "))
		}
		return nil
	}, *to}, name, usage+": `"+strings.Join(choices, "|")+"`")
	_ = f.command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

func (f flags) angle(to *float64, name string, most float64, usage string) {
	f.with(name, usage, func(text string) error {
		angle, err := coord.ParseAngle(text)
		*to = angle.Degrees
		if err == nil && math.Abs(*to) > most {
			err = lang.Errorf("it must be from -%g to %[1]g degrees", most)
		}
		return err
	})
}

func (f flags) point(to **raster.Point, name, usage string) {
	f.with(name, usage, func(text string) (err error) {
		*to = &raster.Point{}
		(*to).X, (*to).Y, err = coord.ParsePair(text)
		return err
	})
}

func (f flags) period(to *raster.Period, name, usage string) {
	f.with(name, usage, func(text string) (err error) {
		*to, err = raster.ParsePeriod(text)
		return err
	})
}

// pathAnnotation marks the flags whose values a pipeline must find and watch.
const pathAnnotation = "etmap-path"

// extensionAnnotation marks a flag whose value is a path if it has this extension.
const extensionAnnotation = "etmap-extension"

func (f flags) path(to *string, name, usage string) {
	f.StringVar(to, name, "", usage)
	f.Lookup(name).Annotations = map[string][]string{pathAnnotation: nil}
}

// paths may be given several times.
func (f flags) paths(to *[]string, name, usage string) {
	f.StringArrayVar(to, name, nil, usage)
	f.Lookup(name).Annotations = map[string][]string{pathAnnotation: nil}
}

func (f flags) require(names ...string) {
	for _, name := range names {
		if err := f.command.MarkFlagRequired(name); err != nil {
			panic(err)
		}
	}
}

func (a *app) tableOutput(f flags) {
	f.StringVarP(&a.output, "output", "o", "", "write the table to a .csv, .xlsx or .json `FILE`")
}

func (a *app) requiredOutput(f flags, usage string) {
	f.StringVarP(&a.output, "output", "o", "", usage)
	f.require("output")
}

func (a *app) workFlags(f flags) {
	f.IntVar(&a.work.Workers, "workers", 0, "the number of workers (default: one for each core)")
	f.IntVar(&a.work.TileSize, "tile-size", 0, "the side of a tile, in pixels (default 256)")
}

func (a *app) langFlag(f flags) {
	f.text(&a.lang, "lang", "the language of messages, reports and figures: `en|es`")
}

func (a *app) chartFlags(f flags) {
	a.chartFormat = "png"
	f.StringVar(&a.chartDir, "charts", "", "save charts in this `DIR`")
	f.choice(&a.chartFormat, "chart-format", "the charts' format", "png", "svg", "pdf")
	a.langFlag(f)
}

// aliases are the names that other commands have for a flag. Each serves where the command lacks it and has the other.
var aliases = [][2]string{{"basin", "aoi"}, {"aoi", "basin"}, {"eto", "method"}, {"method", "eto"}, {"stations", "points"}, {"weather", "record"}}

func allowAliases(set *pflag.FlagSet) {
	names := map[string]string{}
	for _, pair := range aliases {
		if set.Lookup(pair[0]) == nil && set.Lookup(pair[1]) != nil {
			names[pair[0]] = pair[1]
		}
	}
	set.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(cmp.Or(names[name], name))
	})
}
