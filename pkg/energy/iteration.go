package energy

import (
	"errors"
	"math"
)

// anchorState is what the iteration needs of an anchor.
type anchorState struct {
	ts, tsDEM float64 // K
	h         float64 // its assumed sensible heat, W/m²
	rho       float64 // kg/m³
	zom, u200 float64

	stability float64 // inverse Obukhov length; 0 is neutral
}

// step returns dT and rah at the present stability, and moves that by a share
// of the way to what they imply.
func (a *anchorState) step(share float64) (dt, rah float64) {
	ustar := vonKarman * a.u200 / max(math.Log(200/a.zom)-psiMomentum(a.stability), 1)
	rah = heatProfile(a.stability) / (vonKarman * ustar)
	implied := min(-vonKarman*gravity*a.h/(a.rho*airHeat*ustar*ustar*ustar*a.ts), mostStable)
	a.stability += share * (implied - a.stability)
	return a.h * rah / (a.rho * airHeat), rah
}

const (
	// plainPasses are taken as published. Over rough ground in light wind they
	// swing for ever, so any later ones are damped.
	plainPasses = 40
	maxPasses   = 1000
	settled     = 1e-5 // the relative change of a
)

// iterate corrects the anchors for stability, from neutral, until the line dT = a ts + b settles.
func iterate(cold, hot anchorState) ([]Pass, error) {
	var passes []Pass
	for n := range maxPasses {
		share := 1.0
		if n >= plainPasses {
			share = 0.2
		}
		dtCold, rahCold := cold.step(share)
		dtHot, rahHot := hot.step(share)
		a := (dtHot - dtCold) / (hot.tsDEM - cold.tsDEM)
		if math.IsNaN(0 * a) {
			return nil, errors.New("the equations give no value at an anchor: check any --set or --equations")
		}
		passes = append(passes, Pass{A: a, B: dtHot - a*hot.tsDEM, RahHot: rahHot, RahCold: rahCold})
		if n >= 2 && math.Abs(a-passes[n-1].A)+math.Abs(a-passes[n-2].A) <= share*settled*math.Abs(a) {
			return passes, nil
		}
	}
	return nil, errors.New("the stability iteration does not settle: choose other anchors with --hot and --cold")
}
