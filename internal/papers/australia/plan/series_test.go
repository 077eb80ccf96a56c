package plan_test

import (
	"slices"
	"strings"
	"testing"

	"tenure/internal/papers/australia/census"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study"
	"tenure/internal/table"
	"tenure/internal/testenv"
)

// The same five people in the office's own layout and in that of its copy. The first is under 20, and the second has too little rent.
const (
	atoFile = `Ind,age_range,Gross_rent_amt,Rent_int_ded_amt,Rent_cap_wks_amt,Other_rent_ded_amt,Net_rent_amt,Tot_inc_amt
1,11,9000,0,0,0,9000,9000
2,5,0,0,0,0,0,70000
3,9,10000,12000,1000,2000,-5000,45000
4,0,20000,0,0,4000,16000,56000
5,0,30000,30000,2000,3000,-5000,95000
`
	atoCopy = `age_from,gross_rent,rent_interest,rent_capital_works,rent_other_deductions,net_rent,total_income
15,9000,0,0,0,9000,9000
45,0,0,0,0,0,70000
25,10000,12000,1000,2000,-5000,45000
70,20000,0,0,4000,16000,56000
70,30000,30000,2000,3000,-5000,95000
`
)

// stored returns an artifact of a stage.
func stored[Row any](p *project, stage, name string) []Row {
	p.Helper()
	engine, graph := p.open()
	_, artifacts, err := engine.Compute(p.Context(), graph, stage)
	p.check(err)
	rows, err := table.DecodeRows[Row](artifacts[name])
	p.check(err)
	return rows
}

func TestTheATOSampleFileIsReadAsItIs(t *testing.T) {
	p := newProject(t, `australia.survey.landlords="ato.csv"`, "min_cell_size=1")
	for _, text := range []string{atoFile, atoCopy} {
		p.write("ato.csv", text)
		profiles := census.Profiles(stored[census.Point](p, "australia/survey", census.ProfilesName))
		byAge, byIncome := profiles.Of(census.Geared, census.ByAge), profiles.Of(census.Geared, census.ByIncome)
		if byAge[0] != 1 || byAge[5] != 0.5 || byIncome[0] != 0 || byIncome[4] != 1 || profiles[0].Source != "ATO sample file" {
			t.Errorf("the file gives %v", profiles)
		}
	}
	p.write("ato.csv", strings.Replace(atoFile, "age_range", "band", 1))
	if _, err := p.try("australia/survey"); err == nil || !strings.Contains(err.Error(), "age_range") {
		t.Errorf("a file without ages gives %v", err)
	}
}

func TestAnotherYearsFileReplacesTheTargetsOnlyIfAsked(t *testing.T) {
	const printed, measured = 0.59, 2.0 / 3
	p := newProject(t)
	p.write("ato.csv", atoFile)
	for _, c := range []struct {
		setting string
		want    float64
	}{
		{"seed=1", printed}, {`landlords_year="2010-11"`, printed}, {`landlords_year="2013-14"`, measured}, {"replace_targets=true", measured},
	} {
		p.settings = []string{`australia.survey.landlords="ato.csv"`, "australia.survey." + c.setting, "min_cell_size=1"}
		targets := stored[calibrate.Target](p, "australia/survey-targets", calibrate.TargetsName)
		at := slices.IndexFunc(targets, func(target calibrate.Target) bool { return target.Moment == "negatively_geared_share" })
		testenv.Near(t, "the target with "+c.setting, targets[at].Value, c.want, 1e-12)
	}
	p.settings = []string{`australia.survey.landlords="ato.csv"`, `australia.survey.landlords_year="2014"`}
	if _, err := p.try("australia/survey"); err == nil || !strings.Contains(err.Error(), "financial year") {
		t.Errorf("a calendar year gives %v", err)
	}
}

func TestPublicSeriesAreDrawnWithTheirSources(t *testing.T) {
	p := newProject(t, coarse...)
	p.run("australia/figure-4", "australia/figure-6")
	for figure, sources := range map[string][]string{"figure-4": {"abs_survey_2019_20,0.115", "census_2016,0.737"}, "figure-6": {"ato_sample_file_2010_11,0.884"}} {
		for _, source := range sources {
			if !strings.Contains(p.read("outputs/australia/"+figure+".csv"), source) {
				t.Errorf("%s lacks %s", figure, source)
			}
		}
	}
	const file = "data/australia/census-2016.csv"
	good := p.read(file)
	for row, want := range map[string]string{
		"ownership_rate,years,25-29,0.4,\"Census, 2016\"": "twice",
		"ownership_rate,years,old,0.4,Mine":               "not an age",
		"ownership_rate,age,25-29,0.4,Mine":               "21–30",
		"ownership_rate,years,25-29,40,Mine":              "value",
	} {
		p.write(file, good+row+"\n")
		if _, err := p.try("australia/public-series"); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "line 13") {
			t.Errorf("the row %s gives %v, want line 13 and %q", row, err, want)
		}
	}
}

func TestContradictionsGoWhenThePrintedNumbersAgree(t *testing.T) {
	p := newProject(t)
	flagged := func() (cells []string) {
		for _, c := range stored[study.Contradiction](p, "australia/contradictions", study.ContradictionsName) {
			cells = append(cells, c.Row+","+c.Column)
		}
		return cells
	}
	const file = "data/published/australia.csv"
	for cell, values := range map[string][2]string{
		"marginal_rate_cut_pct,income_tax":            {"2.5", "1.2"},
		"aggregate_welfare_pct,rental_assistance":     {"2.6", "1.0"},
		"future_cohort_cev_min_pct,rental_assistance": {"1.6", "1.4"},
		"persistent_variance,period_2":                {"0.103", "0.060"},
		"transitory_variance,period_1":                {"0.037", "0.080"},
	} {
		before := flagged()
		p.write(file, strings.Replace(p.read(file), cell+","+values[0], cell+","+values[1], 1))
		if !slices.Contains(before, cell) || slices.Contains(flagged(), cell) {
			t.Errorf("%s should be flagged at %s, and not at %s", cell, values[0], values[1])
		}
	}
}
