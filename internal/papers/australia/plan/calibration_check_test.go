//go:build check

package plan_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"tenure/internal/steps/calibrate"
)

func TestEstimatedStudyMeetsOwnershipAndIsIdentified(t *testing.T) {
	p := newProject(t)
	p.run("australia-estimated/table-4")
	p.near("australia-estimated/table-4", "ownership_rate,model", 0.69, 0.02)
	// The weight on ownership costs fit elsewhere, but not without limit.
	p.near("australia-estimated/table-4", "squared_deviations,model", 0, 0.15)
	for _, estimate := range stored[calibrate.Parameter](p, "australia-estimated/calibration", calibrate.ParametersName) {
		if !estimate.Identified {
			t.Errorf("%s is not identified", estimate.Name)
		}
	}
}

// Nine of the ten: the smallest owned size stays, to fix the unit of housing.
func TestCalibrationRecoversNineParametersOnThePapersGrids(t *testing.T) {
	newProject(t).recoverParameters(
		known{"ownership_premium", 1.06, 1.12, 0.03}, known{"min_rented_size", 0.142, 0.155, 0.003},
		known{"bequest_intensity", 3.5, 5, 1}, known{"discount_factor", 0.852, 0.865, 0.005},
		known{"consumption_share", 0.68, 0.66, 0.005}, known{"landlord_fixed_cost", 0.048, 0.04, 0.002},
		known{"max_investment_ltv", 0.982, 0.9, 0.03}, known{"depreciation_shock_sd", 0.071, 0.062, 0.005},
		known{"housing_scale", 4.712, 4.6, 0.05},
	)
}

func TestNewDataRerunsOnlyWhatFollowsFromIt(t *testing.T) {
	p := newProject(t, append(slices.Clone(coarse), `australia-estimated.calibrate.parameters=["discount_factor"]`,
		"australia.calibrate.global_points=0", "australia.calibrate.max_solves=60")...)
	targets := []string{"australia/table-4", "australia/table-6", "australia-estimated/table-4", "australia-estimated/table-6"}
	p.run(targets...)
	check := func(change string, want []string, spared func(stage string) bool) {
		ran := p.run(targets...)
		t.Logf("%s reran %v", change, ran)
		for _, stage := range append(want, "calibration", "steady/baseline", "steady/lump_sum", "table-4", "table-6") {
			if !slices.Contains(ran, "australia-estimated/"+stage) {
				t.Errorf("%s did not rerun %s", change, stage)
			}
		}
		if i := slices.IndexFunc(ran, spared); i >= 0 {
			t.Errorf("%s reran %s", change, ran[i])
		}
	}

	const panel = "data/australia/panel.csv"
	var wave strings.Builder
	for line := range strings.Lines(p.read(panel)) {
		var id, age, income int
		if n, _ := fmt.Sscanf(line, "%d,2015,%d,%d", &id, &age, &income); n == 3 {
			fmt.Fprintf(&wave, "%d,2016,%d,%d\n", id, age+1, income*(70+id*37%61)/100)
		}
	}
	p.write(panel, p.read(panel)+wave.String())
	check("a new wave", []string{"income/model"}, func(stage string) bool {
		return strings.HasPrefix(stage, "australia/") || strings.HasSuffix(stage, "/targets")
	})

	p.write("data/australia/targets.csv", strings.Replace(p.read("data/australia/targets.csv"), "median_ltv,0.49", "median_ltv,0.3", 1))
	check("a new target", nil, func(stage string) bool {
		return strings.Contains(stage, "/income/") || strings.HasPrefix(stage, "australia/") && stage != "australia/targets" && stage != "australia/table-4"
	})
}
