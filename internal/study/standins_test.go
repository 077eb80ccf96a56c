package study

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"tenure/internal/config"
	"tenure/internal/testenv"
	"tenure/pipeline"
)

var update = flag.Bool("update", false, "add to standins.sha256, after a generator has made new synthetic files")

func TestShippedEntriesNameSingleFilesAndStandInsAreListed(t *testing.T) {
	root := os.DirFS(testenv.Root(t))
	project, _, err := config.Read(root, "pipeline.toml")
	if err != nil {
		t.Fatal(err)
	}
	var sources map[string]Source
	if err := config.Decode(project.Get("data"), &sources); err != nil {
		t.Fatal(err)
	}
	unlisted := ""
	for _, file := range slices.Sorted(maps.Keys(sources)) {
		if sources[file].Status == pipeline.Restricted {
			continue
		}
		content, err := fs.ReadFile(root, file)
		if err != nil {
			t.Errorf("a shipped entry must name one file, or it would describe users' files too: %v", err)
		}
		if line := fmt.Sprintf("%x  %s\n", sha256.Sum256(content), file); sources[file].Status == pipeline.Synthetic && !strings.Contains(standIns, line) {
			unlisted += line
		}
	}
	// Old lines stay, since projects made earlier hold those files.
	if *update {
		if err := os.WriteFile("standins.sha256", []byte(standIns+unlisted), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if unlisted != "" {
		t.Errorf("these files would count as restricted. If a generator made them, run this test with -update:\n%s", unlisted)
	}
}
