package bench

import (
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"tenure/internal/papers/ahuri/matching"
	"tenure/internal/papers/ahuri/usercost"
	"tenure/internal/parallel"
)

// BenchmarkAHURIMatching sets a million households against 100,000 properties,
// beside a tenth of each. Comparing every pair would take a hundred times as long.
func BenchmarkAHURIMatching(b *testing.B) {
	const rounds = 3 // the fastest counts, since other work only slows a run
	for b.Loop() {
		small, large, memory := time.Hour, time.Hour, 0.0
		for range rounds {
			took, _ := matchMarket(b, 100_000, 10_000)
			small = min(small, took)
			took, megabytes := matchMarket(b, 1_000_000, 100_000)
			large, memory = min(large, took), max(memory, megabytes)
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(small.Seconds(), "s/tenth")
		b.ReportMetric(large.Seconds(), "s/million")
		b.ReportMetric(large.Seconds()/small.Seconds(), "times")
		b.ReportMetric(memory, "MB-allocated")
	}
}

// matchMarket times the matching on one core. All that it allocates, the
// market included, bounds its peak memory from above.
func matchMarket(b *testing.B, householdCount, offerCount int) (time.Duration, float64) {
	debug.FreeOSMemory()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	offers, households := make([]matching.Offer, offerCount), make([]matching.Household, householdCount)
	for i := range offers {
		costs := usercost.Holding{
			Interest: 0.072, PriceGrowth: 0.025, Depreciation: between(0.003, 0.01), Maintenance: between(0.01, 0.04),
			PropertyTax: between(0.004, 0.01), StampDuty: between(0.015, 0.05), Brokerage: between(0.023, 0.036),
		}
		offers[i] = matching.Offer{Costs: costs, ReservationRate: between(0.06, 0.11), IncomeNeeded: between(1e4, 1e5)}
	}
	for i := range households {
		households[i] = matching.Household{TaxRate: between(0, 0.6), LoanToValue: between(0, 1), Stay: between(1, 25), Income: between(0, 1.2e5), Weight: between(1, 20)}
	}
	start := time.Now()
	if _, err := matching.Match(b.Context(), parallel.Serial{}, offers, households, 5, 8); err != nil {
		b.Fatal(err)
	}
	took := time.Since(start)
	runtime.ReadMemStats(&after)
	return took, float64(after.TotalAlloc-before.TotalAlloc) / 1e6
}
