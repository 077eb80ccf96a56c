package columns

import (
	"context"
	"math"

	"tenure/internal/audit/scorecard"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// PrintedInput names the file of a paper's numbers, among the inputs of a check of them.
const PrintedInput = "published"

// Printed are a paper's numbers.
type Printed []scorecard.Published

// ReadPrinted reads the PrintedInput.
func ReadPrinted(ctx context.Context, task *pipeline.Task) (Printed, error) {
	return userfile.Parse(ctx, task, PrintedInput, func(file datafile.File) (Printed, error) { return scorecard.Read(ctx, file) })
}

// Get returns a number, or NaN if the paper does not print it.
func (p Printed) Get(exhibit, row, column string) float64 {
	for _, number := range p {
		if number.Exhibit == exhibit && number.Row == row && number.Column == column {
			return number.Value()
		}
	}
	return math.NaN()
}
