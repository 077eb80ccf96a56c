package main

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/testscript"

	"tenure/internal/confine"
	"tenure/internal/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"tenure": main})
}

// TestScripts runs the commands as a user would. A script may use $SHARED after
// `[!shared] skip`, and [check] holds under `make check`.
func TestScripts(t *testing.T) {
	shared := testenv.SharedDir(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("SHARED", shared)
			env.Setenv("REPO", testenv.Root(t))
			env.Setenv("NUMPY_PATH", cmp.Or(testenv.NumpyPath(), os.Getenv("PATH")))
			return nil
		},
		Condition: func(condition string) (bool, error) {
			switch condition {
			case "shared":
				_, err := os.Stat(shared)
				return err == nil, nil
			case "numpy":
				return testenv.NumpyPath() != "", nil
			case "jsonlite":
				return exec.Command("Rscript", "-e", "library(jsonlite)").Run() == nil, nil
			case "confines":
				return confine.Available(), nil
			case "check":
				return fullSize, nil
			}
			return false, fmt.Errorf("unknown condition %q", condition)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "replace": replace, "append": appendFile, "cell": cell, "near": near, "field": field, "parts": parts,
			"screen": screen,
		},
	})
}

// exits STATUS PROGRAM ARG... runs a program that must exit with that status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	if err := ts.Exec(args[1], args[2:]...); fmt.Sprint(err) != "exit status "+args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

// replace FILE OLD NEW replaces the first OLD, which must be there.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, args[1]) {
		ts.Fatalf("%s does not hold %q", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(text, args[1], args[2], 1)), 0o666))
}

// append FILE MORE adds the content of MORE to FILE.
func appendFile(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(ts.ReadFile(args[0])+ts.ReadFile(args[1])), 0o666))
}

// parts FILE checks that in a table of winners every group's gain is split, into parts that add up.
func parts(ts *testscript.TestScript, _ bool, args []string) {
	records, err := csv.NewReader(strings.NewReader(ts.ReadFile(args[0]))).ReadAll()
	ts.Check(err)
	rows := map[string]map[string]float64{}
	for _, record := range records[1:] {
		if rows[record[0]] == nil {
			rows[record[0]] = map[string]float64{}
		}
		rows[record[0]][record[1]], _ = strconv.ParseFloat(record[2], 64)
	}
	for key, row := range rows {
		gap := row["law_money"] + row["prices_money"] + row["lever_money"] - row["mean_money"]
		if row["mass"] > 0 && !(math.Abs(gap) < 1e-6) {
			ts.Fatalf("the parts of %s miss its gain by %g", key, gap)
		}
	}
}

// cell FILE ROW COLUMN LOW HIGH bounds a number in an exhibit's CSV file.
func cell(ts *testscript.TestScript, _ bool, args []string) {
	records, err := csv.NewReader(strings.NewReader(ts.ReadFile(args[0]))).ReadAll()
	ts.Check(err)
	for _, record := range records {
		if record[0] == args[1] && record[1] == args[2] {
			between(ts, record[2], args[3], args[4])
			return
		}
	}
	ts.Fatalf("%s has no cell %s,%s", args[0], args[1], args[2])
}

// near FILE ROW COLUMN WANT TOLERANCE holds such a number to a reference value.
func near(ts *testscript.TestScript, _ bool, args []string) {
	want, errWant := strconv.ParseFloat(args[3], 64)
	tolerance, errTolerance := strconv.ParseFloat(args[4], 64)
	ts.Check(cmp.Or(errWant, errTolerance))
	cell(ts, false, append(args[:3:3], fmt.Sprint(want-tolerance), fmt.Sprint(want+tolerance)))
}

// field NAME LOW HIGH bounds a number in the flat JSON of the last standard output.
func field(ts *testscript.TestScript, _ bool, args []string) {
	var fields map[string]json.RawMessage
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &fields))
	between(ts, string(fields[args[0]]), args[1], args[2])
}

func between(ts *testscript.TestScript, value, low, high string) {
	number := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		ts.Check(err)
		return x
	}
	if x := number(value); !(x >= number(low) && x <= number(high)) {
		ts.Fatalf("%s is not between %s and %s", value, low, high)
	}
}

// screen LINES checks that the last standard output takes at most so many lines, and that both outputs fit 80 columns.
func screen(ts *testscript.TestScript, _ bool, args []string) {
	between(ts, strconv.Itoa(strings.Count(ts.ReadFile("stdout"), "\n")), "1", args[0])
	for line := range strings.SplitSeq(ts.ReadFile("stdout")+ts.ReadFile("stderr"), "\n") {
		if utf8.RuneCountInString(line) > 80 {
			ts.Fatalf("wider than 80 columns: %s", line)
		}
	}
}
