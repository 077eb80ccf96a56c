package program

import (
	"fmt"
	"strings"
	"testing"
)

func (a Answer) short() string {
	if a.Refusal != "" {
		return "refused: " + a.Refusal
	}
	text := ""
	for _, n := range append(append(a.Excess, a.Accounts...), a.Levels...) {
		text += fmt.Sprintf("%s=%g ", n.Name, n.Value)
	}
	for _, c := range a.Cells {
		text += fmt.Sprint(c.Name, "=", c.Numbers, c.Texts, " ")
	}
	return strings.TrimSpace(text)
}

func checkAnswers(t *testing.T, parse func(string) (Answer, error), cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		answer, err := parse(text)
		if part, fails := strings.CutPrefix(want, "error: "); fails {
			if err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("%q gives the error %v, want %q", text, err, part)
			}
		} else if err != nil || answer.short() != want {
			t.Errorf("%q gives %q, %v; want %q", text, answer.short(), err, want)
		}
	}
}

func TestJSONAsEachLanguageWritesIt(t *testing.T) {
	checkAnswers(t, func(text string) (Answer, error) { return parseJSON([]byte(text)) }, map[string]string{
		`{"excess": {"k": 0.5}, "accounts": null, "value": null, "cells": null}`: "k=0.5",
		`{"excess": {"k": [0.5]}, "accounts": [], "cells": {}, "error": []}`:     "k=0.5",
		`{"levels": {"b": 2, "a": null}, "error": "", "own key": 1}`:             "a=NaN b=2",
		`{"cells": {"mass": [[1, 2], [3, 4]], "who": "all"}}`:                    "mass=[1 2 3 4] [] who=[] [all]",
		`{"excess": {"NaN": NaN}}`:                                               "refused: excess.NaN is NaN",
		`{"excess": {"k": null}}`:                                                "refused: excess.k is NaN",
		`{"levels": {"k": -Infinity}}`:                                           "refused: levels.k is -Inf",
		`{"accounts": {"tax": "NA"}}`:                                            "refused: accounts.tax is NaN",
		`{"error": ["diverged"]}`:                                                "refused: diverged",
		`{"level": {"k": 1}}`:                                                    `error: did you mean "levels"`,
		`{"levels": {"k": [1, 2]}}`:                                              "error: levels.k should be one number",
		`{"levels": {"k": "1.5"}}`:                                               "error: levels.k should be one number",
		`{"excess": 0.5}`:                                                        "error: excess should be an object",
		`{"cells": [{"mass": 1}, {"mass": 2}]}`:                                  "error: not a list of rows",
		`{'excess': {}}`:                                                         "error: not JSON",
	})
}

func TestResultsAsFortranWritesThem(t *testing.T) {
	checkAnswers(t, func(text string) (Answer, error) { return parseText(text, 0) }, map[string]string{
		" excess k   1.5D-03\r\n\r\n# a note\r\n LEVEL\ty\t2.\r\n": "k=0.0015 y=2",
		"level,\"y\",.25E+01\nlevel x 0.1-100":                     "x=1e-101 y=2.5",
		"cells mass who\ncell 1 'the old'\ncell 2 young":           "mass=[1 2] [] who=[] [the old young]",
		"level y NaN":                       "refused: level y is NaN",
		"level y 1\nerror did not converge": "refused: did not converge",
		"level y 1,5":                       "error: a point for decimals",
		"level y ******":                    "error: does not fit its Fortran format",
		"level y 1\r\nlevel y 2":            "error: line 2",
		"levels y 1":                        `error: did you mean "level"`,
		"date 1":                            "error: expected `date 0`",
		"cells mass gain\ncell 1":           "error: it has 1 values",
	})
}

func TestNumbersInAPrintedReport(t *testing.T) {
	report := Report{Levels: map[string]string{"k": "Capital"}, Error: "NO CONVERGENCE"}
	checkAnswers(t, report.parse, map[string]string{
		"Capital 1\niteration 2\nCapital (K1) = -2.5D+00, and more": "k=-2.5",
		"Capital:\r\n  .75\r\n":  "k=0.75",
		"Capital=3.":             "k=3",
		"Capital is unknown\n4":  "error: no number follows",
		"Capital 1,234.5":        "error: has a comma",
		"Capital *****":          "error: does not fit",
		"Output 3":               `error: the text "Capital" is not in it`,
		"Capital NaN":            "refused: k is NaN",
		"NO CONVERGENCE, at all": `refused: it wrote "NO CONVERGENCE"`,
	})
}

func TestTemplatesChangeOnlyTheirPlaceholders(t *testing.T) {
	point := Point{{"n", 1_000_000}, {"x", 2e6}, {"list", []float64{1, 0.5}}, {"on", true}, {"name", "$1 {{x}}"}}
	got, err := point.fill("t", []byte("\xe9 {{n}} {{ x }}\r\n[{{list}}] {{on}} {{1}} '{{name}}'"))
	if want := "\xe9 1000000 2000000\r\n[1, 0.5] true {{1}} '$1 {{x}}'"; err != nil || string(got) != want {
		t.Errorf("got %q, %v", got, err)
	}
}
