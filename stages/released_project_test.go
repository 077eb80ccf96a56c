package stages

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tenure/internal/study/artifact"
	"tenure/internal/table"
	"tenure/internal/testenv"
	"tenure/pipeline"
)

// The folder testdata/released holds the first release's pipeline.toml, the names of its data
// files and outputs, and the numbers that it gave on the grids and at the prices below.
var (
	releasedGrids = []string{
		"us.parameters.grid.asset_nodes=60", "switzerland.parameters.grid.asset_nodes=60", "australia.parameters.grid.house_shocks=3",
		"netherlands.parameters.grid.assets=30", "netherlands.parameters.grid.cash=100",
	}
	releasedPrices = map[string]map[string]float64{
		"australia": {"price": 3.1, "rent": 0.53}, "us": {"price": 3, "rent": 0.24},
		"switzerland": {"price": 8.4, "rent": 0.417}, "netherlands": {"price": 1},
	}
	// corrected are statistics that the release defined otherwise: it left rent out of a borrower's income.
	corrected = []string{"australia mean_dti"}
)

// copyProject makes a project of the shipped data and a configuration, named from the repository's root.
func copyProject(t testing.TB, configuration string) string {
	dir, root := t.TempDir(), testenv.Root(t)
	text, err := os.ReadFile(filepath.Join(root, configuration))
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, ConfigFile), text, 0o666)
	}
	if err == nil {
		err = os.CopyFS(filepath.Join(dir, "data"), os.DirFS(filepath.Join(root, "data")))
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestAReleasedProjectKeepsItsFilesAndItsEconomies(t *testing.T) {
	dir := copyProject(t, "stages/testdata/released/pipeline.toml")
	project, err := Load(dir, releasedGrids...)
	if err != nil {
		t.Fatal(err)
	}
	planned, data := map[string]bool{}, releasedList(t, "data.txt")
	for _, stage := range project.Stages() {
		for _, file := range stage.Outputs {
			planned[file] = true
		}
		for _, input := range stage.Inputs {
			if input.Path != "" && !slices.Contains(data, input.Path) {
				t.Errorf("%s reads %s, which a released project lacks", stage.Name, input.Path)
			}
		}
	}
	for _, line := range releasedList(t, "outputs.txt") {
		words := strings.Fields(line)
		for _, format := range words[1:] {
			if file := words[0] + "." + format; !planned[file] {
				t.Errorf("no stage writes %s any more", file)
			}
		}
	}

	summaries := map[string]artifact.Summary{}
	for study, prices := range releasedPrices {
		summaries[study] = solveOnce(t, dir, project, study, prices)
	}
	for _, row := range testenv.CSV(t, "stages/testdata/released/solutions.csv") {
		got, want := summaries[row[0]].Get(row[1]), testenv.Number(t, row[2])
		if name := row[0] + " " + row[1]; math.IsNaN(got) || !slices.Contains(corrected, name) {
			testenv.Near(t, name, got, want, 1e-4*max(math.Abs(want), 0.01))
		}
	}
	runProject(t, dir, project, "ahuri/reform-low_rent_credit")
}

func solveOnce(t *testing.T, dir string, project *Project, study string, prices map[string]float64) artifact.Summary {
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	stage, err := project.Solve(study, "", prices)
	check(err)
	graph, err := pipeline.NewGraph(project.Stages())
	check(err)
	engine, err := pipeline.Open(pipeline.Options{Project: dir})
	check(err)
	_, artifacts, err := engine.Compute(t.Context(), graph, stage)
	check(err)
	summary, err := table.DecodeRows[artifact.Number](artifacts[artifact.SummaryName])
	check(err)
	return summary
}

func releasedList(t *testing.T, name string) []string {
	text, err := os.ReadFile("testdata/released/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

// Headlines are the rows of a path's CSV file and the columns of a sweep's.
func TestReleasedHeadlinesStay(t *testing.T) {
	project, err := Load(testenv.Root(t))
	if err != nil {
		t.Fatal(err)
	}
	headlines := project.Headlines()
	for study, keys := range map[string][]string{
		"australia":   {"price", "rent", "ownership_rate", "landlord_rate", "negatively_geared_share", "cev_pct"},
		"us":          {"price", "rent", "price_rent_ratio", "ownership_rate", "landlord_rate", "mean_mortgage"},
		"switzerland": {"mean_mortgage", "mean_net_deposits", "price", "rent", "ownership_rate", "landlord_rate"},
		"netherlands": {"price", "rent", "ownership_rate_pct", "owner_to_owner_pct", "property_tax_rate_pct", "cev_pct"},
		"ahuri":       {"rent_q1", "all", "renting_cheaper_pct", "relief_cost_aud_m", "landlords_gain_aud"},
	} {
		for _, key := range keys {
			if !slices.Contains(headlines[study], key) {
				t.Errorf("%s is no longer a headline of %s", key, study)
			}
		}
	}
}
