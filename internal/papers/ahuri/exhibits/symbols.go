package exhibits

import (
	"context"

	"tenure/internal/render"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

var symbols = exhibit.NewTable("ahuri.symbols", func(context.Context, *pipeline.Task, struct{}) (*render.Table, error) {
	t := render.NewTable("Symbols of the rental rate equations")
	t.Basis, t.Stub = render.Input, "Symbol"
	t.Column("meaning", "Meaning")
	t.Column("origin", "Its parameter in study.toml, or its source")
	for _, s := range [][4]string{
		{"interest", "i", "Interest rate, on savings and loans alike", "interest_rate"},
		{"maintenance", "μ", "Expected maintenance, per dollar of value", "equations.maintenance"},
		{"property_tax", "t_{r}", "Rates and charges, per dollar of value", "equations.property_tax"},
		{"building_share", "λ", "The building's share of value", "property file"},
		{"land_tax", "t_{L}", "Land tax, per dollar of land", "table of state taxes"},
		{"agency", "φ", "Agents' fees, per dollar of rent", "agency_share"},
		{"price_growth", "π_{h}", "Growth of house prices", "inflation + real_capital_gain"},
		{"tax_rate", "τ", "Implicit marginal tax rate", "tax and benefit calculator"},
		{"depreciation", "d", "Depreciation, per dollar of value", "depreciation × λ"},
		{"brokerage", "β", "Fee on a sale, per dollar of the price", "property file"},
		{"holding_years", "N", "Years that the landlord expects to hold", "holding_years"},
		{"stamp_duty", "s", "Stamp duty, per dollar of value", "table of state taxes"},
		{"writeoff_rate", "ψ", "Yearly write-off, per dollar of building", "policy.writeoff_rate"},
		{"writeoff", "ω", "Yearly write-off, per dollar of value", "ψ × λ"},
		{"credit_rate", "ε", "Yearly credit, per dollar of building", "policy.credit_rate"},
		{"debt", "m", "Mortgage debt", "property file"},
		{"price", "p(0)", "Price of a unit of housing today", "cancels out"},
		{"quantity", "q", "Units of housing held", "cancels out"},
		{"time_preference", "ρ", "Real discount rate", "(1 − τ)i − π"},
		{"inflation", "π", "General inflation", "inflation"},
		{"rent", "r(t)", "Rent of a unit of housing in year t", "grows at π_{h} − d"},
	} {
		t.Row(s[0], s[1])
		t.SetText(s[0], "meaning", s[2])
		t.SetText(s[0], "origin", s[3])
	}
	t.Note("The paper's Table 1 makes φ a share of the price; its present value (A1) makes it a share of rent, as here.")
	return t, nil
})
