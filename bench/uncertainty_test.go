//go:build linux

package bench

import "testing"

// BenchmarkUncertainty times the doubts of the main reform of us-today, with nothing cached but the calibrations.
func BenchmarkUncertainty(b *testing.B) {
	unit := cRun(b)
	for b.Loop() {
		p := newProject(b)
		p.tenure("run", "us-today/calibration")
		p.timed(unit, "uncertainty", "run", "us-today/reform-repeal_2026-uncertainty")
	}
}
