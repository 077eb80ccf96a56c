//go:build linux

package bench

import (
	"testing"
	"time"

	"tenure/internal/baseline"
)

// BenchmarkAustralia2026Study times a cold run of the whole study on two cores,
// calibrations included, in runs of the Australian C baseline.
func BenchmarkAustralia2026Study(b *testing.B) {
	reference := baseline.Build(b, "australia")
	for b.Loop() {
		p := newProject(b)
		unit := min(reference.Run(b).Wall, reference.Run(b).Wall, reference.Run(b).Wall)
		start := time.Now()
		_, megabytes := p.tenure("run", "-j2", "australia-2026")
		b.ReportMetric(time.Since(start).Seconds()/unit.Seconds(), "C-runs")
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(megabytes, "MB-peak")
	}
}
