package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func TestInitLeavesOutRealDataThatWereEmbeddedOverAStandIn(t *testing.T) {
	var stderr strings.Builder
	dir := t.TempDir()
	a := &app{stderr: &stderr, tree: fstest.MapFS{"pipeline.toml": {}, "data/australia/panel.csv": {Data: []byte("a real person")}, "data/australia/targets.csv": {}}}
	if err := a.writeProject(dir, nil); err != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(filepath.Join(dir, "data/australia")); len(left) != 1 || !strings.Contains(stderr.String(), "panel.csv is left out") {
		t.Errorf("the project holds %v, and the warning is %q", left, &stderr)
	}
}
