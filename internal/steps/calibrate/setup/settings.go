// Package setup plans a calibration: it reads a study's `calibrate` table and
// targets file, and adds the exhibits that diagnose the estimate.
package setup

import (
	"cmp"
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/econ/smm"
	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study"
	"tenure/internal/table/datafile"
)

// Settings are a study's `calibrate` table.
type Settings struct {
	// Parameters are estimated, starting from the study's values. With none, nothing is calibrated.
	Parameters []string `toml:"parameters" optional:"true"`
	// Bounds holds [lower, upper] by parameter.
	Bounds *config.Value `toml:"bounds"`

	Targets string            `toml:"targets" optional:"true"`
	Read    datafile.Settings `toml:"read" optional:"true"`
	// Weights holds, by moment, weights that replace those of the targets file.
	Weights *config.Value `toml:"weights"`

	Seed         int     `toml:"seed" range:"[0,inf)" optional:"true"`
	MaxSolves    int     `toml:"max_solves" range:"[1,inf)" optional:"true"`
	GlobalPoints int     `toml:"global_points" range:"[0,100000]" optional:"true"`
	Starts       int     `toml:"starts" range:"[1,inf)" optional:"true"`
	Width        float64 `toml:"width" range:"(0,0.5]" optional:"true"`
	Polish       int     `toml:"polish" range:"[0,100000]" optional:"true"`
}

const defaultMaxSolves = 500

// Active reports whether any parameter is to be estimated.
func (c Settings) Active() bool { return len(c.Parameters) > 0 }

// Search checks the settings, which the study has under key, against the
// model's parameters and the names of its moments, which are nil if only a solve can tell.
func Search[P any](s *study.Study, key string, c Settings, start P, moments []string) (calibrate.Search, error) {
	search := calibrate.Search{Seed: c.Seed, MaxSolves: c.MaxSolves, GlobalPoints: c.GlobalPoints, Starts: c.Starts, Width: c.Width, Polish: c.Polish}
	if search.MaxSolves == 0 {
		search.MaxSolves = defaultMaxSolves
	}
	if c.Bounds != nil && !c.Bounds.IsTable() {
		return search, c.Bounds.Errorf("expected a table of [lower, upper] by parameter")
	}
	for _, name := range c.Bounds.Leaves() {
		if _, err := param.Get(start, name); err != nil {
			return search, s.Errorf(key+".bounds."+name, "%w", err)
		}
	}
	for _, name := range c.Parameters {
		if slices.ContainsFunc(search.Parameters, func(u smm.Unknown) bool { return u.Name == name }) {
			return search, s.Errorf(key+".parameters", "%s is listed twice", name)
		}
		unknown, err := bounded(s, key, c.Bounds, start, name)
		if err != nil {
			return search, err
		}
		search.Parameters = append(search.Parameters, unknown)
	}
	noteMeanings(s, start, c.Parameters)
	if c.Weights != nil && !c.Weights.IsTable() {
		return search, c.Weights.Errorf("expected a table such as { %s = 2 }", cmp.Or(append(slices.Clip(moments), "MOMENT")...))
	}
	for _, moment := range c.Weights.Keys() {
		weight, at := calibrate.Weight{Moment: moment}, c.Weights.Get(moment)
		switch err := config.Decode(at, &weight.Weight); {
		case err != nil:
			return search, err
		case moments != nil && !slices.Contains(moments, moment):
			return search, at.Errorf("the model has no moment %q%s", moment, param.Hint(moment, moments))
		case !(weight.Weight >= 0):
			return search, at.Errorf("a weight must be zero or more, not %g", weight.Weight)
		}
		search.Weights = append(search.Weights, weight)
	}
	return search, nil
}

// noteMeanings keeps the parameters' meanings for the exhibits, and out of the search's key.
func noteMeanings[P any](s *study.Study, start P, names []string) {
	if s.Estimated == nil {
		s.Estimated = map[string]study.Estimated{}
	}
	for _, d := range param.Values(&start) {
		if slices.Contains(names, d.Name) {
			s.Estimated[d.Name] = study.Estimated{Meaning: d.Meaning, Unit: unitInWords(start, d.Unit)}
		}
	}
}

// unitInWords names the unit of an amount or a percentage, as it is written in the study's settings.
func unitInWords[P any](parameters P, unit param.Unit) string {
	scaled, ok := any(parameters).(param.Scaled)
	switch {
	case !ok:
		return ""
	case unit == param.Money, unit == param.MoneyPerPeriod:
		return scaled.Units().Name(unit)
	case unit.IsAmount(), unit == param.Percent, unit == param.PercentPerYear:
		return scaled.Units().EverydayName(unit)
	}
	return ""
}

func bounded[P any](s *study.Study, key string, bounds *config.Value, start P, name string) (smm.Unknown, error) {
	unknown := smm.Unknown{Name: name}
	var err error
	if unknown.Start, err = param.Get(start, name); err != nil {
		return unknown, s.Errorf(key+".parameters", "%w", err)
	}
	at := bounds.Get(strings.Split(name, ".")...)
	if at == nil {
		return unknown, s.Errorf(key+".parameters", "%s needs bounds: add %s.bounds.%s = [lower, upper]", name, key, name)
	}
	var ends []float64
	if err := config.Decode(at, &ends); err != nil {
		return unknown, err
	}
	if len(ends) != 2 {
		return unknown, at.Errorf("expected [lower, upper], not %d numbers", len(ends))
	}
	unknown.Lower, unknown.Upper = ends[0], ends[1]
	if err := unknown.Validate(); err != nil {
		return unknown, at.Errorf("%w", err)
	}
	// The point between the ends is there to refuse a count, which cannot be estimated.
	for _, value := range []float64{ends[0], ends[1], ends[0] + (ends[1]-ends[0])*0.000123} {
		if err := param.Set(&start, name, value); err != nil {
			return unknown, at.Errorf("%w", err)
		}
	}
	return unknown, nil
}
