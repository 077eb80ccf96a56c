//go:build unix && check

package e2e

import (
	"encoding/csv"
	"fmt"
	"os"
	"strings"
	"testing"
)

// TestMakeRegeneratesEverything follows the README in a fresh clone, and holds the README to the result.
func TestMakeRegeneratesEverything(t *testing.T) {
	source := clone(t)
	shell(t, source, "make")
	p := project{t, source + "/tenure", source}
	if ran := p.run().Ran; len(ran) > 0 {
		t.Errorf("a second run ran %v", ran)
	}
	p.do("verify")
	if changed := shell(t, source, "git status --porcelain"); changed != "" {
		t.Errorf("make left the checkout changed:\n%s", changed)
	}
	needRestrictedData := map[string]bool{"australia/table-1": true, "australia/figure-1": true, "australia/figure-2": true}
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
	for study, basis := range map[string]string{"australia": "predicted", "us": "predicted", "switzerland": "predicted", "netherlands": "predicted", "ahuri": "synthetic"} {
		verdicts := map[string]int{}
		for _, score := range scores {
			if score[0] == study && score[7] == basis {
				verdicts[score[6]]++
			}
		}
		if claim := fmt.Sprintf("%d of %d", verdicts["match"], verdicts["match"]+verdicts["differs"]); !strings.Contains(p.read("README.md"), claim) {
			t.Errorf("the README should say that %s numbers of %s match", claim, study)
		}
	}
}

// rows reads a CSV file, less its header.
func (p project) rows(file string) [][]string {
	rows, err := csv.NewReader(strings.NewReader(p.read(file))).ReadAll()
	if err != nil || len(rows) == 0 {
		p.Fatalf("%s: %d rows, %v", file, len(rows), err)
	}
	return rows[1:]
}
