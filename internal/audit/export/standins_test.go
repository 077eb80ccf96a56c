package export

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"testing"

	"github.com/BurntSushi/toml"

	"tenure/internal/study"
	"tenure/internal/testenv"
	"tenure/pipeline"
)

var update = flag.Bool("update", false, "rewrite standins.sha256, after a generator has made new synthetic files")

func TestStandInsAreListed(t *testing.T) {
	root := os.DirFS(testenv.Root(t))
	var config struct{ Data map[string]study.Source }
	if _, err := toml.DecodeFS(root, "pipeline.toml", &config); err != nil {
		t.Fatal(err)
	}
	catalogue, sums := study.Catalogue{Dir: testenv.Root(t), Sources: config.Data}, ""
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
