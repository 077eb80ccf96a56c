package study

import (
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/param"
)

// checkBalance allows a lever that the model declares, or any policy that is a real number.
func (r *scenarioReader) checkBalance(value *config.Value, table scenarioTable) error {
	balanced := table.Balance != "" && table.Balance != "none"
	switch {
	case !balanced && table.Revenue != nil && table.Balance != "none":
		return table.Revenue.Errorf("name the policy that is to raise it, with the key `balance`")
	case !balanced || slices.Contains(r.levers, table.Balance) || slices.Contains(r.policies, table.Balance):
		return nil
	case len(r.levers)+len(r.policies) == 0:
		return value.Get("balance").Errorf("this model has no government budget to balance")
	case len(r.levers) == 0:
		return value.Get("balance").Errorf("%q is no policy that is a real number%s", table.Balance, param.Hint(table.Balance, r.policies))
	}
	return value.Get("balance").Errorf("%q is not one of %s, nor any other policy that is a real number%s",
		table.Balance, strings.Join(append(slices.Clone(r.levers), "none"), ", "), param.Hint(table.Balance, slices.Concat(r.levers, r.policies)))
}

// readRevenue reads a scenario's key `revenue`, as money a household and period.
func readRevenue(value *config.Value, parameters any) (revenue float64, err error) {
	scaled, ok := parameters.(param.Scaled)
	if value == nil {
		return 0, nil
	}
	if !ok || !scaled.Units().HasNation() {
		err = config.Decode(value, &revenue)
		return revenue, err
	}
	var text string
	if config.Decode(value, &text) != nil {
		return 0, value.Errorf("write the nation's total with its unit, in quotes: %q", scaled.Units().Symbol+"3 billion a year")
	}
	if revenue, err = scaled.Units().ParseNational(text); err != nil {
		return 0, value.Errorf("%w", err)
	}
	return revenue, nil
}
