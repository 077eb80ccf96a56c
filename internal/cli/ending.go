package cli

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/internal/audit/scorecard"
	"tenure/internal/render"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/internal/terminal"
	"tenure/pipeline"
	"tenure/stages"
)

const (
	// idleLines is the most that a run with nothing to do adds to its counts of stages and warnings.
	idleLines                = 13
	mostReforms, mostNotMade = 8, 3
)

// An ending is the last lines of a run: what it found, what it did not make, and what to open.
type ending struct {
	studies  []string              // those with a paper
	findings [][]scorecard.Finding // of each of them
	effects  []*render.Grid        // of the reforms of studies without one
	notMade  []stages.NotMade
	skipped  []string // since a stage before them failed
	files    []string
	width    int
}

func (a *app) printEnding(w *workspace, scope stages.Scope, result *pipeline.Result) error {
	run, err := w.engine.LastRun()
	if err != nil {
		return err
	}
	// A stage that failed keeps its earlier entry, which is no result of this run.
	made := *run
	lost := slices.Concat(result.Failed, result.Skipped)
	made.Entries = slices.DeleteFunc(slices.Clone(run.Entries), func(e pipeline.Entry) bool { return slices.Contains(lost, e.Stage) })
	e := ending{width: a.width()}
	for _, s := range scope.Studies {
		if err := e.add(w.engine, &made, s); err != nil {
			return err
		}
	}
	e.skipped = result.Skipped
	for _, stage := range scope.ToOpen {
		if entry, _ := made.Entry(stage); len(entry.Outputs) > 0 {
			e.files = append(e.files, a.fromHere(entry.Outputs[0].Path))
		}
	}
	lines := foldedLines(e.write, e.width)
	if len(result.Ran) == 0 && len(lines) > idleLines {
		lines = foldedLines(e.writeBrief, e.width)
	}
	_, err = io.WriteString(a.stdout, strings.Join(lines, ""))
	return err
}

// lastMade decodes a JSON artifact of a stage on record. It is nil if there is none.
func lastMade[T any](engine *pipeline.Engine, run *pipeline.Run, stage, artifact string) (*T, error) {
	entry, ok := run.Entry(stage)
	if !ok || entry.Command {
		return nil, nil
	}
	record, err := engine.Record(entry.Key)
	if err != nil {
		return nil, err
	}
	return readArtifact[T](engine, record, artifact)
}

func (e *ending) add(engine *pipeline.Engine, run *pipeline.Run, s stages.StudyScope) error {
	e.notMade = append(e.notMade, s.NotMade...)
	card, err := lastMade[struct{ Findings []scorecard.Finding }](engine, run, s.Card, scorecard.CardName)
	if err != nil {
		return err
	}
	if card != nil && len(card.Findings) > 0 {
		e.studies, e.findings = append(e.studies, s.Name), append(e.findings, card.Findings)
		return nil
	}
	var tables []*render.Table
	var names []string
	for _, scenario := range s.Reforms {
		table, err := lastMade[render.Table](engine, run, s.Name+"/"+reform.ID(scenario), exhibit.TableLayout)
		if err != nil {
			return err
		}
		if table != nil {
			tables, names = append(tables, table), append(names, scenario)
		}
	}
	if grid := effectsGrid(s, names, tables); len(grid.Rows) > 0 && len(grid.Columns) > 0 {
		e.effects = append(e.effects, grid)
	}
	return nil
}

// effectsGrid quotes each reform's main results from its own table, with their flags.
func effectsGrid(s stages.StudyScope, names []string, tables []*render.Table) *render.Grid {
	const mostResults = 5
	grid := terminal.NewGrid(false, s.Name)
	grid.Title = "Each reform's change from its baseline, in the long run"
	shown := tables[:min(len(tables), mostReforms)]
	for _, name := range names[:len(shown)] {
		grid.Rows = append(grid.Rows, terminal.Row(name))
	}
	flags := map[string]bool{}
	for _, row := range s.Headlines {
		label, cells := "", make([]render.GridCell, len(shown))
		for i, t := range shown {
			heading, cell := effectIn(t, row)
			if label = cmp.Or(label, heading); heading != label {
				continue // in another unit, or over another horizon
			}
			cells[i].Text = cell.Text + cell.Flag.Symbol
			if cell.Flag.Meaning != "" && len(grid.Columns) < mostResults {
				flags[cell.Flag.Symbol+" "+cell.Flag.Meaning] = true
			}
		}
		if label == "" || len(grid.Columns) == mostResults {
			continue
		}
		grid.Columns = append(grid.Columns, render.GridColumn{Label: label})
		for i := range grid.Rows {
			grid.Rows[i].Cells = append(grid.Rows[i].Cells, cells[i])
		}
	}
	last := "`tenure run " + s.Name + "/reform-NAME` gives a reform's table, with its caveats."
	if more := len(tables) - len(shown); more > 0 {
		last = "There are " + strconv.Itoa(more) + " more. " + last
	}
	grid.Notes = []string{strings.Join(append(slices.Sorted(maps.Keys(flags)), last), " ")}
	return grid
}

// effectIn finds a row's change in a reform's table, with a heading for it. That is empty if the table has none.
func effectIn(t *render.Table, row study.Row) (heading string, cell render.Printed) {
	key, column := reform.PrintedKey(row.Key, t), "change"
	r, _ := t.Headings(key, "")
	heading = r.Label
	switch {
	case row.Effect || row.Index:
		column = "reform"
	case row.Concept == study.Price || row.Concept == study.Rent:
		heading, column = row.Name()+", %", "change_pct"
	case strings.HasSuffix(heading, ", %"):
		heading = strings.TrimSuffix(heading, "%") + "points"
	}
	if cell = t.Printed(key, column); cell.Text == "" || r.Unprinted {
		return "", render.Printed{}
	}
	return heading, cell
}

func (e ending) write(out io.Writer) {
	grids := e.effects
	switch {
	case len(e.studies) == 1:
		grids = []*render.Grid{findingsGrid(e.findings[0])}
	case len(e.studies) > 1:
		grids = []*render.Grid{e.countsGrid()}
	}
	for _, grid := range grids {
		fmt.Fprint(out, "\n", terminal.Table(grid, e.width))
	}
	if len(grids) > 0 {
		fmt.Fprintln(out)
	}
	if len(e.studies) > 1 {
		e.writeVerdict(out)
	}
	for _, missing := range e.notMade[:min(len(e.notMade), mostNotMade)] {
		fmt.Fprintf(out, "Not made:  %s. %s\n", missing.Name, missing.Reason)
	}
	if len(e.notMade) > mostNotMade {
		e.writeNotMade(out, e.notMade[mostNotMade:])
	}
	e.writeFiles(out)
}

func (e ending) writeBrief(out io.Writer) {
	if len(e.studies) > 0 {
		e.writeVerdict(out)
	} else if len(e.effects) > 0 {
		fmt.Fprintf(out, "`tenure run %s/reform-%s` gives a reform's effects.\n", e.effects[0].Stub, e.effects[0].Rows[0].Label)
	}
	e.writeNotMade(out, e.notMade)
	e.writeFiles(out)
}

func (e ending) writeNotMade(out io.Writer, notMade []stages.NotMade) {
	var names []string
	for _, missing := range notMade {
		names = append(names, missing.Name)
	}
	if len(names) > 0 {
		fmt.Fprintf(out, "Not made:  %s. `tenure list STUDY` says why.\n", someOf(names))
	}
}

// writeFiles also names the stages whose files are from an earlier run, if they exist.
func (e ending) writeFiles(out io.Writer) {
	if len(e.skipped) > 0 {
		fmt.Fprintf(out, "Not made:  %s, since an earlier stage failed.\n", someOf(e.skipped))
	}
	if len(e.files) > 0 {
		fmt.Fprintln(out, "Open", someOf(e.files))
	}
}

func someOf(names []string) string {
	const most = 3
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

func (e ending) writeVerdict(out io.Writer) {
	findings := slices.Concat(e.findings...)
	count := scorecard.CountFindings(findings)
	weaker := map[render.Basis]int{}
	for _, f := range findings {
		if f.Computed && f.Outcome() == scorecard.Close {
			weaker[f.Basis]++
		}
	}
	var caveats []string
	if n := weaker[render.Fitted]; n > 0 {
		caveats = append(caveats, fmt.Sprintf("%d of those fitted", n))
	}
	if n := weaker[render.Synthetic]; n > 0 {
		caveats = append(caveats, fmt.Sprintf("%d on synthetic data", n))
	}
	aside := ""
	if caveats != nil {
		aside = " (" + strings.Join(caveats, ", ") + ")"
	}
	fmt.Fprintf(out, "Of %s, %d have the paper's sign, and %d come within a quarter of its size%s.\n",
		provenance.Count(count.Of, "main finding"), count.SameSign, count.Close, aside)
}

func findingsGrid(findings []scorecard.Finding) *render.Grid {
	grid := terminal.NewGrid(false, "The paper's main findings", "Paper", "Here", "Verdict")
	grid.Columns[2].Words = true
	for _, f := range findings {
		paper, here, verdict := "", "", f.Verdict()
		if f.Computed {
			paper, here = f.Show(f.Published), f.Show(f.Reproduced)
		}
		if f.Computed && f.Outcome() == scorecard.Close {
			verdict = "within a quarter"
		}
		if f.Basis == render.Fitted || f.Basis == render.Synthetic {
			verdict += " (" + string(f.Basis) + ")"
		}
		if f.SignFlips() {
			here += "†"
			grid.Notes = []string{"† The sign is not the same under every variant of the assumptions."}
		}
		grid.Rows = append(grid.Rows, terminal.Row(f.Text, paper, here, verdict))
	}
	return grid
}

func (e ending) countsGrid() *render.Grid {
	grid := terminal.NewGrid(false, "Main findings", "Within a quarter", "Same sign, other size", "Not reproduced here")
	for i, name := range e.studies {
		c := scorecard.CountFindings(e.findings[i])
		grid.Rows = append(grid.Rows, terminal.Row(name, strconv.Itoa(c.Close), strconv.Itoa(c.SameSign-c.Close), strconv.Itoa(c.Of-c.SameSign)))
	}
	return grid
}
