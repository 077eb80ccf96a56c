package reform

import (
	"fmt"
	"slices"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
)

// A pathEnd is a path with the steady state that it leads to.
type pathEnd struct {
	points []artifact.Point
	end    artifact.Summary
	units  param.Units
}

// inReadersTerms words each caveat that a result has not settled with its label, and in everyday units.
func (p pathEnd) inReadersTerms(caveats economy.Caveats, rows []study.Row) economy.Caveats {
	caveats = slices.Clone(caveats)
	for i, caveat := range caveats {
		at := slices.IndexFunc(rows, func(row study.Row) bool { return row.Key == caveat.Name })
		if caveat.About != economy.AboutHorizon || at < 0 {
			continue
		}
		var last artifact.Point
		for _, point := range p.points {
			if point.Name == caveat.Name {
				last = point
			}
		}
		d := DisplayOf(rows[at], p.units)
		caveats[i].Finding = fmt.Sprintf("“%s” has not settled after %g years: it is %s, against a long-run level of %s",
			d.Label(), float64(last.Period)*p.units.YearsPerPeriod, d.Level(last.Value), d.Level(p.end.Get(caveat.Name)))
	}
	return caveats
}
