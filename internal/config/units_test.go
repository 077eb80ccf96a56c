package config_test

import (
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"tenure/internal/config"
	"tenure/internal/econ/schedule"
	"tenure/internal/param"
	"tenure/internal/testenv"
)

// biennial has two-year periods, and money in units of `unit` dollars.
type biennial struct {
	Interest float64           `toml:"interest" range:"(-1,0.5]" unit:"interest/period" default:"0"`
	Upkeep   float64           `toml:"upkeep" range:"[0,1]" unit:"share/period" default:"0"`
	Deposit  float64           `toml:"deposit" range:"[0,1)" unit:"share" default:"0.2"`
	Duty     float64           `toml:"duty" range:"[0,50]" unit:"percent" plausible:"[0.1,50]" default:"0"`
	Cap      float64           `toml:"cap" range:"[0,inf)" unit:"currency/year" default:"0"`
	Grant    float64           `toml:"grant" unit:"money" default:"0"`
	Tax      schedule.Schedule `toml:"tax" unit:"money/period" optional:"true"`
	Unit     float64           `toml:"unit" role:"unit" unit:"currency" default:"200000"`
}

func (b biennial) Units() param.Units {
	return param.Units{Symbol: "$", Code: "AUD", PerUnit: b.Unit, YearsPerPeriod: 2}
}

func decodeBiennial(text string) (b biennial, err error) {
	value, err := config.Parse("pipeline.toml", []byte(text))
	if err == nil {
		err = config.Decode(value, &b)
	}
	return b, err
}

func TestEverydayUnits(t *testing.T) {
	b, err := decodeBiennial(`
interest = "-0.5% a year"
upkeep = "1.5 % per year"
deposit = "7.6%"
duty = "0.05%"
cap = "$100 a week"
grant = "10,000 AUD"
tax = [{ from = "$18,200 a year", rate = "16%" }]
unit = 100000`)
	if err != nil {
		t.Fatal(err)
	}
	testenv.Near(t, "interest", b.Interest, math.Pow(0.995, 2)-1, 1e-15)
	for name, pair := range map[string][2]float64{
		"upkeep": {b.Upkeep, 0.03}, "deposit": {b.Deposit, 0.076}, "duty": {b.Duty, 0.05}, "cap": {b.Cap, 5200},
		"grant": {b.Grant, 0.1}, "threshold": {b.Tax[0].From, 0.364}, "rate": {b.Tax[0].Rate, 0.16},
	} {
		testenv.Near(t, name, pair[0], pair[1], 0)
	}
}

func TestWrongUnitsAreRefusedWithTheRightOne(t *testing.T) {
	for text, want := range map[string]string{
		`deposit = 20`:                        `for 20% write "20%"`,
		`interest = 5`:                        `write "5% a year"`,
		`duty = 0.02`:                         `for 2% write "2%"`,
		`cap = 0.04`:                          `plain number here is in AUD a year`,
		`grant = 10000`:                       `write "$10,000"`,
		`tax = [{ from = 18200, rate = 0.1}]`: `write "$18,200 a year"`,
		`interest = "5%"`:                     `write it like "5% a year"`,
		`deposit = "5% a year"`:               `write it like "5%"`,
		`grant = "€500"`:                      `write it like "$1,500"`,
		`grant = "$1,50"`:                     `cannot read`,
		`grant = "500"`:                       `cannot read`,
		`deposit = "120%"`:                    `out of range`,
	} {
		if _, err := decodeBiennial(text); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "pipeline.toml:1: ") {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestInclude(t *testing.T) {
	read := func(main, second string) (*config.Value, error) {
		root, _, err := config.Read(fstest.MapFS{
			"pipeline.toml": {Data: []byte(main)}, "a/study.toml": {Data: []byte("[p]\ndeposit = 0.1\nduty = 2")}, "b/study.toml": {Data: []byte(second)},
		}, "pipeline.toml")
		return root, err
	}
	const all = `include = ["*/study.toml"]`
	root, err := read(all+"\np.duty = 3", "p.cap = 9")
	var b biennial
	if err != nil || config.Decode(root.Get("p"), &b) != nil || b.Deposit != 0.1 || b.Duty != 3 || b.Cap != 9 {
		t.Errorf("got %+v, %v", b, err)
	}
	for _, c := range [][3]string{
		{all, "p.duty = 4", "b/study.toml:1: p.duty: this key is also set at a/study.toml:3"},
		{all, all, "only pipeline.toml may include"},
		{`include = "c/*.toml"`, "", "no such file"},
		{`include = "../study.toml"`, "", "outside the project"},
	} {
		if _, err := read(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got %v, want %q", err, c[2])
		}
	}
}
