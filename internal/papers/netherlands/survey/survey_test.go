package survey

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tenure/internal/econ/income"
	"tenure/internal/papers/netherlands"
	"tenure/internal/testenv"
)

var update = flag.Bool("update", false, "write data/netherlands/panel.csv again")

var settings = Settings{25, 66, 79, Method{Bandwidth: 3, EurosPerUnit: 1, ShockVariance: "corrected", Bootstrap: 50, Seed: 1}}

func truth(t *testing.T) []netherlands.Profile {
	var profiles []netherlands.Profile
	for _, row := range testenv.CSV(t, "data/netherlands/profiles-fitted.csv") {
		x := func(column int) float64 { return testenv.Number(t, row[column]) }
		profiles = append(profiles, netherlands.Profile{Age: int(x(0)), LogIncome: [2]float64{x(1), x(2)}, HouseholdSize: x(3)})
	}
	return profiles
}

func TestALargePanelGivesBackItsProfilesAndProcess(t *testing.T) {
	want := truth(t)
	panel := Synthetic(2, 40000, want)
	for row, year := range panel.Year {
		panel.LogIncome[row] += 0.002 * (float64(year) - 2014.5)
	}
	got, err := Profiles(panel, settings, nil)
	if err != nil {
		t.Fatal(err)
	}
	for j := range want {
		testenv.Near(t, "low income", got[j].LogIncome[0], want[j].LogIncome[0], 0.03)
		testenv.Near(t, "high income", got[j].LogIncome[1], want[j].LogIncome[1], 0.03)
		testenv.Near(t, "size", got[j].HouseholdSize, want[j].HouseholdSize, 0.02)
	}
	estimate, err := EstimateProcess(t.Context(), panel, settings, got)
	if err != nil {
		t.Fatal(err)
	}
	testenv.Near(t, "standard error", estimate.StandardError.Persistence, 0.002, 0.001)
	testenv.Near(t, "persistence", estimate.Persistence, 0.97, 3*estimate.StandardError.Persistence)
	testenv.Near(t, "shock variance", estimate.ShockVariance, 0.012, 3*estimate.StandardError.ShockVariance)
	testenv.Near(t, "transitory variance", estimate.TransitoryVariance, 0.03, 3*estimate.StandardError.TransitoryVariance)

	printed := settings
	printed.ShockVariance = "printed"
	misread, _ := EstimateProcess(t.Context(), panel, printed, got)
	testenv.Near(t, "printed formula", misread.ShockVariance, estimate.ShockVariance/(1+estimate.Persistence), 1e-12)
}

func TestUnusablePanelsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(income.Panel) income.Panel{
		"no education column":  func(p income.Panel) income.Panel { p.Controls = p.Controls[1:]; return p },
		"0 (low) or 1 (high)":  func(p income.Panel) income.Panel { p.Controls[0].Values[5] = 3; return p },
		"adults is 0":          func(p income.Panel) income.Panel { p.Controls[1].Values[5] = 0; return p },
		"within 3 years of 25": func(p income.Panel) income.Panel { return p.WithinAges(30, 79) },
		"no household size":    func(p income.Panel) income.Panel { p.Controls = p.Controls[:2]; return p },
		"seen one year apart":  func(p income.Panel) income.Panel { return p.Keep(func(row int) bool { return p.Year[row]%2 == 0 }) },
		"high education": func(p income.Panel) income.Panel {
			return p.Keep(func(row int) bool { return p.Controls[0].Values[row] == 0 })
		},
		"needs one between 0 and 1": func(p income.Panel) income.Panel {
			for row := range p.LogIncome {
				p.LogIncome[row] += float64((p.Year[row]+p.Person[row])%2) / 2
			}
			return p
		},
	} {
		panel := spoil(Synthetic(3, 500, truth(t)))
		profiles, err := Profiles(panel, settings, nil)
		if err == nil {
			_, err = EstimateProcess(t.Context(), panel, settings, profiles)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error is %v, want one with %q", err, want)
		}
	}
}

func TestTheShippedPanelIsTheGeneratorsOutput(t *testing.T) {
	path, want := filepath.Join(testenv.Root(t), "data/netherlands/panel.csv"), SyntheticCSV(truth(t))
	if *update {
		if err := os.WriteFile(path, want, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s is not the generator's output (%v); run this test with -update", path, err)
	}
}
