//go:build unix && check

package e2e

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tenure/internal/audit/scorecard"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/testenv"
)

var (
	scoredProject = flag.String("project", "", "the folder of a project that has run in full; by default the repository")
	updateScores  = flag.Bool("update", false, "rewrite the scores and their figure in the README and the studies' pages")
)

const (
	scoresHeading = "## What reproduces\n"
	scoresBegin   = "<!-- scorecard:begin -->\n"
	scoresEnd     = "<!-- scorecard:end -->"
)

// After `make`: go test -tags check ./e2e -run TestDocsAgreeWithTheScorecard -update
func TestDocsAgreeWithTheScorecard(t *testing.T) {
	project := cmp.Or(*scoredProject, testenv.Root(t))
	if _, err := os.Stat(filepath.Join(project, "outputs/claims.csv")); err != nil && *scoredProject == "" && !*updateScores {
		t.Skip("skipped: run make first; TestMakeRegeneratesEverything checks the same in a fresh clone")
	}
	checkScoresInDocs(t, project, testenv.Root(t))
}

// A scoredRun holds a run's CSV files.
type scoredRun struct{ scores, claims, features records }

// checkScoresInDocs counts from the CSV files, as a reader would.
func checkScoresInDocs(t *testing.T, project, source string) {
	read := func(name string) records { return readRecords(t, project, "outputs/"+name+".csv") }
	run := scoredRun{read("scorecard"), read("claims"), read("features")}
	checkScores(t, run)
	checkBlock(t, filepath.Join(source, "README.md"), summaryBlock(run))
	for _, name := range []string{"australia", "us", "switzerland", "netherlands", "ahuri"} {
		checkBlock(t, filepath.Join(source, "docs/studies", name+".md"), studyBlock(name, run))
	}
	checkCopy(t, filepath.Join(source, "docs/findings.svg"), filepath.Join(project, "figures/findings.svg"))
}

func checkCopy(t *testing.T, file, original string) {
	want, err := os.ReadFile(original)
	if err == nil && *updateScores {
		err = os.WriteFile(file, want, 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile(file); !bytes.Equal(got, want) {
		t.Errorf("%s differs from the run's figure; -update rewrites it", file)
	}
}

func checkBlock(t *testing.T, file, want string) {
	content, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	page := string(content)
	if *updateScores && !strings.Contains(page, scoresBegin) {
		page = strings.Replace(page, scoresHeading, scoresHeading+"\n"+scoresBegin+scoresEnd+"\n", 1)
	}
	before, rest, begun := strings.Cut(page, scoresBegin)
	got, after, ended := strings.Cut(rest, scoresEnd)
	switch {
	case !begun || !ended:
		t.Errorf("%s lacks the lines %q and %q", file, scoresBegin, scoresEnd)
	case *updateScores:
		if err := os.WriteFile(file, []byte(before+scoresBegin+want+scoresEnd+after), 0o666); err != nil {
			t.Fatal(err)
		}
	case got != want:
		t.Errorf("%s disagrees with the scorecard; -update rewrites it. It should have\n%s", file, want)
	}
}

// records are the lines of a CSV file, by the names of its columns.
type records []map[string]string

func readRecords(t *testing.T, project, name string) (all records) {
	content, err := os.ReadFile(filepath.Join(project, name))
	if err != nil {
		t.Fatal(err)
	}
	lines, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	if err != nil || len(lines) < 2 {
		t.Fatalf("%s: %d lines, %v", name, len(lines), err)
	}
	for _, line := range lines[1:] {
		record := map[string]string{}
		for i, column := range lines[0] {
			record[column] = line[i]
		}
		all = append(all, record)
	}
	return all
}

func (all records) where(column string, values ...string) records {
	return slices.DeleteFunc(slices.Clone(all), func(r map[string]string) bool { return !slices.Contains(values, r[column]) })
}

func (all records) count() string { return render.Digits(0).Show(float64(len(all))) }

// counted are the computed numbers of some bases, without repeats.
func (all records) counted(bases ...string) records {
	return all.where("basis", bases...).where("verdict", "match", "differs").where("repeat_of", "")
}

func (all records) effects() records {
	return all.where("effect_verdict", string(scorecard.Close), string(scorecard.SameSign), string(scorecard.NotReproduced))
}

func (all records) outcome(outcomes ...scorecard.Outcome) (some records) {
	for _, outcome := range outcomes {
		some = append(some, all.where("effect_verdict", string(outcome))...)
	}
	return some
}

func (all records) medianErrorPct() float64 {
	var errors []float64
	for _, r := range all {
		errors = append(errors, 100*math.Abs(number(r["effect_ratio"])-1))
	}
	slices.Sort(errors)
	return (errors[(len(errors)-1)/2] + errors[len(errors)/2]) / 2
}

// byExperiment are the numbers whose cause, in that column, is no contradiction in the paper.
func (all records) byExperiment(column string) records {
	return all.where(column, study.ByReading, study.ByPrices, study.ByUnprinted)
}

func number(text string) float64 {
	value, _ := strconv.ParseFloat(text, 64)
	return value
}

func tableRow(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

// summaryBlock leaves out the studies that have only synthetic data.
func summaryBlock(run scoredRun) string {
	numbers, claims := run.scores.counted("predicted"), run.claims.where("basis", "predicted", "fitted")
	effects, near := numbers.effects(), claims.outcome(scorecard.Close)
	var reversed []string
	for _, c := range claims.outcome(scorecard.NotReproduced) {
		text := render.EscapeMarkdown(c["claim"])
		reversed = append(reversed, fmt.Sprintf("that %s%s (`%s`)", strings.ToLower(text[:1]), text[1:], c["study"]))
	}
	return fmt.Sprintf(`
**Directions mostly reproduce, and sizes about half the time:** of the %s effects of reforms that four of the papers print, %s have the paper's sign here, and %s come within a quarter of its size. Of their %s main findings, %s come within a quarter (%s of them fitted), %s more have the same sign, and this is not reproduced here: %s. Most differences are unexplained: experiments give a cause for %s of the %s numbers that differ by over 5%%, where chance, tried by mirroring every gap, gives %s, and the papers contradict themselves on %s more.

![Each main finding as a ratio to the paper's](docs/findings.svg)

`, effects.count(), effects.outcome(scorecard.Close, scorecard.SameSign).count(), effects.outcome(scorecard.Close).count(),
		claims.count(), near.count(), near.where("basis", "fitted").count(), claims.outcome(scorecard.SameSign).count(),
		strings.Join(reversed, "; "),
		numbers.byExperiment("cause").count(), numbers.where("verdict", "differs").count(),
		numbers.byExperiment("cause_if_mirrored").count(), numbers.where("cause", study.ByInconsistency).count())
}

// checkScores holds the run to the words of the README, and to the limits that its method should keep.
func checkScores(t *testing.T, run scoredRun) {
	numbers := run.scores.counted("predicted")
	effects, swiss := numbers.effects(), numbers.where("study", "switzerland").effects()
	share := func(some, all records) float64 { return float64(len(some)) / float64(len(all)) }
	near, misses := share(effects.outcome(scorecard.Close), effects), numbers.where("verdict", "differs")
	for statement, holds := range map[string]bool{
		"directions mostly reproduce":              share(effects.outcome(scorecard.NotReproduced), effects) < 0.2,
		"sizes reproduce about half the time":      near > 0.4 && near < 0.6,
		"most differences are unexplained":         share(misses.where("cause", ""), misses) > 0.5,
		"242 effects are within a quarter":         len(effects.outcome(scorecard.Close)) >= 242,
		"so are 68 of the Swiss ones":              len(swiss.outcome(scorecard.Close)) >= 68,
		"whose median error is at most 31%":        swiss.medianErrorPct() <= 31,
		"chance gives under a third of the causes": share(numbers.byExperiment("cause_if_mirrored"), numbers.byExperiment("cause")) < 1.0/3,
		"every finding has a range":                len(run.claims.where("sign_flips", "")) == 0,
		"every feature is judged":                  len(run.features.where("reproduced", "")) == 0,
	} {
		if !holds {
			t.Errorf("it is no longer true that %s", statement)
		}
	}
}

func studyBlock(name string, run scoredRun) string {
	block := "\n" + tableRow("The paper finds", "Paper", "Here", "Ratio", "Over the variants") + "|---|--:|--:|--:|---|\n"
	for _, c := range run.claims.where("study", name) {
		block += claimRow(c)
	}
	numbers := run.scores.where("study", name).counted("predicted", "synthetic")
	effects := numbers.effects()
	block += fmt.Sprintf("\nOf %s [effects](../audit.md#effects), %s have the paper's sign and %s are within a quarter; the median error is %.0f%%. ",
		effects.count(), effects.outcome(scorecard.Close, scorecard.SameSign).count(), effects.outcome(scorecard.Close).count(),
		effects.medianErrorPct())
	block += fmt.Sprintf("Of %s numbers that are not fitted, copied or repeated, %s match within 5%%. ",
		numbers.count(), numbers.where("verdict", "match").count())
	if explained := numbers.byExperiment("cause"); len(explained) > 0 {
		block += fmt.Sprintf("Experiments give a [cause](../audit.md#causes) for %s of the rest, where chance would give %s",
			explained.count(), numbers.byExperiment("cause_if_mirrored").count())
	} else {
		block += "No experiment gives a [cause](../audit.md#causes) for the rest"
	}
	if contradicted := numbers.where("cause", study.ByInconsistency); len(contradicted) > 0 {
		block += "; the paper contradicts itself on " + contradicted.count()
	}
	block += ".\n\n"
	features := run.features.where("study", name)
	if len(features) == 0 {
		return block
	}
	block += fmt.Sprintf("The figures show %s of %s [features](../audit.md#figures) taken from the paper's text. Not reproduced here:\n\n",
		features.where("reproduced", "yes").count(), features.count())
	for _, f := range features.where("reproduced", "no") {
		block += fmt.Sprintf("- `%s`: %s.\n", f["exhibit"], render.EscapeMarkdown(f["feature"]))
	}
	return block + "\n"
}

func claimRow(c map[string]string) string {
	text := render.EscapeMarkdown(c["claim"])
	if c["sign_holds"] == "" {
		return tableRow(text, "", "not computed", "", "")
	}
	if c["basis"] != "predicted" {
		text += " (" + c["basis"] + ")"
	}
	finding := scorecard.Finding{Decimals: scorecard.Published{Printed: c["published"]}.Decimals()}
	finding.Unit = strings.TrimPrefix(c["unit"], "'")
	show := func(column string) string {
		return render.EscapeMarkdown(render.Typeset(finding.Show(number(c[column]))))
	}
	spread := show("low") + " to " + show("high")
	if c["sign_flips"] == "yes" {
		spread += ": **the sign flips**"
	}
	return tableRow(text, show("published"), show("reproduced"), render.Typeset(fmt.Sprintf("%.2f", number(c["effect_ratio"]))), spread)
}
