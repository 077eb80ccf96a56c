package cli

import (
	"fmt"
	"strings"
	"testing"

	"tenure/internal/audit/scorecard"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/terminal"
	"tenure/pipeline"
	"tenure/stages"
)

func finding(text string, published, ours float64, basis render.Basis) scorecard.Finding {
	effect := scorecard.Effect{Published: published, Reproduced: ours, LastDigit: 0.01}
	return scorecard.Finding{Claim: study.Claim{Text: text, Unit: "%"}, Computed: true, Effect: effect, Decimals: 1, Basis: basis}
}

func TestAnEndingSaysWhatWasFoundAndWhatWasNotMade(t *testing.T) {
	doubtful := finding("Rents rise", 2, -1, render.Predicted)
	doubtful.Varied, doubtful.Low, doubtful.High = true, -1, 1
	first := []scorecard.Finding{finding("Prices fall", -1, -1.1, render.Fitted), doubtful}
	second := []scorecard.Finding{finding("Owners gain", 1, 3, render.Predicted)}
	e := ending{notMade: []stages.NotMade{{Name: "a/table-1", Reason: "It needs a survey."}}, files: []string{"report.html"}, width: 80}
	expect := func(lines []string, wanted ...string) {
		t.Helper()
		got := strings.Join(strings.Fields(strings.Join(lines, "")), " ")
		for _, want := range wanted {
			if !strings.Contains(got, want) {
				t.Errorf("no %q in\n%s", want, strings.Join(lines, ""))
			}
		}
	}
	e.studies, e.findings = []string{"a"}, [][]scorecard.Finding{first}
	expect(foldedLines(e.write, 80), "Prices fall -1.0% -1.1% within a quarter (fitted)", "Rents rise +2.0% -1.0%† not reproduced here",
		"† The sign", "Not made: a/table-1. It needs a survey. Open report.html")
	e.studies, e.findings = []string{"a", "b"}, [][]scorecard.Finding{first, second}
	const verdict = "Of 3 main findings, 2 have the paper's sign, and 1 come within a quarter of its size (1 of those fitted)."
	expect(foldedLines(e.write, 80), "a 1 0 1 b 0 1 0", verdict)
	expect(foldedLines(e.writeBrief, 80), verdict, "Not made: a/table-1.", "Open report.html")
}

func TestOnlyTheWarningsOfCachedStagesAreHidden(t *testing.T) {
	for _, hide := range []bool{true, false} {
		var out strings.Builder
		screen := &terminal.Screen{Out: &out, Width: 80}
		shown := newProgress(screen)
		shown.counts().hideCached = hide
		for stage, step := range map[string]pipeline.Step{"old": pipeline.Cached, "new": pipeline.Ran} {
			shown.observe(pipeline.Event{Stage: stage, Step: step})
			shown.observe(pipeline.Event{Stage: stage, Step: pipeline.Warned, Message: "beware"})
		}
		(&app{stderr: screen}).printWarningCounts(*shown.counts())
		has := func(text string) bool { return strings.Contains(out.String(), text) }
		got := fmt.Sprint(has("warning: new: beware"), has("warning: old: beware"), has("1 warning above, and 1 from cached stages"))
		if got != fmt.Sprint(true, !hide, hide) {
			t.Errorf("hiding %v:\n%s", hide, &out)
		}
	}
}
