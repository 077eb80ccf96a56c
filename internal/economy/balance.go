package economy

import (
	"fmt"
	"math"
	"strings"
)

// A Balance is the state of the markets and the budgets at one date. Amounts are for a household and a period.
type Balance struct {
	// Excess is demand less supply in each market, as a share of a size that does not jump with prices.
	Excess []float64
	// Accounts has a line for each tax, and a negative one for each outlay.
	Accounts Summary

	// The rest may be left out.

	// Flows are households' resources, and as negative lines their uses, with the government left out. What
	// is left over is what they paid it, so the sum must equal that of the Accounts. One total will do, if
	// it is found without adding up the taxes.
	Flows Summary
	// Brought are the stocks, such as savings, with which households begin the date. Carried are those
	// that the survivors take out of it, which must be what the next date's households bring in.
	Brought, Carried Summary
}

// Check fails if the accounts are not what households paid: the resource constraint, at any prices.
func (b Balance) Check() error {
	const (
		ofAccounts = 1e-6
		ofFlows    = 1e-9 // for rounding, where there are no taxes
	)
	received, paid := b.Accounts.Sum(), b.Flows.Sum()
	if b.Flows == nil || math.IsNaN(received) { // a search has its own words for a trial without numbers
		return nil
	}
	if math.Abs(received-paid) <= ofAccounts*b.Accounts.gross()+ofFlows*b.Flows.gross() {
		return nil
	}
	var lines []string
	for _, line := range b.Accounts {
		lines = append(lines, line.Name)
	}
	return fmt.Errorf("the model's books do not balance: a household pays the government %.8g, but its accounts (%s) add up to %.8g; "+
		"give each tax and outlay a line in the accounts, and each other payment one in the flows", paid, strings.Join(lines, ", "), received)
}

// AddScaled adds a multiple of another balance's accounts, flows and stocks.
func (b *Balance) AddScaled(weight float64, other Balance) {
	b.Accounts.AddScaled(weight, other.Accounts)
	b.Flows.AddScaled(weight, other.Flows)
	b.Brought.AddScaled(weight, other.Brought)
	b.Carried.AddScaled(weight, other.Carried)
}

func (s Summary) gross() (sum float64) {
	for _, number := range s {
		sum += math.Abs(number.Value)
	}
	return sum
}
