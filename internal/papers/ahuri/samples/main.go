// Samples writes the AHURI study's synthetic samples. From the repository's root:
//
//	go run ./internal/papers/ahuri/samples
package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"flag"
	"log"
	"os"
	"path/filepath"
	"strconv"

	"tenure/internal/papers/ahuri/synthetic"
	"tenure/internal/table"
	"tenure/internal/table/datafile"
)

const shippedDir = "data/ahuri"

func main() {
	dir := flag.String("dir", shippedDir, "folder to write to")
	seed := flag.Uint64("seed", synthetic.Seed, "seed of the draws")
	households := flag.Int("households", synthetic.SampleHouseholds, "number of households")
	flag.Parse()
	log.SetFlags(0)
	if *households < 1 {
		log.Fatal("-households must be at least 1")
	}
	files, err := samples(shippedDir, *seed, *households)
	for name, content := range files {
		if err == nil {
			err = os.WriteFile(filepath.Join(*dir, name), content, 0o666)
		}
	}
	if err != nil {
		log.Fatal(err)
	}
}

// samples returns each file's content by its name.
func samples(studyDir string, seed uint64, households int) (map[string][]byte, error) {
	_, data, err := synthetic.Study(context.Background(), studyDir, seed)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	var errs [3]error
	files["synthetic_investors.csv"], errs[0] = asCSV(data.Investors)
	files["synthetic_properties.csv"], errs[1] = asCSV(data.Properties)
	files["synthetic_households.csv"], errs[2] = asCSV(synthetic.Households(seed, households))
	return files, errors.Join(errs[:]...)
}

func asCSV[Record any](records []Record) ([]byte, error) {
	t, err := table.FromRows(records)
	if err != nil {
		return nil, err
	}
	var content bytes.Buffer
	out, columns := csv.NewWriter(&content), t.Columns()
	cells := make([]string, len(columns))
	for row := -1; row < t.Len(); row++ {
		for i, c := range columns {
			cells[i] = cell(c, row)
		}
		if err := out.Write(cells); err != nil {
			return nil, err
		}
	}
	out.Flush()
	return content.Bytes(), out.Error()
}

// cell spells a value out; row −1 is the header.
func cell(c table.Column, row int) string {
	switch {
	case row < 0:
		return c.Name
	case c.Type() == table.Float:
		return datafile.FormatNumber(c.Floats()[row])
	case c.Type() == table.Int:
		return strconv.FormatInt(c.Ints()[row], 10)
	case c.Type() == table.Text:
		return c.Text(row)
	case c.Bool(row):
		return "yes"
	}
	return "no"
}
