package ustoday

import (
	"math"

	"tenure/internal/econ/schedule"
	"tenure/internal/papers/us"
)

// federalTax is a Law in the model's money. The model does not know who is married,
// so a household pays the mean of a single and a joint return, weighted by how many at its wage file each.
type federalTax struct {
	single, joint                         filingStatus
	jointIntercept, jointSlope            float64
	bands                                 []DeductionBand // from a wage of 0, in the model's money
	salt                                  saltCap
	payrollRate, rateCap                  float64
	credit, refundableCredit, ownerCredit float64
}

type filingStatus struct {
	brackets             schedule.Schedule
	exemptions, standard float64
}

// A saltCap limits the deduction of state and local taxes. It is off if most is 0.
type saltCap struct{ most, least, phaseoutStart, phaseoutRate float64 }

// TaxCode implements us.Country.
func (p Parameters) TaxCode() us.TaxCode {
	unit := p.LawDollarsPerUnit()
	status := func(brackets schedule.Schedule, adults, standard float64) filingStatus {
		atPriceYear := brackets.Scaled(1/p.LawPriceLevel, 1)
		return filingStatus{p.InModelUnits(atPriceYear, 1, p.IncomeTaxShift), adults * p.PersonalExemption / unit, standard / unit}
	}
	bands := []DeductionBand{{0, p.StateTaxShare, p.OtherDeductionShare}}
	for _, b := range p.DeductionBands {
		bands = append(bands, DeductionBand{b.From / p.CurrencyPerUnit, p.StateTaxShare + b.StateTax, p.OtherDeductionShare + b.Other})
	}
	return &federalTax{
		single:           status(p.IncomeTax, 1, p.StandardDeduction),
		joint:            status(p.JointIncomeTax, 2, p.JointStandardDeduction),
		jointIntercept:   p.JointIntercept,
		jointSlope:       p.JointSlope,
		bands:            bands,
		salt:             saltCap{p.SALTCap / unit, min(p.SALTFloor, p.SALTCap) / unit, p.SALTPhaseoutStart / unit, p.SALTPhaseoutRate},
		payrollRate:      p.PayrollTaxRate,
		credit:           p.InterestCredit,
		refundableCredit: p.RefundableInterestCredit,
		ownerCredit:      p.OwnerCredit / unit,
		rateCap:          p.DeductionRateCap,
	}
}

func (code *federalTax) Assess(f *us.Filing) {
	a, r := &f.Accounts, &f.Return
	*r = us.Return{}
	grossIncome := a.Income + a.ImputedRent
	band := code.bandOf(a.Wage)
	stateAndLocal := code.salt.limit(a.DeductiblePropertyTax+band.StateTax*a.Wage, grossIncome)
	itemised := a.DeductibleInterest + stateAndLocal + band.Other*a.Wage

	add := func(share float64, status *filingStatus) {
		deduction := max(itemised, status.standard)
		taxable := grossIncome - status.exemptions - deduction
		tax := status.brackets.Tax(taxable)
		if code.rateCap > 0 {
			dueToInterest := deduction - max(itemised-a.DeductibleInterest, status.standard)
			tax = max(tax, status.brackets.Tax(taxable+dueToInterest)-code.rateCap*dueToInterest)
		}
		r.Taxes[us.IncomeTax] += share * tax
		r.Taxes[us.Credit] += share * min(code.credit*a.OwnInterest, max(tax, 0))
		if itemised > status.standard {
			r.Itemises += share
		}
	}
	couples := 1 / (1 + math.Exp(-code.jointIntercept-code.jointSlope*math.Log(a.Wage)))
	add(1-couples, &code.single)
	add(couples, &code.joint)
	if a.OwnsHome {
		r.Taxes[us.Credit] += code.refundableCredit*a.OwnInterest + code.ownerCredit
	}
	r.Taxes[us.PayrollTax] = code.payrollRate * a.Wage
}

func (code *federalTax) bandOf(wage float64) *DeductionBand {
	i := len(code.bands) - 1
	for i > 0 && wage < code.bands[i].From {
		i--
	}
	return &code.bands[i]
}

func (c saltCap) limit(taxes, grossIncome float64) float64 {
	if c.most == 0 {
		return taxes
	}
	phasedOut := c.phaseoutRate * max(grossIncome-c.phaseoutStart, 0)
	return min(taxes, max(c.most-phasedOut, c.least))
}
