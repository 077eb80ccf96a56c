package bench

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"tenure/internal/baseline"
	"tenure/internal/testenv"
	"tenure/pipeline"
)

// BenchmarkEverything times a cold run of the default project and a run with
// nothing to do, in runs of the Australian C baseline.
func BenchmarkEverything(b *testing.B) {
	reference, tenure := baseline.Build(b, "australia"), testenv.Build(b, testenv.Root(b))
	for b.Loop() {
		dir := b.TempDir()
		timeCommand(b, dir, tenure, "init", ".")
		unit := min(reference.Run(b).Wall, reference.Run(b).Wall, reference.Run(b).Wall).Seconds()
		cold, idle := coldAndIdle(b, dir, tenure, "run", "-j2")
		table, megabytes := secondsByStudy(b, dir)
		b.Logf("cold %.0fs, idle %.3fs, C baseline %.3fs", cold, idle, unit)
		fmt.Print(table)
		b.ReportMetric(cold/unit, "C-runs-cold")
		b.ReportMetric(idle/unit, "C-runs-idle")
		b.ReportMetric(megabytes, "MB-peak")
	}
}

var stageGroups = []string{"steady", "transition", "calibration", "robustness", "exhibits", "other"}

// secondsByStudy tabulates the time that stages held a core, from the provenance.
func secondsByStudy(b *testing.B, dir string) (table string, megabytes float64) {
	engine, err := pipeline.Open(pipeline.Options{Project: dir})
	if err != nil {
		b.Fatal(err)
	}
	run, err := engine.LastRun()
	if err != nil {
		b.Fatal(err)
	}
	seconds, counted := map[string]map[string]float64{}, map[pipeline.Key]bool{}
	for _, entry := range run.Entries {
		record, err := engine.Record(entry.Key)
		if err != nil {
			b.Fatal(err)
		}
		study, rest, _ := strings.Cut(entry.Stage, "/")
		if seconds[study] == nil {
			seconds[study] = map[string]float64{}
		}
		if !counted[entry.Key] { // studies share identical stages
			seconds[study][groupOf(rest, len(entry.Outputs) > 0)] += record.Seconds
		}
		counted[entry.Key], megabytes = true, max(megabytes, float64(record.PeakMemory)/1e6)
	}
	table = "| Study | " + strings.Join(stageGroups, " | ") + " |\n"
	for _, study := range slices.Sorted(maps.Keys(seconds)) {
		table += "| " + study
		for _, group := range stageGroups {
			table += fmt.Sprintf(" | %.1f", seconds[study][group])
		}
		table += " |\n"
	}
	return table, megabytes
}

func groupOf(stage string, isExhibit bool) string {
	if isExhibit {
		return "exhibits"
	}
	if i := slices.IndexFunc(stageGroups, func(group string) bool { return strings.HasPrefix(stage, group) }); i >= 0 {
		return stageGroups[i]
	}
	return "other"
}
