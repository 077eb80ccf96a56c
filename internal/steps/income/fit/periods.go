package fit

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tenure/internal/econ/income"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// PeriodsName is the artifact of rows of AtPeriod.
const PeriodsName = "periods"

// Simulation is the settings of a simulation in periods of several years. The process is Annual or else
// that of the input "estimate". The input "lifecycle", if given, is one artifact
// with the columns age and survival.
type Simulation struct {
	Annual            *income.Process
	FirstAge, LastAge int
	Households, Years int
	LongestPeriod     int
	EqualWeights      bool
	Seed              uint64
}

// AtPeriod is the process of incomes summed over periods of some length.
type AtPeriod struct {
	Years int `col:"years" doc:"Length of a period; 0 for the annual process that was simulated"`
	income.Process
	People int `col:"households"`
}

// SimulationKind simulates the annual process and estimates it again at longer periods.
var SimulationKind = pipeline.NewKind("panel.periods", func(ctx context.Context, task *pipeline.Task, s Simulation) (err error) {
	rows := make([]AtPeriod, 1+s.LongestPeriod)
	if s.Annual != nil {
		rows[0].Process = *s.Annual
	} else if rows[0].Process, err = ReadProcess(task, "estimate"); err != nil {
		return err
	}
	survival, err := annualSurvival(task, s.FirstAge, s.LastAge)
	if err != nil {
		return err
	}
	annual := income.Simulate(rows[0].Process, income.Population{Households: s.Households, Years: s.Years, Survival: survival, Seed: s.Seed})
	for years := 1; years < len(rows); years++ {
		task.Progress(years-1, s.LongestPeriod, "periods")
		r, err := income.EstimateAtPeriod(ctx, task, annual, years, s.EqualWeights)
		if err != nil {
			return fmt.Errorf("periods of %d years, at ages %d to %d: %w", years, s.FirstAge, s.LastAge, err)
		}
		rows[years] = AtPeriod{years, r.Process, r.People}
	}
	return artifact.Write(task, PeriodsName, rows)
})

// annualSurvival spreads each period's chance of survival evenly over its years.
func annualSurvival(task *pipeline.Task, firstAge, lastAge int) ([]float64, error) {
	survival := slices.Repeat([]float64{1}, lastAge-firstAge+1)
	if !task.Has("lifecycle", "") {
		return survival, nil
	}
	type period struct {
		Age      int     `col:"age"`
		Survival float64 `col:"survival"`
	}
	periods, err := artifact.Read[period](task, "lifecycle", task.Artifacts("lifecycle")[0])
	for i := 1; i < len(periods); i++ {
		from, to := periods[i-1].Age, periods[i].Age
		for age := max(from, firstAge); age < min(to, lastAge+1); age++ {
			survival[age-firstAge] = math.Pow(periods[i-1].Survival, 1/float64(to-from))
		}
	}
	return survival, err
}
