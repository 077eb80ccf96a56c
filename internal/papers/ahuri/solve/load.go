// Package solve runs the AHURI microsimulation for one scenario.
package solve

import (
	"context"
	"errors"

	"tenure/internal/papers/ahuri"
	"tenure/internal/papers/ahuri/taxben"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The inputs of a stage that builds an economy. Each but Baseline is an import.
const (
	Investors   = "investors"
	Properties  = "properties"
	Households  = "households"
	TaxTransfer = "tax_transfer"
	StateTaxes  = "state_taxes"
	Baseline    = "baseline"
)

// Records is the artifact of every import.
const Records = "records"

// Economy builds the supply side from a task's imports.
func Economy(ctx context.Context, task *pipeline.Task, p ahuri.Parameters) (*ahuri.Economy, error) {
	var data ahuri.Data
	var errs [4]error
	data.Investors, errs[0] = artifact.Read[ahuri.Investor](task, Investors, Records)
	data.Properties, errs[1] = artifact.Read[ahuri.Property](task, Properties, Records)
	data.TaxTransfer, errs[2] = artifact.Read[taxben.Entry](task, TaxTransfer, Records)
	data.StateTaxes, errs[3] = artifact.Read[ahuri.StateBracket](task, StateTaxes, Records)
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	return ahuri.New(ctx, p, data)
}
