package ahuri

// A Letting is a property with its expected costs.
type Letting struct {
	Property
	Owner *Landlord

	ExpectedVacantWeeks float64
	MaintenanceRate     float64 // μ
	PropertyTaxRate     float64 // t_r
	LandTaxRate         float64 // t_L, per dollar of land
	StampDutyRate       float64 // s

	// Dollars a year. Agents' fees are those of a year without vacancy.
	AgentFees, LandTax, BodyCorporate, Interest, NetRent float64
}

func (l *Letting) landValue() float64 { return (1 - l.BuildingShare) * l.Value }

// costPortfolio works out the net rent of each of a landlord's properties.
func (e *Economy) costPortfolio(owner *Landlord) {
	land := 0.0
	for _, l := range owner.Portfolio {
		land += l.landValue() * owner.PerListed()
	}
	for _, l := range owner.Portfolio {
		l.LandTaxRate = e.landTax.rate(l.State, land)
		l.StampDutyRate = e.stampDuty.rate(l.State, l.Value)
		l.PropertyTaxRate = e.Equations.PropertyTax.rate(l.State, l.Dwelling, l.Bedrooms)
		l.AgentFees = e.AgencyShare * l.Rent
		l.LandTax = l.LandTaxRate * l.landValue()
		l.BodyCorporate = e.BodyCorporateShare * l.Rent * dummy(l.Dwelling == SingleFlat)
		l.Interest = e.InterestRate * l.Mortgage

		// Equation 7.
		occupied := 1 - l.ExpectedVacantWeeks/weeksInYear
		l.NetRent = l.Rent*occupied - (l.AgentFees*occupied + l.MaintenanceRate*l.Value + l.LandTax +
			l.PropertyTaxRate*l.Value + e.InsuranceShare*l.Rent + l.BodyCorporate + l.Interest)
	}
}
