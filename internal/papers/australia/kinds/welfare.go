package kinds

import (
	"context"
	"errors"

	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/analysis"
	"tenure/internal/papers/australia/solver"
	"tenure/internal/steps/solve"
	"tenure/internal/steps/steady"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The artifacts of the stages below.
const (
	EffectsName = "effects"
	BandsName   = "bands"
	PremiaName  = "premia"
	WedgesName  = "wedges"
)

// MatchedShare is the summary's name for the share of households that a comparison covers.
const MatchedShare = "matched_share"

// An Effect is a reform's gain to newborns in one income state: Figure 9.
type Effect struct {
	IncomeState int     `col:"income_state"`
	Total       float64 `col:"total_pct" unit:"%"`
	Direct      float64 `col:"direct_pct" unit:"%" doc:"the reform's policy at the baseline's prices"`
	Price       float64 `col:"price_pct" unit:"%" doc:"the baseline's policy at the reform's prices"`
}

// A Band is a reform's effect on a band of earnings within a tenure: Figure 11 and Tables C-1 and C-2.
type Band struct {
	Owners         bool    `col:"owners"`
	From           float64 `col:"from_pct" unit:"percentile"`
	To             float64 `col:"to_pct" unit:"percentile"`
	Expenditure    float64 `col:"expenditure_pct" unit:"%" doc:"change in the spending that reaches the baseline's utility"`
	AfterTaxIncome float64 `col:"after_tax_income_pct" unit:"%"`
	CostToIncome   float64 `col:"cost_to_income_pct" unit:"%"`
	Size           float64 `col:"size_pct" unit:"%"`
}

// A Premium is what newborns in one income state would pay to be rid of each risk: Figure 10.
type Premium struct {
	IncomeState int     `col:"income_state"`
	Housing     float64 `col:"housing_pct" unit:"% of consumption"`
	Income      float64 `col:"income_pct" unit:"% of consumption"`
}

// A Wedge is a cell of Table 7.
type Wedge struct {
	Economy string  `col:"economy"`
	Ages    string  `col:"ages"`
	Value   float64 `col:"wedge_pct" unit:"%"`
}

// solved solves an input's households at its mean prices. Comparing households
// state by state needs one choice in each, which a mix does not give.
func solved(ctx context.Context, task *pipeline.Task, input string) (analysis.Solved, error) {
	s, err := steady.Read[australia.Parameters](task, input)
	if err != nil {
		return analysis.Solved{}, err
	}
	return analysis.Solve(ctx, task, s.Parameters, solver.PricesOf(s.Prices))
}

// Incidence compares SteadyInput with solve.BaselineInput, for newborns and by income band.
var Incidence = pipeline.NewKind("australia.incidence", func(ctx context.Context, task *pipeline.Task, _ struct{}) error {
	baseline, err := solved(ctx, task, solve.BaselineInput)
	if err != nil {
		return err
	}
	reform, err := solved(ctx, task, SteadyInput)
	if err != nil {
		return err
	}
	split, err := analysis.Decompose(ctx, task, baseline, reform)
	if err != nil {
		return err
	}
	var effects []Effect
	for z, total := range split.Total {
		effects = append(effects, Effect{z + 1, 100 * total, 100 * split.Direct[z], 100 * split.Price[z]})
	}
	affordability, err := analysis.MeasureAffordability(baseline, reform)
	if err != nil {
		return err
	}
	var bands []Band
	for tenure, changes := range [][]analysis.Change{affordability.Renters[:], affordability.Owners[:]} {
		for i, c := range changes {
			bands = append(bands, Band{
				tenure == 1, 100 * analysis.IncomeBands[i], 100 * analysis.IncomeBands[i+1],
				100 * c.Expenditure, 100 * c.AfterTaxIncome, 100 * c.CostToIncome, 100 * c.Size,
			})
		}
	}
	return errors.Join(artifact.Write(task, EffectsName, effects), artifact.Write(task, BandsName, bands),
		artifact.WriteSummary(task, artifact.Summary{{Name: MatchedShare, Value: affordability.Matched}}))
})

// Premia prices insurance in SteadyInput.
var Premia = pipeline.NewKind("australia.premia", func(ctx context.Context, task *pipeline.Task, _ struct{}) error {
	s, err := solved(ctx, task, SteadyInput)
	if err != nil {
		return err
	}
	premia, err := analysis.InsurancePremia(ctx, task, s)
	if err != nil {
		return err
	}
	var rows []Premium
	for z, housing := range premia.Housing {
		rows = append(rows, Premium{z + 1, 100 * housing, 100 * premia.Income[z]})
	}
	return artifact.Write(task, PremiaName, rows)
})

// WedgeAges are the row keys of Table 7: its age groups, then all ages.
var WedgeAges = [analysis.WedgeAges + 1]string{"age_21_30_pct", "age_31_40_pct", "age_41_50_pct", "age_51_60_pct", "age_61_plus_pct", "overall_pct"}

// Wedges takes the names of its inputs, each a steady state, the baseline first.
var Wedges = pipeline.NewKind("australia.wedges", func(ctx context.Context, task *pipeline.Task, inputs []string) error {
	economies := make([]analysis.Solved, len(inputs))
	for i, input := range inputs {
		var err error
		if economies[i], err = solved(ctx, task, input); err != nil {
			return err
		}
	}
	wedges, err := analysis.EulerWedges(economies...)
	if err != nil {
		return err
	}
	var rows []Wedge
	for i, input := range inputs {
		for group, wedge := range append(wedges.ByAge[i][:], wedges.Overall[i]) {
			rows = append(rows, Wedge{input, WedgeAges[group], 100 * wedge})
		}
	}
	return errors.Join(artifact.Write(task, WedgesName, rows),
		artifact.WriteSummary(task, artifact.Summary{{Name: MatchedShare, Value: wedges.Matched}}))
})
