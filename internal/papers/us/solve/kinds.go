// Package solve declares the stages that solve the US and Swiss economies.
package solve

import (
	"fmt"

	"tenure/internal/papers/us"
	"tenure/pipeline"
)

// Kinds are one country's solver stages.
type Kinds[P us.Parameters] struct {
	Steady      pipeline.Kind[Steady[P]]
	AtPrices    pipeline.Kind[AtPrices[P]]
	Transition  pipeline.Kind[Transition[P]]
	Calibration pipeline.Kind[Calibration[P]]
}

// The two countries' stages.
var (
	US          = newKinds[us.USParameters]("us")
	Switzerland = newKinds[us.SwissParameters]("switzerland")
)

func newKinds[P us.Parameters](country string) Kinds[P] {
	return Kinds[P]{
		Steady:      pipeline.NewKind(country+".steady", steady[P]),
		AtPrices:    pipeline.NewKind(country+".at-prices", atPrices[P]),
		Transition:  pipeline.NewKind(country+".transition", transition[P]),
		Calibration: pipeline.NewKind(country+".calibration", calibration[P]),
	}
}

// The inputs of a reform's stages, and the artifacts of a steady state beyond the standard ones.
const (
	BaselineInput = "baseline"
	ReformInput   = "reform"

	LivingName    = "living"    // of us.Member
	QuintilesName = "quintiles" // of us.Quintile; US only
)

func progress(task *pipeline.Task, counted string) func(int, float64) {
	return func(count int, residual float64) {
		task.Progress(count, 0, fmt.Sprintf("%d %s, residual %.1e", count, counted, residual))
	}
}
