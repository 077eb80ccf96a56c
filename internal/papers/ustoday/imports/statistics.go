// Package imports turns the survey and the panel into the few statistics that the model takes from them.
//
// The microdata are not shipped. Each stage that reads them also writes its statistics as a CSV
// file, and a project without the microdata reads that file instead. Both ways give the same artifact.
package imports

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"tenure/internal/param"
	"tenure/internal/study/artifact"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// FileInput is the input that is a file.
const FileInput = "file"

// The artifacts of a stage that supplies statistics. StatisticsName also names the input that is such a stage.
const (
	StatisticsName = "statistics" // of Statistic
	StoredName     = "csv"        // the same, as the file that Stored reads
)

// A Statistic is an estimate, or the sampling covariance of two.
type Statistic struct {
	Name   string  `col:"statistic"`
	With   string  `col:"covariance_with" doc:"empty for the statistic itself"`
	Value  float64 `col:"value"`
	Source string  `col:"source_sha256" doc:"of each file of microdata"`
}

// Statistics all come from the same files.
type Statistics []Statistic

// Value returns a statistic, or NaN.
func (s Statistics) Value(name string) float64 { return s.Covariance(name, "") }

// Covariance returns that of two statistics, or NaN.
func (s Statistics) Covariance(a, b string) float64 {
	for _, row := range s {
		if row.Name == a && row.With == b || row.Name == b && row.With == a {
			return row.Value
		}
	}
	return math.NaN()
}

// add leaves out what could not be measured.
func (s *Statistics) add(name, with string, value float64) {
	if !math.IsNaN(value) {
		*s = append(*s, Statistic{Name: name, With: with, Value: value})
	}
}

// Read returns the statistics of the input StatisticsName.
func Read(task *pipeline.Task) (Statistics, error) {
	return artifact.Read[Statistic](task, StatisticsName, StatisticsName)
}

// write stores statistics under the hashes of the file inputs that they come from.
func (s Statistics) write(task *pipeline.Task, files ...string) error {
	var hashes []byte
	for _, input := range files {
		hash, err := hashOf(task, input)
		if err != nil {
			return err
		}
		hashes = fmt.Appendf(hashes, " %x", hash)
	}
	records := [][]string{{"statistic", "covariance_with", "value", "source_sha256"}}
	for i := range s {
		s[i].Source = string(bytes.TrimSpace(hashes))
		records = append(records, []string{s[i].Name, s[i].With, strconv.FormatFloat(s[i].Value, 'g', -1, 64), s[i].Source})
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(records); err != nil {
		return err
	}
	return errors.Join(artifact.Write(task, StatisticsName, s), task.Write(StoredName, text.Bytes()))
}

func hashOf(task *pipeline.Task, input string) ([]byte, error) {
	file, err := task.Open(input)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hash.Sum(nil), err
}

// Names are those of the statistics that a stored file must have, and of those that it may.
type Names struct{ Needed, Optional []string }

// Stored reads the statistics that an earlier run wrote.
var Stored = pipeline.NewKind("us-today.stored-statistics", func(ctx context.Context, task *pipeline.Task, names Names) error {
	statistics, err := userfile.Parse(ctx, task, FileInput, func(file datafile.File) (Statistics, error) {
		return parseStored(ctx, file, names)
	})
	if err != nil {
		return err
	}
	return artifact.Write(task, StatisticsName, statistics)
})

func parseStored(ctx context.Context, file datafile.File, names Names) (Statistics, error) {
	rows, err := datafile.Rows[struct {
		Place datafile.Place
		Statistic
	}](ctx, file, datafile.Settings{})
	if err != nil {
		return nil, err
	}
	var statistics Statistics
	known := slices.Concat(names.Needed, names.Optional)
	for _, row := range rows {
		switch {
		case !slices.Contains(known, row.Name):
			return nil, row.Place.Errorf("statistic", "there is no statistic %q%s", row.Name, param.Hint(row.Name, known))
		case row.With != "" && !slices.Contains(known, row.With):
			return nil, row.Place.Errorf("covariance_with", "there is no statistic %q%s", row.With, param.Hint(row.With, known))
		case !math.IsNaN(statistics.Covariance(row.Name, row.With)):
			return nil, row.Place.Errorf("statistic", "this entry for %s repeats an earlier one", row.Name)
		case row.Name == row.With && row.Value < 0:
			return nil, row.Place.Errorf("value", "the variance of %s is negative", row.Name)
		}
		statistics = append(statistics, row.Statistic)
	}
	if i := slices.IndexFunc(names.Needed, func(name string) bool { return math.IsNaN(statistics.Value(name)) }); i >= 0 {
		return nil, datafile.Place{File: file.Name}.Errorf("statistic", "there is no row for %s", names.Needed[i])
	}
	return statistics, nil
}
