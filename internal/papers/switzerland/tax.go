package switzerland

import (
	"tenure/internal/econ/schedule"
	"tenure/internal/economy"
	"tenure/internal/papers/us"
)

// taxCode is that of section 4.4, in model units and with the multipliers applied.
type taxCode struct {
	income, wealth   schedule.Schedule
	maintenanceShare float64
}

// TaxCode implements us.Country.
func (p Parameters) TaxCode() us.TaxCode {
	return &taxCode{
		income:           p.InModelUnits(p.IncomeTax, p.IncomeTaxMultipliers.Total(), p.IncomeTaxShift),
		wealth:           p.InModelUnits(p.WealthTax, p.WealthTaxMultipliers.Total(), 0),
		maintenanceShare: p.MaintenanceDeductibility,
	}
}

func (code *taxCode) Assess(f *us.Filing) {
	a, r := &f.Accounts, &f.Return
	*r = us.Return{}
	deductions := a.DeductibleInterest - a.ImputedRent + a.DeductiblePropertyTax // eq. 10
	deductions += code.maintenanceShare * a.OwnMaintenance
	r.Taxes[us.IncomeTax] = code.income.Tax(a.Income - deductions) // eq. 8
	r.Taxes[us.WealthTax] = code.wealth.Tax(a.NetPosition)         // eq. 11
	r.Itemises = 1
}

// Levers implements us.Country.
func (Parameters) Levers() []economy.Lever {
	return []economy.Lever{
		{Name: "income_tax_shift", Step: 0.005, Min: -0.4, Max: 0.4},
		{Name: "income_tax_multipliers.cantonal", Step: 0.08, Max: 5},
		{Name: "property_tax_rate", Step: 0.001, Max: 0.5},
	}
}

// Lacks implements us.Country.
func (Parameters) Lacks(tax us.Tax) bool { return tax == us.PayrollTax || tax == us.Credit }
