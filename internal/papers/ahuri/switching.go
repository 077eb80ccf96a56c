package ahuri

import (
	"slices"

	"tenure/internal/papers/ahuri/usercost"
)

// A Choice is what the owner of a property that misses the credit does about it.
type Choice struct {
	*Letting
	// Project is the lowest-yielding project that she would move to, or -1 if she stays.
	Project int
	// Anyway is set if she would move to the best project without the credit.
	Anyway bool
	// Reinvested is the value of the property that she would buy.
	Reinvested float64
	// TaxRateNow and TaxRateAfter are King-Fullerton rates, NaN at the pole.
	TaxRateNow, TaxRateAfter float64
}

// Switches reports whether she sells.
func (c Choice) Switches() bool { return c.Project >= 0 }

// A Switching is the analysis of Tables 9 and 10.
type Switching struct {
	// Projects yield the top of their band. The members are properties that earn the credit.
	Projects []Band[*Letting]
	Choices  []Choice
}

// Switch asks each eligible property's owner, if its rent is too high for the
// credit, whether she would sell it for one of the projects.
func (e *Economy) Switch(realGain float64) Switching {
	credit := e.Compared.Credit()
	relief := usercost.Relief{CreditRate: credit.CreditRate}
	reported := Outlook{Years: e.HoldingYears, RealGain: realGain, Costs: e.Costs}
	deciding := Outlook{Years: e.HoldingYears, RealGain: realGain, Costs: e.Switching.Costs}
	s := Switching{Projects: e.projects(e.where(credit.credits))}
	lowestProject := func(required float64) int {
		return slices.IndexFunc(s.Projects, func(p Band[*Letting]) bool { return p.To >= required })
	}
	for _, l := range e.where(func(l *Letting) bool { return l.Eligible && !credit.credits(l) }) {
		h, yield := e.holding(l, deciding), l.Yield()
		if e.Switching.CurrentYield == "reservation" {
			yield = h.ReservationRate(usercost.Relief{})
		}
		c := Choice{
			Letting:    l,
			Project:    lowestProject(h.SwitchingRate(yield, l.YearsHeld, relief)),
			Anyway:     lowestProject(h.SwitchingRate(yield, l.YearsHeld, usercost.Relief{})) >= 0,
			Reinvested: h.Reinvestment(l.YearsHeld) * l.Value,
			TaxRateNow: e.EffectiveTaxRate(l, reported, Policy{}),
		}
		c.TaxRateAfter = c.TaxRateNow
		if c.Switches() {
			c.TaxRateAfter = e.effectiveTaxRate(e.holding(l, reported), relief)
		}
		s.Choices = append(s.Choices, c)
	}
	return s
}

// projects are the lowest three quartiles by yield, unless yields are given.
func (e *Economy) projects(credited []*Letting) (bands []Band[*Letting]) {
	if len(e.Switching.ProjectYields) == 0 && len(credited) > 0 {
		bands = Bands(credited, 4, (*Letting).Yield)[:3]
		bands[0].From = 0
		return bands
	}
	from := 0.0
	for _, to := range e.Switching.ProjectYields {
		band := Band[*Letting]{From: from, To: to}
		for _, l := range credited {
			if (l.Yield() > from || from == 0) && l.Yield() <= to {
				band.Members = append(band.Members, l)
			}
		}
		bands, from = append(bands, band), to
	}
	return bands
}
