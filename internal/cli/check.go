package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"tenure/internal/steps/conformance"
	"tenure/internal/table"
	"tenure/internal/terminal"
)

func (a *app) checkCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check STUDY",
		Short: "Test that your own program keeps the contract, and say what to mend",
		Long: "Test the program of a study with model = \"program\": that it repeats itself, reads what it is given,\n" +
			"and solves the baseline, a reform and a path. What the program does not answer is skipped. Nothing is stored.",
		Example: "  tenure init mine --example starter\n  tenure -C mine check market",
		Args:    cobra.ExactArgs(1),

		ValidArgsFunction: a.completeStudy,
		RunE: func(command *cobra.Command, args []string) error {
			project, err := a.loadProject()
			if err != nil {
				return err
			}
			stage, err := project.Check(args[0])
			if err != nil {
				return err
			}
			w, err := a.workspace(project, nil)
			if err != nil {
				return err
			}
			_, artifacts, err := w.engine.Compute(command.Context(), w.graph, stage)
			w.progress.close()
			if err != nil {
				return err
			}
			findings, err := table.DecodeRows[conformance.Finding](artifacts[conformance.FindingsName])
			if err != nil {
				return err
			}
			return a.printFindings(args[0], findings)
		},
	}
}

func (a *app) printFindings(study string, findings []conformance.Finding) error {
	const width = 70
	labels := map[conformance.Outcome]string{conformance.Passed: "ok", conformance.Failed: "FAILED", conformance.Skipped: "skipped"}
	counts := map[conformance.Outcome]int{}
	var text strings.Builder
	for _, f := range findings {
		counts[f.Outcome]++
		fmt.Fprintf(&text, "%-8s %s\n", labels[f.Outcome], f.Check)
		for paragraph := range strings.Lines(f.Detail) {
			for _, line := range terminal.Wrap(paragraph, width) {
				fmt.Fprintf(&text, "%8s %s\n", "", line)
			}
		}
	}
	if a.json {
		if err := a.printJSON(findings); err != nil {
			return err
		}
	} else {
		fmt.Fprint(a.stdout, text.String())
	}
	if failed := counts[conformance.Failed]; failed > 0 {
		return fmt.Errorf("the program of %s fails %d of %d checks", study, failed, failed+counts[conformance.Passed])
	}
	if !a.json {
		fmt.Fprintf(a.stdout, "The program of %s passes %d checks; %d do not apply.\n", study, counts[conformance.Passed], counts[conformance.Skipped])
	}
	return nil
}
