package main

import (
	"errors"

	"github.com/etmap/etmap/pkg/refet"
)

// refetFlags choose the variants of reference ET.
type refetFlags struct {
	options          refet.Options
	vapour, clearSky string
}

func (r *refetFlags) define(f flags) {
	r.vapour, r.clearSky = "fao56", "simple"
	f.choice(&r.vapour, "ea", "vapour pressure from mean RH as FAO-56 does, or at the mean temperature as CROPWAT does", "fao56", "tmean")
	f.choice(&r.clearSky, "clear-sky", "the model of clear-sky radiation", "simple", "full")
	f.BoolVar(&r.options.Estimate, "estimate", false, "let every method use FAO-56's estimates of missing humidity, radiation and wind")
	f.number(&r.options.KRs, "krs", 0.05, 0.3, "the coefficient `K` of radiation from temperature (default 0.16; 0.19 on a coast)")
}

func (r *refetFlags) defineAll(f flags) {
	r.define(f)
	o := &r.options
	f.with("kp", "the pan coefficient: `table|regression|NUMBER`", func(text string) (err error) {
		o.Pan.Regression = text == "regression"
		if text != "table" && text != "regression" {
			if o.Pan.Kp, err = parseNumber(text); err != nil || o.Pan.Kp <= 0 || o.Pan.Kp > 1.5 {
				return errors.New("use table, regression or a number up to 1.5")
			}
		}
		return nil
	})
	f.number(&o.Pan.Fetch, "fetch", 1, 1000, "the `M` of cover upwind of the pan (default 100)")
	f.BoolVar(&o.Pan.Dry, "dry-fetch", false, "the cover upwind of the pan is fallow, and not green")
	f.BoolVar(&o.Pan.Colorado, "colorado-pan", false, "the pan is sunken, and not a Class A")
	f.number(&o.SurfaceResistance, "surface-resistance", 0.01, 1e5, "in `S/M`: of penman-monteith (default 70), or ri of stanghellini (200)")
	f.number(&o.AirResistance, "air-resistance", 0.01, 1e5, "in `S/M`: of penman-monteith (default 208/u), or re of stanghellini (100)")
	f.number(&o.LAI, "lai", 0.01, 15, "the leaf area `INDEX` for the greenhouse methods")
	f.number(&o.BlaneyMorinK, "blaney-morin-k", 0.01, 10, "the coefficient `K` of blaney-morin (default 1)")
}

func (r *refetFlags) get() refet.Options {
	r.options.VapourAtMeanT, r.options.FullClearSky = r.vapour == "tmean", r.clearSky == "full"
	return r.options
}
