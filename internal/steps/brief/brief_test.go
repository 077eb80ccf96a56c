package brief

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tenure/internal/testenv/toy/toystudy"
)

func TestAHeadlineClaimsOnlyTheSignsOfWholeRanges(t *testing.T) {
	percent := unit{"", "%", 1}
	got := headline("In the long run", []result{
		{Name: "Rent", Size: 6.83, Low: 3, High: 9, unit: percent},
		{Name: "Price", Size: -0.5, Low: -2, High: 0.1, unit: percent},
		{Name: "Stock", unit: percent},
		{Name: "Debt", Size: 4.9, Low: 0.001, High: 5, unit: percent},
		{Name: "Gain on the way", Size: -1, Low: -1, High: -1, gain: true, living: true, unit: percent},
		{Name: "Net revenue", Size: -6040, Low: -7000, High: -5000, unit: unit{"$", " billion a year", 1000}},
		{Name: "Welfare gain", Size: -0.21, Low: -0.3, High: -0.1, gain: true, unit: percent},
	})
	const want = "In the long run, rent rises by 6.8%, net revenue falls by $6.0 billion a year, and welfare gain is −0.21%. " +
		"Gain on the way is −1.0%. The model cannot tell the sign of the effect on price or debt."
	if got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

// A tax on rent of 40% lowers the rent from a tax of 10%, and raises it from one of 60%.
func TestABriefsRangesComeFromTheVariantsThatReachIt(t *testing.T) {
	for variant, want := range map[string]string{
		"parameters.rent_tax = 0.2":            "rent of a dwelling falls by",
		"parameters.rent_tax = 0.6":            "cannot tell the sign of the effect on rent of a dwelling",
		"scenarios.other.set.income_tax = 0.4": "no other assumption has been tried",
	} {
		p := toystudy.New(t, `
scenarios.mine = { title = "<b>Mine</b>", set.rent_tax = 0.4 }
scenarios.other = { set.income_tax = 0.3 }
robustness.variants.v.`+variant)
		c, _ := p.Case("mine")
		if _, err := Add(p.Study, p.Plan, c, Full); err != nil {
			t.Fatal(err)
		}
		if err := p.Run("reform-mine-brief"); err != nil {
			t.Fatal(err)
		}
		page, _ := os.ReadFile(filepath.Join(p.Data.Dir, "outputs/toy/reform-mine-brief.html"))
		if !strings.Contains(string(page), want) || strings.Contains(string(page), "<b>") {
			t.Errorf("under %s the brief does not say %q, or has the title as markup:\n%s", variant, want, page)
		}
	}
}
