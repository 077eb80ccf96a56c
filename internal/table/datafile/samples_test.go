package datafile

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tenure/internal/testenv"
)

// These tests read files that Stata, SPSS and other Parquet writers saved.

func load(t testing.TB, path string) File {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return FromBytes(filepath.Base(path), content)
}

func mustRead(t testing.TB, file File, requests ...Request) *Frame {
	t.Helper()
	frame, err := Read(t.Context(), file, Settings{}, requests...)
	if err != nil {
		t.Fatal(err)
	}
	return frame
}

func texts(c *Column, rows int) []string {
	cells := make([]string, rows)
	for row := range cells {
		cells[row] = c.Text(row)
	}
	return cells
}

func TestSamplesReadToTheirExpectedValues(t *testing.T) {
	for _, suite := range []struct {
		folder, expected, data string
		tolerance              float64
	}{
		{"dta", ".expected.csv", ".dta", 0},
		{"sav", ".readstat.csv", "", 1e-6},
		{"parquet", ".upstream.csv", ".parquet", 0},
	} {
		paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "formats/"+suite.folder), "*"+suite.expected))
		if len(paths) == 0 {
			t.Errorf("no samples in %s", suite.folder)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				want, err := csv.NewReader(load(t, path).from(0)).ReadAll()
				if err != nil {
					t.Fatal(err)
				}
				frame := mustRead(t, load(t, strings.TrimSuffix(path, suite.expected)+suite.data))
				if frame.Rows != len(want)-1 || len(frame.Columns) != len(want[0]) {
					t.Fatalf("%d × %d, want %d × %d", frame.Rows, len(frame.Columns), len(want)-1, len(want[0]))
				}
				for i, c := range frame.Columns {
					if strings.Trim(c.Name, " :") != strings.TrimSpace(want[0][i]) {
						t.Errorf("column %q, want %q", c.Name, want[0][i])
					}
					for row, got := range texts(c, frame.Rows) {
						cell := want[row+1][i]
						v, err := strconv.ParseFloat(cell, 64)
						if got != cell && (c.IsText || got+cell != "." && (err != nil || !(math.Abs(v-c.Numbers[row]) <= suite.tolerance))) {
							t.Errorf("row %d of %s: %q, want %q", row+1, c.Name, got, cell)
						}
					}
				}
			})
		}
	}
}

func TestOnlyNestedParquetColumnsAreRefused(t *testing.T) {
	nested := map[string]string{"nested_lists.snappy.parquet": "a", "datapage_v2.snappy.parquet": "e", "nulls.snappy.parquet": "b_struct"}
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "formats/parquet"), "*.parquet"))
	for _, path := range paths {
		r, err := Open(t.Context(), load(t, path), Settings{})
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range r.Names() {
			frame, err := Read(t.Context(), load(t, path), Settings{}, Request{Name: name, Kind: AsStored})
			if nested[filepath.Base(path)] == name {
				if want := fmt.Sprintf("column %q: it holds lists", name); !strings.Contains(fmt.Sprint(err), want) {
					t.Errorf("%s: got %v, want %s", path, err, want)
				}
			} else if err != nil || frame.Rows == 0 {
				t.Errorf("%s, %s: %v", path, name, err)
			}
		}
	}
	decimals := mustRead(t, load(t, testenv.Shared(t, "formats/parquet/int32_decimal.parquet")))
	if got := decimals.Columns[0].Numbers; got[0] != 1 || got[23] != 24 {
		t.Errorf("decimals: %v", got)
	}
}

func TestLabelsAndDeclaredMissingValues(t *testing.T) {
	for _, c := range []struct {
		file, column string
		kind         Kind
		want         []string
	}{
		{"sav/pyreadstat-sample_missing.sav", "mynum", Number, []string{"1.1", "1.2", "-1000.3", "-1.4", "1000.3", "", ""}},
		{"sav/pyreadstat-sample.zsav", "mylabl", Text, []string{"Male", "Female", "Male", "Female", "Male"}},
		{"sav/pyreadstat-missing_char.sav", "mychar", Text, []string{"", "labeled"}},
		{"sav/haven-umlauts.sav", "var1", Number, []string{"the ä umlaut", "the ü umlaut", "the ä umlaut", "the ö umlaut"}},
		{"dta/pyreadstat-sample.dta", "myord", Text, []string{"low", "medium", "high", "low", "low"}},
		{"dta/stata4_114.dta", "fully_labeled", Number, []string{"one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"}},
		{"dta/haven-tagged-na-int.dta", "x", Number, []string{"1", "2", "3", "4", "5", "apple", ".h", ".zebra"}},
	} {
		frame := mustRead(t, load(t, testenv.Shared(t, "formats/"+c.file)), Request{Name: c.column, Kind: c.kind})
		var got []string
		for row := range frame.Rows {
			got = append(got, frame.Columns[0].Label(row))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: %q, want %q", c.file, got, c.want)
		}
	}
}

func TestPanelsAreTheSameInEachFormat(t *testing.T) {
	for _, name := range []string{"LaborSupply.parquet", "nlswork.dta", "wagepan.dta"} {
		path := testenv.Shared(t, "panels/"+name)
		binary, compared := mustRead(t, load(t, path)), 0
		var requests []Request
		for _, c := range binary.Columns {
			requests = append(requests, Request{Name: c.Name, Optional: true})
		}
		binary = mustRead(t, load(t, path), requests...)
		text := mustRead(t, load(t, strings.TrimSuffix(path, filepath.Ext(path))+".csv"), requests...)
		for i, c := range text.Columns {
			if c == nil {
				continue
			}
			compared++
			if !slices.EqualFunc(c.Numbers, binary.Columns[i].Numbers, func(a, b float64) bool {
				// wagepan.dta was saved from numbers rounded to seven digits.
				return math.Abs(a-b) <= 1e-6*max(1, math.Abs(a)) || math.IsNaN(a) && math.IsNaN(b)
			}) {
				t.Errorf("%s: column %s differs from the CSV's", name, c.Name)
			}
		}
		if compared < 7 {
			t.Errorf("%s: only %d columns in common", name, compared)
		}
	}
}

func TestTruncatedSamplesLoseNoRowInSilence(t *testing.T) {
	for _, name := range []string{"dta/stata4_114.dta", "dta/stata14_118.dta", "sav/pyreadstat-sample.sav", "sav/pyreadstat-sample.zsav", "parquet/alltypes_plain.parquet"} {
		whole := load(t, testenv.Shared(t, "formats/"+name))
		want := spelledOut(mustRead(t, whole))
		for size := int64(16); size < whole.Size; size += 7 {
			frame, err := Read(t.Context(), File{Name: name, Data: whole.Data, Size: size}, Settings{})
			if err == nil && !bytes.Equal(spelledOut(frame), want) || err != nil && !strings.Contains(err.Error(), "truncated") {
				t.Fatalf("%s cut to %d bytes: %v", name, size, err)
			}
		}
	}
}
