package plan

import (
	"slices"

	"tenure/internal/program"
	"tenure/internal/steps/scenarios"
	"tenure/internal/steps/solve"
	"tenure/internal/study"
	"tenure/pipeline"
)

type planner = scenarios.Plan[program.Parameters]

// addTables writes the program's own tables, for each scenario's steady state.
func (t programTable) addTables(p *planner) error {
	for _, name := range t.Tables {
		if err := study.CheckName(name, p.Settings.Get("program", "tables")); err != nil {
			return err
		}
	}
	for _, c := range p.Cases {
		if len(t.Tables) == 0 {
			break
		}
		solved := pipeline.Inputs{solve.ReformInput: pipeline.From(p.SteadyOn(c.Name, c.Grid))}
		stage := program.Tables.Stage(p.Stage("tables/"+c.Name), slices.Compact(slices.Sorted(slices.Values(t.Tables))), solved)
		stage.Outputs = map[string]string{}
		for _, name := range t.Tables {
			stage.Outputs[name] = "outputs/" + stage.Name + "/" + name + ".csv"
		}
		p.Add(stage)
	}
	return nil
}

// addCheck checks the program at the study's own parameters, before any are estimated, with the reform that asks most of it.
func addCheck(p *planner, estimated []string) string {
	trial := program.Trial{Baseline: p.Scenarios[0].Parameters, Moved: slices.Concat(p.Levers(), estimated)}
	for _, row := range p.Model.Rows {
		if !row.Effect {
			trial.Rows = append(trial.Rows, row.Key)
		}
	}
	most := -1
	for _, c := range p.Scenarios {
		if c.Baseline != study.Baseline {
			continue
		}
		demands := 0
		if c.Transition != nil {
			demands += 2
		}
		if c.Balance != "" {
			demands++
		}
		for _, v := range p.Changed(study.Baseline, c.Name) {
			trial.Moved = append(trial.Moved, v.Name)
		}
		if demands > most {
			most, trial.Reform, trial.Lever, trial.Timing = demands, &c.Parameters, c.Balance, c.Transition
		}
	}
	return p.Add(program.Check.Stage(p.Stage("check"), trial, nil))
}
