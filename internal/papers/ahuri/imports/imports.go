// Package imports reads the AHURI study's samples and parameter tables into
// artifacts that depend only on their cleaned content, not on format or row order.
package imports

import (
	"cmp"
	"context"
	"slices"

	"tenure/internal/papers/ahuri/kinds"
	"tenure/internal/study/artifact"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// FileInput names the input that holds the user's file.
const FileInput = "file"

// The kinds of import. Properties also takes the imported investors.
var (
	Investors   = newKind("ahuri.import-investors", investors)
	Properties  = newKind("ahuri.import-properties", properties)
	Households  = newKind("ahuri.import-households", households)
	TaxTransfer = newKind("ahuri.import-tax-transfer", taxTransfer)
	StateTaxes  = newKind("ahuri.import-state-taxes", stateTaxes)
)

// newKind reads a file's rows, cleans them into records and stores those.
func newKind[Row, Record any](name string, clean func(*pipeline.Task, []Row) ([]Record, error)) pipeline.Kind[datafile.Settings] {
	return pipeline.NewKind(name, func(ctx context.Context, task *pipeline.Task, settings datafile.Settings) error {
		rows, err := userfile.Rows[Row](ctx, task, FileInput, settings)
		if err != nil {
			return err
		}
		records, err := clean(task, rows)
		if err != nil {
			return err
		}
		return artifact.Write(task, kinds.Records, records)
	})
}

// A key identifies a row, in words fit for a message.
type key struct {
	text  string
	place datafile.Place
}

// sorted makes a record of each row, in the order of their keys, which must differ.
func sorted[Row, Record any](rows []Row, keyOf func(*Row) key, record func(*Row) Record) ([]Record, error) {
	keys, order := make([]key, len(rows)), make([]int, len(rows))
	for i := range rows {
		keys[i], order[i] = keyOf(&rows[i]), i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a].text, keys[b].text), a-b) })
	records := make([]Record, len(rows))
	for n, i := range order {
		if n > 0 && keys[i].text == keys[order[n-1]].text {
			first := keys[order[n-1]].place
			return nil, keys[i].place.Errorf("", "%s is also on %s %d", keys[i].text, first.Unit, first.Row)
		}
		records[n] = record(&rows[i])
	}
	return records, nil
}
