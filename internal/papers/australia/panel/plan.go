// Package panel plans and lays out the estimate of the income process in Appendix F.
package panel

import (
	"errors"
	"slices"

	process "tenure/internal/econ/income"
	"tenure/internal/steps/income"
	"tenure/internal/steps/income/exhibits"
	"tenure/internal/steps/income/fit"
	"tenure/internal/steps/income/imports"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// Income is a study's `income` table.
type Income struct {
	income.Source
	// ExamplePanel gives Table F-9 and Figure F-5 to a study without a panel. The model takes nothing from it.
	ExamplePanel []string `toml:"example_panel" optional:"true"`
	// ConsecutiveYears gives a sample for each entry. The model takes the first.
	ConsecutiveYears []int  `toml:"consecutive_years" range:"[1,100]"`
	EqualWeights     bool   `toml:"equal_weights" optional:"true"`
	Bootstrap        int    `toml:"bootstrap" range:"[0,100000]"`
	Seed             uint64 `toml:"seed" optional:"true"`
	ProfileDegree    int    `toml:"profile_degree" range:"[0,8]"`
	NetOfYears       bool   `toml:"net_of_years" optional:"true"`
	// Annual is the process that Table F-10 simulates in a study without a panel.
	Annual     *process.Process `toml:"annual"`
	Simulation struct {
		Households    int `toml:"households" range:"[100,100000]"`
		Years         int `toml:"years" range:"[3,200]"`
		LongestPeriod int `toml:"longest_period" range:"[1,10]"`
	} `toml:"simulation"`
}

// Validate reports settings that contradict each other.
func (in Income) Validate() error {
	switch samples := slices.Sorted(slices.Values(in.ConsecutiveYears)); {
	case len(samples) == 0 || len(slices.Compact(samples)) < len(in.ConsecutiveYears):
		return errors.New("consecutive_years must list at least one length, and none twice; [1] keeps everyone")
	case in.Bootstrap == 1:
		return errors.New("bootstrap must be 0, or at least 2")
	}
	return in.Source.Validate()
}

// Plan adds the stages STUDY/income/..., Tables F-9 and F-10, Figure F-5 and the
// sample table. With a panel it returns the estimate, for fit.ReadProcess and
// fit.ReadProfile. lifecycle is one artifact with the columns age and survival.
func (in Income) Plan(s *study.Study, lifecycle pipeline.Input) (estimate pipeline.Input, estimated bool) {
	switch {
	case len(in.Panel) > 0:
		stage := in.planEstimates(s, true)
		in.planSimulation(s, lifecycle, stage)
		return pipeline.From(stage, fit.ProcessName, fit.ProfileName, artifact.CovarianceName), true
	case len(in.ExamplePanel) > 0:
		in.Panel = in.ExamplePanel
		in.planEstimates(s, false)
	default:
		const reason = "It is estimated from HILDA, which is restricted. Set income.panel to estimate it from a panel."
		s.Skip("table-f-9", reason)
		s.Skip("figure-f-5", reason)
	}
	in.planSimulation(s, lifecycle, "")
	return pipeline.Input{}, false
}

// planEstimates returns the stage of the first sample's estimate.
func (in Income) planEstimates(s *study.Study, forModel bool) (first string) {
	panel := in.Import(s)
	estimates, sizes := pipeline.Inputs{}, pipeline.Inputs{"panel": pipeline.From(panel.Stage, imports.SampleName, imports.WavesName)}
	for i, years := range in.ConsecutiveYears {
		key := exhibits.SampleKey(years)
		how := fit.Estimate{
			FirstAge: in.FirstAge, ConsecutiveYears: years, Specification: in.Process, EqualWeights: in.EqualWeights,
			Bootstrap: in.Bootstrap, Seed: in.Seed, ProfileDegree: in.ProfileDegree, NetOfYears: in.NetOfYears,
		}
		stage := s.Add(fit.EstimateKind.Stage(s.Stage("income/"+key), how, pipeline.Inputs{"panel": panel}))
		estimates[key], sizes[key] = pipeline.From(stage, fit.ProcessName, fit.ErrorsName, fit.SizeName), pipeline.From(stage, fit.SizeName)
		if i == 0 {
			first = stage
		}
		if i == 0 && forModel {
			income.AddProcesses(s, panel, how)
		}
	}
	exhibits.Sample.Add(s, "income-sample", in.ConsecutiveYears, sizes)
	tableF9.Add(s, "table-f-9", in.ConsecutiveYears, estimates)
	figureF5.Add(s, "figure-f-5", profile{Degree: in.ProfileDegree, NetOfYears: in.NetOfYears}, pipeline.Inputs{"estimate": pipeline.From(first, fit.ProfileName)})
	return first
}

func (in Income) planSimulation(s *study.Study, lifecycle pipeline.Input, estimate string) {
	// Three periods of a life are the fewest that identify a process.
	longest := min(in.Simulation.LongestPeriod, min(in.LastAge-in.FirstAge+1, in.Simulation.Years)/3)
	simulation := fit.Simulation{
		FirstAge: in.FirstAge, LastAge: in.LastAge, Households: in.Simulation.Households, Years: in.Simulation.Years,
		LongestPeriod: longest, EqualWeights: in.EqualWeights, Seed: in.Seed,
	}
	inputs, shown := pipeline.Inputs{"lifecycle": lifecycle}, pipeline.Inputs{}
	switch {
	case estimate != "":
		inputs["estimate"], shown["estimate"] = pipeline.From(estimate, fit.ProcessName), pipeline.From(estimate, fit.SizeName)
	case in.Annual != nil:
		simulation.Annual = in.Annual
	default:
		s.Skip("table-f-10", "It needs income.panel or income.annual.")
		return
	}
	shown["periods"] = pipeline.From(s.Add(fit.SimulationKind.Stage(s.Stage("income/periods"), simulation, inputs)))
	tableF10.Add(s, "table-f-10", struct{}{}, shown)
}
