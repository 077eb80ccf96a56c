package synthetic

import (
	"cmp"
	"context"
	"os"
	"path/filepath"

	"tenure/internal/config"
	"tenure/internal/papers/ahuri"
	"tenure/internal/papers/ahuri/taxben"
	"tenure/internal/table/datafile"
)

// Study reads the parameters and tables in a folder such as data/ahuri, and draws investors and properties under that law.
func Study(ctx context.Context, dir string, seed uint64) (p ahuri.Parameters, data ahuri.Data, err error) {
	root, _, err := config.Read(os.DirFS(dir), "study.toml")
	if err != nil {
		return p, data, err
	}
	var errs [3]error
	errs[0] = config.Decode(root.Get("studies", "ahuri", "parameters"), &p)
	data.TaxTransfer, errs[1] = readRows[taxben.Entry](ctx, filepath.Join(dir, "tax_transfer.csv"))
	data.StateTaxes, errs[2] = readRows[ahuri.StateBracket](ctx, filepath.Join(dir, "state_taxes.csv"))
	if err := cmp.Or(errs[:]...); err != nil {
		return p, data, err
	}
	data.Investors, data.Properties = drawInvestors(seed)
	return p, data, limitTaxRates(ctx, p, data)
}

func readRows[Row any](ctx context.Context, path string) ([]Row, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return datafile.Rows[Row](ctx, datafile.FromBytes(path, content), datafile.Settings{})
}
