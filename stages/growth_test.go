package stages_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tenure/internal/testenv"
	"tenure/pipeline"
	"tenure/stages"
)

// Each benchmark gives the time for one item at two sizes. Where growth is linear, the two are alike.
func growth(b *testing.B, sizes [2]int, prepare func(b *testing.B, dir string, size int) (work func())) {
	for _, size := range sizes {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			work := prepare(b, b.TempDir(), size)
			for b.Loop() {
				work()
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*size), "µs/item")
		})
	}
}

func BenchmarkPlanningScenarios(b *testing.B) {
	growth(b, [2]int{150, 1500}, func(b *testing.B, dir string, size int) func() {
		os.CopyFS(filepath.Join(dir, "data"), os.DirFS(filepath.Join(testenv.Root(b), "data")))
		var text strings.Builder
		text.WriteString(`include = ["data/australia/study.toml"]` + "\n")
		for i := range size {
			fmt.Fprintf(&text, "studies.australia.scenarios.s%d = { set.loss_deductibility = %g, balance = 'transfer' }\n", i, float64(i)/4000)
		}
		writeTree(b, dir, map[string]string{"pipeline.toml": text.String()})
		return func() {
			if _, err := stages.Load(dir); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkRunningInputFiles(b *testing.B) {
	growth(b, [2]int{2000, 20000}, func(b *testing.B, dir string, size int) func() {
		files := map[string]string{"pipeline.toml": `stages.a = { command = "echo > out", inputs = "in", outputs = "out" }`}
		for i := range size {
			files[fmt.Sprint("in/", i)] = fmt.Sprint(i)
		}
		writeTree(b, dir, files)
		return func() {
			os.RemoveAll(filepath.Join(dir, ".tenure"))
			if err := runCommands(b, dir); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkCollectingRuns(b *testing.B) {
	growth(b, [2]int{100, 1000}, func(b *testing.B, dir string, size int) func() {
		var text strings.Builder
		for i := range 100 {
			fmt.Fprintf(&text, "stages.s%d = { command = 'echo > out%[1]d', outputs = 'out%[1]d' }\n", i)
		}
		writeTree(b, dir, map[string]string{"pipeline.toml": text.String()})
		if err := runCommands(b, dir); err != nil {
			b.Fatal(err)
		}
		first, _ := os.ReadFile(filepath.Join(dir, ".tenure/runs/000001.json"))
		for number := range size {
			writeTree(b, dir, map[string]string{fmt.Sprintf(".tenure/runs/%06d.json", number+1): string(first)})
		}
		graph, _ := pipeline.NewGraph(nil)
		engine, _ := pipeline.Open(pipeline.Options{Project: dir})
		return func() {
			if _, err := engine.Collect(b.Context(), graph, size); err != nil {
				b.Fatal(err)
			}
		}
	})
}
