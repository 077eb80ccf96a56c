package ahuri_test

import (
	"cmp"
	"os"
	"testing"

	"tenure/internal/config"
	"tenure/internal/papers/ahuri"
	"tenure/internal/papers/ahuri/synthetic"
	"tenure/internal/papers/ahuri/taxben"
	"tenure/internal/testenv"
)

// shipped returns the default study's parameters and tables, with fresh synthetic samples.
func shipped(t *testing.T) (ahuri.Parameters, ahuri.Data) {
	t.Helper()
	root, _, err := config.Read(os.DirFS(testenv.Root(t)), "data/ahuri/study.toml")
	var p ahuri.Parameters
	if err = cmp.Or(err, config.Decode(root.Get("studies", "ahuri", "parameters"), &p)); err != nil {
		t.Fatal(err)
	}
	var data ahuri.Data
	data.Investors, data.Properties = synthetic.Investors(synthetic.Seed)
	data.Households = synthetic.Households(synthetic.Seed, 500)
	for _, r := range testenv.CSV(t, "data/ahuri/tax_transfer.csv") {
		data.TaxTransfer = append(data.TaxTransfer, taxben.Entry{Parameter: r[0], Value: testenv.Number(t, r[1]), Unit: r[2], Effective: r[3]})
	}
	for _, r := range testenv.CSV(t, "data/ahuri/state_taxes.csv") {
		data.StateTaxes = append(data.StateTaxes, ahuri.StateBracket{Tax: r[0], State: r[1], From: testenv.Number(t, r[2]), TaxAtFrom: testenv.Number(t, r[3]), Rate: testenv.Number(t, r[4])})
	}
	return p, data
}

func build(t *testing.T, p ahuri.Parameters, data ahuri.Data) *ahuri.Economy {
	t.Helper()
	e, err := ahuri.New(t.Context(), p, data)
	if err != nil {
		t.Fatal(err)
	}
	return e
}
