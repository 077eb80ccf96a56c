package bench

import (
	"math"
	"runtime"
	"testing"
	"time"

	"tenure/internal/baseline"
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/australiatest"
	"tenure/internal/papers/australia/solver"
	"tenure/internal/parallel"
)

// BenchmarkAustraliaHouseholds times one household solve with its distribution,
// at the paper's prices, beside the C baseline. The fastest of each counts,
// since other work only slows a run.
func BenchmarkAustraliaHouseholds(b *testing.B) {
	const rounds = 5
	c, economy := baseline.Build(b, "australia"), australiatest.Paper(b)
	for b.Loop() {
		reference, one, two := time.Hour, time.Hour, time.Hour
		var gap, megabytes float64
		for range rounds {
			result := c.Run(b)
			reference = min(reference, result.Wall)
			for range 3 {
				took, _, _ := solveAustralia(b, economy, 1)
				one = min(one, took)
				took, demand, allocated := solveAustralia(b, economy, 2)
				two, gap, megabytes = min(two, took), math.Abs(demand-result.Value(b, "stock")), allocated
			}
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(reference.Seconds(), "s/C")
		b.ReportMetric(one.Seconds(), "s/one-core")
		b.ReportMetric(two.Seconds(), "s/two-cores")
		b.ReportMetric(reference.Seconds()/two.Seconds(), "times-C")
		b.ReportMetric(one.Seconds()/two.Seconds(), "times-one-core")
		b.ReportMetric(gap, "demand-gap")
		b.ReportMetric(megabytes, "MB-allocated")
	}
}

// BenchmarkAustraliaExhaustive sets the same solve beside the C baseline's exhaustive search.
func BenchmarkAustraliaExhaustive(b *testing.B) {
	c, economy := baseline.Build(b, "australia"), australiatest.Paper(b)
	for b.Loop() {
		reference, two := c.Run(b, "brute=1").Wall, time.Hour
		for range 10 {
			took, _, _ := solveAustralia(b, economy, 2)
			two = min(two, took)
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(reference.Seconds(), "s/C")
		b.ReportMetric(reference.Seconds()/two.Seconds(), "times-C")
	}
}

// BenchmarkAustraliaFinerGrid sets a savings grid ten times finer beside the paper's.
func BenchmarkAustraliaFinerGrid(b *testing.B) {
	coarse := australiatest.Paper(b)
	fine := coarse
	fine.Grid.Refinement = 10
	for b.Loop() {
		onCoarse, onFine, megabytes := time.Hour, time.Hour, 0.0
		for range 5 {
			took, _, _ := solveAustralia(b, coarse, 2)
			onCoarse = min(onCoarse, took)
			took, _, megabytes = solveAustralia(b, fine, 2)
			onFine = min(onFine, took)
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(onFine.Seconds(), "s/fine")
		b.ReportMetric(onFine.Seconds()/onCoarse.Seconds(), "times")
		b.ReportMetric(megabytes, "MB-allocated")
	}
}

func solveAustralia(b *testing.B, e australia.Parameters, cores int) (took time.Duration, demand, megabytes float64) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := time.Now()
	h, err := solver.Solve(b.Context(), parallel.On(cores), e, australiatest.Prices)
	if took = time.Since(start); err != nil {
		b.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	return took, h.Totals.HousingDemand, float64(after.TotalAlloc-before.TotalAlloc) / 1e6
}
