package export

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"testing"

	"tenure/internal/config"
	"tenure/internal/study"
	"tenure/internal/testenv"
	"tenure/pipeline"
)

var update = flag.Bool("update", false, "rewrite standins.sha256, after a generator has made new synthetic files")

func TestStandInsAreListed(t *testing.T) {
	root := os.DirFS(testenv.Root(t))
	project, _, err := config.Read(root, "pipeline.toml")
	if err != nil {
		t.Fatal(err)
	}
	var sources map[string]study.Source
	if err := config.Decode(project.Get("data"), &sources); err != nil {
		t.Fatal(err)
	}
	catalogue, sums := study.Catalogue{Dir: testenv.Root(t), Sources: sources}, ""
	for _, file := range catalogue.Files("data") {
		if file.Mark == pipeline.Synthetic {
			content, err := fs.ReadFile(root, file.Path)
			if err != nil {
				t.Fatal(err)
			}
			sums += fmt.Sprintf("%s  %s\n", hashOf(content), file.Path)
		}
	}
	if *update {
		if err := os.WriteFile("standins.sha256", []byte(sums), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if sums != standIns {
		t.Errorf("export would withhold a synthetic file. If a generator changed it, run this test with -update. The files now have:\n%s", sums)
	}
}
