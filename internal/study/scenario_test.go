package study

import (
	"fmt"
	"strings"
	"testing"

	"tenure/internal/config"
	"tenure/internal/study/timing"
)

type policy struct {
	Rate   float64 `toml:"rate"`
	Relief float64 `toml:"relief"`
	Points int     `toml:"points"`
}

func scenarios(t *testing.T, text string) ([]Scenario[policy], error) {
	settings, err := config.Parse("p.toml", []byte("parameters = { rate = 1, relief = 1, points = 9 }\n[scenarios]\n"+text))
	if err != nil {
		t.Fatal(err)
	}
	return Scenarios(&Study{Name: "s", Settings: settings}, policy{}, "transfer")
}

func TestScenariosLayerOnTheirBaselinesAndParents(t *testing.T) {
	all, err := scenarios(t, `
		abolish = { set.relief = 0, balance = "transfer", transition = { periods = 6, announce = 1, phase_in = 2 } }
		dear = { economy = true, set.rate = 3 }
		a_dear = { extends = "abolish", baseline = "dear" }`)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, s := range all {
		got = append(got, fmt.Sprintf("%s<%s %v %s %v %t", s.Name, s.Baseline, s.Parameters, s.Balance, s.Changed, s.Transition != nil))
	}
	want := "baseline< {1 1 9}  [] false|dear< {3 1 9}  [rate] false|a_dear<dear {3 0 9} transfer [rate relief] false|abolish<baseline {1 0 9} transfer [relief] true"
	if strings.Join(got, "|") != want {
		t.Errorf("got  %s\nwant %s", strings.Join(got, "|"), want)
	}
	path, _ := timing.Path(*all[3].Transition, all[0].Parameters, all[3].Parameters)
	if got := fmt.Sprint(path[:4]); got != "[{1 1 9} {1 0.5 9} {1 0 9} {1 0 9}]" {
		t.Errorf("path = %s", got)
	}
}

func TestBadScenarios(t *testing.T) {
	for text, want := range map[string]string{
		`a.set.releif = 0`:                                            `p.toml:3: scenarios.a.set.releif: unknown key "releif"; did you mean "relief"?`,
		`a.balance = "tranfer"`:                                       `did you mean "transfer"?`,
		`a.extends = "b"`:                                             `there is no "b" to extend`,
		"a.extends = 'b'\nb.extends = 'a'":                            "cycle: a → b → a",
		"a.baseline = 'b'\nb.baseline = 'a'":                          "cycle: a → b → a",
		`"../a".title = "x"`:                                          "may hold only letters",
		`baseline.title = "x"`:                                        "another name",
		`a.transition = {periods=3,announce=2}`:                       "horizon is too short",
		`a = { set.points = 5, transition = {periods=9,phase_in=2} }`: "points cannot be phased in",
	} {
		if _, err := scenarios(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s:\n got %v\nwant %s", text, err, want)
		}
	}
}
