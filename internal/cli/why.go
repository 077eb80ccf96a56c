package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tenure/internal/audit/provenance"
	"tenure/internal/audit/scorecard"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

func (a *app) whyCommand() *cobra.Command {
	var all bool
	command := &cobra.Command{
		Use:               "why TARGET [ROW COLUMN]",
		Short:             "Trace a study, a stage, an output file or one number back to data, parameters and code",
		Example:           "  tenure why australia/table-6\n  tenure why australia/table-6 price lump_sum\n  tenure why figures/us/figure-3.pdf",
		ValidArgsFunction: a.completeCell,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 && len(args) != 3 {
				return fmt.Errorf("give a target, or an exhibit with a row and a column")
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error {
			explanation, err := a.explain(command.Context(), args[0], args[1:])
			if err != nil {
				return err
			}
			if a.json {
				return a.printJSON(explanation)
			}
			if all {
				explanation.WriteText(a.stdout)
			} else {
				a.printOneScreen(explanation.WriteText, explanation.WriteBrief)
			}
			return nil
		},
	}
	allFlag(command, &all)
	return command
}

// An answer is the explanation of any target, or the shorter one of a document.
type answer interface {
	WriteText(io.Writer)
	WriteBrief(io.Writer)
}

func (a *app) explain(ctx context.Context, target string, cell []string) (answer, error) {
	w, err := a.open(a.inProject(target))
	if err != nil {
		return nil, err
	}
	run, err := w.engine.LastRun()
	if err != nil {
		return nil, err
	}
	recorded, lost := provenance.Load(w.engine, run)
	target = recorded.DocumentOf(a.inProject(target))
	names := recorded.Match(target)
	// A sweep's stages are on record, though not in the graph of pipeline.toml.
	statuses, err := w.engine.Status(w.graph, target)
	switch {
	case err != nil && len(names) == 0:
		return nil, cmp.Or(w.project.CheckTargets(w.graph, target), err)
	case len(names) == 0 && len(lost) > 0:
		return nil, fmt.Errorf("the cache has no record of %s: name the cache that it ran with, or run `tenure run %[1]s`", target)
	case len(names) == 0:
		return nil, fmt.Errorf("%s has not run yet: run `tenure run %[1]s`", target)
	case err != nil:
		statuses, _ = w.engine.Status(w.graph)
		chain := provenance.New(recorded.Chain(names...))
		statuses = slices.DeleteFunc(statuses, func(s pipeline.Status) bool { return chain[s.Stage].Record == nil })
	}
	explanation := recorded.Explain(target, names, statuses)
	for i, file := range explanation.Data {
		explanation.Data[i].Source = w.project.Source(file.Path)
	}
	for i, step := range explanation.Stages {
		explanation.Stages[i].Logs = w.engine.Logs(step.Key)
	}
	if len(cell) == 0 {
		if document, err := recorded.ExplainDocument(w.engine, explanation); document != nil || err != nil {
			return document, err
		}
		return explanation, nil
	}
	if len(names) > 1 {
		return nil, usageErrorf("%s is not one exhibit: name one, as in STUDY/table-1", target)
	}
	published, err := a.published(ctx, w, names[0])
	if err != nil {
		return nil, err
	}
	row, column, err := cellKeys(w.engine, recorded[names[0]], cell[0], cell[1])
	if err != nil {
		return nil, err
	}
	explanation.Number, err = recorded.Number(w.engine, names[0], row, column, published)
	if err != nil || explanation.Number.Verdict != string(scorecard.Differs) {
		return explanation, err
	}
	study, _, _ := strings.Cut(names[0], "/")
	card := scorecard.Stage(study)
	statuses, err = w.engine.Status(w.graph, card)
	if err != nil {
		return nil, err
	}
	current := explanation.Current && recorded.Explain(card, nil, statuses).Current
	return explanation, recorded.FindCause(w.engine, explanation.Number, names[0], current)
}

// published reads the numbers printed by the paper of a stage's study.
func (a *app) published(ctx context.Context, w *workspace, stage string) ([]scorecard.Published, error) {
	for _, study := range w.project.Studies() {
		if strings.HasPrefix(stage, study.Name+"/") && study.Published != "" {
			content, err := os.ReadFile(filepath.Join(a.projectDir(), study.Published))
			if err != nil {
				return nil, err
			}
			return scorecard.Read(ctx, datafile.FromBytes(study.Published, content))
		}
	}
	return nil, nil
}
