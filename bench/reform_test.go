//go:build linux

package bench

import (
	"fmt"
	"testing"
	"time"

	"tenure/internal/baseline"
)

// cRun is the unit of the benchmarks: the seconds of one run of the Australian C baseline.
func cRun(b *testing.B) float64 {
	c := baseline.Build(b, "australia")
	return min(c.Run(b).Wall, c.Run(b).Wall, c.Run(b).Wall).Seconds()
}

// timed runs the program, and reports its time in runs of the C baseline.
func (p project) timed(unit float64, metric string, args ...string) (megabytes float64) {
	start := time.Now()
	_, megabytes = p.tenure(append(args, "-j2")...)
	p.ReportMetric(time.Since(start).Seconds()/unit, "C-runs-"+metric)
	return megabytes
}

// The reforms differ from every shipped scenario, and so are never cached.
var reforms = []struct {
	study, warm, set, lever string
	periods                 int
}{
	{"australia", "loss_deductibility=0.7", "loss_deductibility=0.25", "transfer", 36},
	{"us", "interest_deductibility=0.7", "interest_deductibility=0.25", "income_tax_shift", 80},
	{"switzerland", "imputed_rent_share=0.6", "imputed_rent_share=0.35", "income_tax_shift", 0},
	{"netherlands", "transfer_tax_rate_pct=3", "transfer_tax_rate_pct=1", "property_tax_rate_pct", 70},
}

func scenario(study, keys string) []string {
	return []string{"run", "--set", fmt.Sprintf("%s.scenarios.mine={%s}", study, keys)}
}

// BenchmarkReform times a balanced reform with the baselines cached: its table on the study's grid, then the rest of the accurate one with its error.
func BenchmarkReform(b *testing.B) {
	unit, p := cRun(b), newProject(b)
	for b.Loop() {
		for _, r := range reforms {
			table, keys := r.study+"/reform-mine", fmt.Sprintf("set.%s, balance=%q", r.set, r.lever)
			p.tenure(append(scenario(r.study, "set."+r.warm), table)...)
			start := time.Now()
			p.timed(unit, r.study+"-provisional", append(scenario(r.study, keys+`, accuracy="paper"`), table)...)
			_, megabytes := p.tenure(append(scenario(r.study, keys), table, "-j2")...)
			b.ReportMetric(time.Since(start).Seconds()/unit, "C-runs-"+r.study+"-accurate")
			b.ReportMetric(megabytes, "MB-"+r.study)
		}
	}
}

// BenchmarkBrief times the brief of a reform without a path, with every baseline cached, the variants' too.
func BenchmarkBrief(b *testing.B) {
	unit, p := cRun(b), newProject(b)
	for b.Loop() {
		for _, r := range reforms {
			brief := r.study + "/reform-mine-brief"
			p.tenure(append(scenario(r.study, "set."+r.warm), brief)...)
			p.timed(unit, r.study, append(scenario(r.study, fmt.Sprintf("set.%s, balance=%q", r.set, r.lever)), brief)...)
		}
	}
}

// BenchmarkPath times an announced, phased path on the accurate grid, with both its ends cached.
func BenchmarkPath(b *testing.B) {
	unit, p := cRun(b), newProject(b)
	for b.Loop() {
		for _, r := range reforms {
			if r.periods == 0 {
				continue
			}
			run := scenario(r.study, fmt.Sprintf("set.%s, balance=%q, transition={periods=%d, announce=1, phase_in=4}", r.set, r.lever, r.periods))
			p.tenure(append(run, r.study+"/accurate/steady/mine")...)
			b.ReportMetric(p.timed(unit, r.study, append(run, r.study+"/transition/mine")...), "MB-"+r.study)
		}
	}
}
