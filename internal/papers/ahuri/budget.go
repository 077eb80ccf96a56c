package ahuri

import "math"

// A Cost is revenue forgone in a year, in dollars.
type Cost struct{ Sample, National float64 }

// claims are the tax that relief would save a landlord who paid enough of it.
type claims struct{ writeoff, credit float64 }

func (p Policy) claims(owner *Landlord) (c claims) {
	for _, l := range owner.Portfolio {
		relief, building := p.relief(l), l.BuildingShare*l.Value
		c.writeoff += owner.TaxRate.Used * relief.WriteoffRate * building
		c.credit += relief.CreditRate * building
	}
	return c
}

// capped holds the claims to the income tax that the unit pays, write-offs first.
func (c claims) capped(owner *Landlord) claims {
	writeoff := min(c.writeoff, owner.Assessment.IncomeTax)
	return claims{writeoff, min(c.credit, owner.Assessment.IncomeTax-writeoff)}
}

// recaptured is the share of a year's write-off that comes back through the
// tax on the sale, at the government's discount rate.
func (e *Economy) recaptured(p Policy) float64 {
	if !p.Recaptured {
		return 0
	}
	share := e.TaxableGainShare * math.Pow(1+e.Budget.BondRate, -e.HoldingYears)
	if e.Budget.Recapture == "spread" {
		return share / max(e.HoldingYears, 1)
	}
	return share
}

func (e *Economy) total(cost func(*Landlord) float64) (sum Cost) {
	for i := range e.Landlords {
		owner := &e.Landlords[i]
		dollars := cost(owner)
		sum = Cost{sum.Sample + dollars, sum.National + owner.Weight*dollars}
	}
	return sum
}

// Cost is a policy's, with every investor keeping her properties.
func (e *Economy) Cost(p Policy) Cost {
	return e.total(func(owner *Landlord) float64 {
		c := p.claims(owner).capped(owner)
		return c.writeoff*(1-e.recaptured(p)) + c.credit
	})
}

// FullCost is Cost with all of the recapture, whatever budget.recapture says.
// It is the cost that corresponds to what landlords gain.
func (e *Economy) FullCost(p Policy) Cost {
	inFull := *e
	inFull.Budget.Recapture = "full"
	return inFull.Cost(p)
}

// CostAfterSwitching is the compared credit's once investors have moved, less
// the recaptured write-offs on the properties that they sold.
func (e *Economy) CostAfterSwitching(s Switching) Cost {
	credit, writeoff := e.Compared.Credit(), e.Compared.Recaptured()
	moved := map[*Landlord]claims{}
	for _, c := range s.Choices {
		if c.Switches() {
			sum := moved[c.Owner]
			sum.credit += credit.CreditRate * c.BuildingShare * c.Reinvested
			sum.writeoff += c.Owner.TaxRate.Used * writeoff.WriteoffRate * c.BuildingShare * c.Value
			moved[c.Owner] = sum
		}
	}
	return e.total(func(owner *Landlord) float64 {
		gained := claims{credit: credit.claims(owner).credit + moved[owner].credit}.capped(owner)
		givenUp := claims{writeoff: moved[owner].writeoff}.capped(owner)
		return gained.credit - givenUp.writeoff*(1-e.recaptured(writeoff))
	})
}
