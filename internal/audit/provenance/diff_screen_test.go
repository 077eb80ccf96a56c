package provenance

import (
	"fmt"
	"strings"
	"testing"
)

func TestTheScreenFitsAndKeepsWhatReallyMoved(t *testing.T) {
	d := &Difference{OutOfDate: []string{"s/old"}, Sentences: []Sentence{{Text: strings.Repeat("word ", 50)}}}
	for i := range 60 {
		stage, move := fmt.Sprint("s/stage-", i/7), Move{Row: fmt.Sprint("row_", i), Column: "change", From: new(0.0214), To: new(0.0265)}
		j := Judgement{Verdict: Noise, Noise: new(0.006)}
		if i == 41 {
			j = Judgement{Verdict: Moved, Noise: new(0.003), ErrorOfChange: new(0.002)}
		}
		d.Causes = append(d.Causes, Cause{})
		d.Estimates = append(d.Estimates, Estimate{Stage: stage, Move: move, Judgement: j})
		d.Headlines = append(d.Headlines, Headline{Stage: stage, Move: move, Judgement: j, label: strings.Repeat("long ", 20) + ", points", scale: 100})
		d.Moved = append(d.Moved, Movement{Stage: stage, Numbers: []Move{move}})
	}
	for _, size := range [][2]int{{80, 24}, {60, 22}, {200, 60}} {
		var screen strings.Builder
		d.WriteScreen(&screen, size[0], size[1])
		lines := strings.Split(screen.String(), "\n")
		for _, line := range lines {
			if length(line) > size[0] || len(lines) > size[1] {
				t.Fatalf("%v does not hold\n%s", size, &screen)
			}
		}
		for _, want := range []string{"1 really moved; 59 within noise", ", points  2.14 → 2.65  MOVED (±0.50)", "row_41 "} {
			if !strings.Contains(screen.String(), want) {
				t.Errorf("%v lacks %q:\n%s", size, want, &screen)
			}
		}
	}
}
