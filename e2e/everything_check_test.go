//go:build unix && check

package e2e

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tenure/internal/testenv"
)

// TestMakeRegeneratesEverything follows the README in a fresh clone, and holds the README to the result.
func TestMakeRegeneratesEverything(t *testing.T) {
	source := clone(t)
	shell(t, source, "make")
	p := project{T: t, program: source + "/tenure", dir: source}
	if ran := p.run().Ran; len(ran) > 0 {
		t.Errorf("a second run ran %v", ran)
	}
	p.do("verify")
	if changed := shell(t, source, "git status --porcelain"); changed != "" {
		t.Errorf("make left the checkout changed:\n%s", changed)
	}
	needRestrictedData := map[string]bool{"australia/table-1": true, "australia/figure-2": true}
	for _, exhibit := range p.rows("data/published/exhibits.csv") {
		name := exhibit[0] + "/" + exhibit[1]
		if _, err := os.Stat(p.path("outputs/" + name + ".csv")); (err != nil) != needRestrictedData[name] {
			t.Errorf("exhibit %s: %v", name, err)
		}
	}
	scores := p.rows("outputs/scorecard.csv")
	if len(scores) != 1998 {
		t.Errorf("the scorecard has %d numbers", len(scores))
	}
	checkScoresInDocs(t, source, source)
	t.Run("every table fits A4", func(t *testing.T) {
		files, _ := filepath.Glob(p.path("outputs/*/*.md")) // each table has one, and other .tex files lie beside its float
		var tables []string
		for _, file := range files {
			tables = append(tables, `\input{`+strings.TrimSuffix(file, ".md")+`.tex}`)
		}
		if text := testenv.CompileTables(t, tables...); !strings.Contains(text, "Table 100:") {
			t.Errorf("only %d tables were compiled", len(files))
		}
	})
}

// rows reads a CSV file, less its header.
func (p project) rows(file string) [][]string {
	rows, err := csv.NewReader(strings.NewReader(p.read(file))).ReadAll()
	if err != nil || len(rows) == 0 {
		p.Fatalf("%s: %d rows, %v", file, len(rows), err)
	}
	return rows[1:]
}
