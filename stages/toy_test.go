package stages

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tenure/internal/testenv"
	"tenure/internal/testenv/toy/toystudy"
)

const toyProject = `
[studies.toy]
model = "toy"
parameters = { housing_share = 0.2, building = "30% a year", rent_tax = "10%", income_tax = 0.2, points = 100_000_000 }
calibrate = { targets = "targets.csv", parameters = ["housing_share"], bounds.housing_share = [0.1, 0.4] }
robustness.headlines = [{ scenario = "swap", row = "rent", measure = "change_pct" }]
robustness.variants.slow.parameters.building = 0.1
sweeps.rates = { scenario = "swap", vary = "rent_tax=10%,25%,40%" }

[studies.toy.scenarios]
swap = { set.rent_tax = 0.4, balance = "income_tax", transition = { periods = 40, announce = 2, phase_in = 3 }, report = true, error_bars = true }
capped = { set.tax_cap = "$15,000 a year" }
tastes = { set = { housing_share = 0.4, building = 0.5 } }
other = { economy = true, set.income_tax = 0.3 }
`

// TestToyGetsEveryStep holds the shared steps to the toy's closed forms.
func TestToyGetsEveryStep(t *testing.T) {
	models = append(models, toystudy.Model)
	dir := t.TempDir()
	for name, text := range map[string]string{ConfigFile: toyProject, "targets.csv": "moment,value\nrent,1\n"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	project, err := Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := project.Compare("toy", "baseline", "swap", "capped"); err != nil {
		t.Fatal(err)
	}
	warnings := runProject(t, dir, project, "toy")
	near := func(exhibit, row, column string, want, tolerance float64) {
		t.Helper()
		testenv.Near(t, exhibit+" "+row+" "+column, cell(t, dir, "toy/"+exhibit, row, column), want, tolerance)
	}

	// A rent of 1 needs a housing share of 1/4: rent² = share · 5.5 · (1 − income tax) / (1 + rent tax).
	// Revenue is then 1.2, and a rent tax of 40% keeps it with an income tax of 1 − 4.3 / 5.5 / (1 − 0.25 · 0.4 / 1.4).
	incomeTax := 1 - 4.3/5.5/(1-0.1/1.4)
	rent := math.Sqrt(0.25 * 5.5 * (1 - incomeTax) / 1.4)
	near("reform-swap", "lever", "reform", incomeTax, 1e-3)
	near("reform-swap", "rent_money", "change", 10_000*(rent-1), 5)
	near("reform-swap", "net_revenue_national", "baseline", 12_000, 5)
	near("reform-swap-budget", "rent_tax", "household_change", 10_000*(0.4*rent*rent-0.1), 5)
	near("reform-swap-budget", "net_revenue", "change", 0, 0.01)
	near("reform-swap-path", "net_revenue/4", "reform", 1, 1e-6)
	near("reform-swap-path", "rent/2", "reform", 1, 1e-3) // tenants do not look ahead
	near("reform-swap-path", "rent/40", "reform", rent, 1e-3)
	near("sweep-rates", "rent_tax=40%", "rent", rent, 1e-3)
	near("compare-baseline-swap-capped", "rent_money", "swap.change", 10_000*(rent-1), 5)
	near("reform-swap-robustness", "swap.rent", "sign_holds", 1, 0)
	gain := (1-incomeTax)/0.8*math.Pow(1.1/(1.4*rent), 0.25) - 1
	near("reform-swap-winners", "all.newborns", "mean_pct", 100*gain, 0.01)
	near("reform-swap-winners", "income_decile.3", "mean_money", 0, 0.1) // the living value a year before it starts
	// The cap spares the top three tenants 0.1, 0.3 and 0.5.
	near("reform-capped-budget", "income_tax", "change", -900, 1e-3)
	near("reform-capped-winners", "all.tenants", "share_gaining", 0.3, 1e-9)

	for _, want := range []string{"no welfare is given, since housing_share", "builders in this model pay no tax", "far from the economy that the model was fitted to"} {
		if !strings.Contains(warnings, want) {
			t.Errorf("no warning says %q in:\n%s", want, warnings)
		}
	}
}
