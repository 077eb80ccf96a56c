package plan

import (
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/imports"
	"tenure/internal/steps/solve"
	"tenure/pipeline"
)

func (p *planner) planLifeCycle() {
	from := p.settings.LifeCycle
	stage := p.Add(imports.LifeCycle.Stage(p.Stage("lifecycle"), from.Read, pipeline.Inputs{"file": p.File(from.File)}))
	p.Inputs[australia.LifeCycleName] = pipeline.From(stage)
}

// planIncome adds Appendix F. With a panel, its estimates replace the income
// process and the shape of the life cycle.
func (p *planner) planIncome() {
	assumed := p.Inputs[australia.LifeCycleName]
	estimate, estimated := p.settings.Income.Plan(p.Study, assumed)
	if !estimated {
		return
	}
	stage := p.Add(imports.Income.Stage(p.Stage("income/model"), struct{}{}, pipeline.Inputs{australia.LifeCycleName: assumed, "estimate": estimate}))
	p.Inputs[australia.LifeCycleName] = pipeline.From(stage, australia.LifeCycleName)
	p.Inputs[solve.IncomeInput] = pipeline.From(stage, solve.IncomeName)
}
