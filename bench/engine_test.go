package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"tenure/internal/testenv"
)

// copyingProject is a binary tree of stages that each copy a file, for Tenure and for Snakemake.
func copyingProject(b *testing.B, stages int) string {
	dir := b.TempDir()
	var tenure, snakemake strings.Builder
	fmt.Fprintf(&snakemake, "rule all:\n    input: expand('out/{i}', i=range(%d))\n", stages)
	for i := range stages {
		from, to := fmt.Sprint("out/", (i-1)/2), fmt.Sprint("out/", i)
		if i == 0 {
			from = "source"
		}
		fmt.Fprintf(&tenure, "[stages.s%d]\ncommand = 'cp %s %s'\ninputs = [%[2]q]\noutputs = [%[3]q]\n", i, from, to)
		fmt.Fprintf(&snakemake, "rule s%d:\n    input: %q\n    output: %q\n    shell: 'cp {input} {output}'\n", i, from, to)
	}
	for file, text := range map[string]string{"source": "text\n", "pipeline.toml": tenure.String(), "Snakefile": snakemake.String()} {
		if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o666); err != nil {
			b.Fatal(err)
		}
	}
	return dir
}

// timeCommand returns the seconds that a command takes in a folder.
func timeCommand(b *testing.B, dir string, args ...string) float64 {
	command := exec.Command(args[0], args[1:]...)
	command.Dir = dir
	start := time.Now()
	if out, err := command.CombinedOutput(); err != nil {
		b.Fatalf("%v: %v\n%s", args, err, out)
	}
	return time.Since(start).Seconds()
}

// coldAndIdle times a first run, and the quickest of three with nothing to do.
func coldAndIdle(b *testing.B, dir string, args ...string) (cold, idle float64) {
	cold = timeCommand(b, dir, args...)
	return cold, min(timeCommand(b, dir, args...), timeCommand(b, dir, args...), timeCommand(b, dir, args...))
}

func BenchmarkEngineBesideSnakemake(b *testing.B) {
	snakemake, tenure := testenv.Program(b, "snakemake"), testenv.Build(b, testenv.Root(b))
	for b.Loop() {
		theirCold, theirIdle := coldAndIdle(b, copyingProject(b, 200), snakemake, "--cores", "2", "--quiet")
		cold, idle := coldAndIdle(b, copyingProject(b, 200), tenure, "run", "-j2")
		b.Logf("200 stages: cold %.2fs against %.2fs, idle %.3fs against %.3fs", cold, theirCold, idle, theirIdle)
		b.ReportMetric(theirCold/cold, "x-snakemake-cold")
		b.ReportMetric(theirIdle/idle, "x-snakemake-idle")
	}
}

func BenchmarkEngineAtTenTimesTheStages(b *testing.B) {
	tenure := testenv.Build(b, testenv.Root(b))
	for b.Loop() {
		cold, idle := coldAndIdle(b, copyingProject(b, 200), tenure, "run", "-j2")
		largeCold, largeIdle := coldAndIdle(b, copyingProject(b, 2000), tenure, "run", "-j2")
		b.ReportMetric(largeCold/cold, "x-200-cold")
		b.ReportMetric(largeIdle/idle, "x-200-idle")
	}
}
