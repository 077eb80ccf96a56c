package cli

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"tenure/internal/study/artifact"
	"tenure/internal/table"
	"tenure/stages"
)

func (a *app) solveCommand() *cobra.Command {
	var scenario, at string
	var accurate bool
	command := &cobra.Command{
		Use:   "solve STUDY",
		Short: "Solve one equilibrium, or households at given prices, without caching",
		Long: "Solve one equilibrium or, with --at, households and their distribution at given prices.\n\n" +
			"Nothing is stored. What the solve needs, such as a baseline or a calibration, is taken\n" +
			"from the cache if `tenure run` has put it there, and is computed otherwise.",
		Example: "  tenure solve australia --scenario lump_sum\n  tenure solve australia --at price=3.139,rent=0.538",
		Args:    cobra.ExactArgs(1),

		ValidArgsFunction: a.completeStudy,
		RunE: func(command *cobra.Command, args []string) error {
			prices, err := parsePrices(at)
			if err != nil {
				return err
			}
			project, err := stages.LoadToSolve(a.projectDir(), a.assignments...)
			if err != nil {
				return err
			}
			solve := project.Solve
			if accurate {
				solve = project.SolveAccurately
			}
			stage, err := solve(args[0], scenario, prices)
			if err != nil {
				return err
			}
			w, err := a.workspace(project, nil)
			if err != nil {
				return err
			}
			record, artifacts, err := w.engine.Compute(command.Context(), w.graph, stage)
			w.progress.close()
			if err != nil {
				return err
			}
			summary, err := table.DecodeRows[artifact.Number](artifacts[artifact.SummaryName])
			if err != nil {
				return err
			}
			return a.printNumbers(append(summary, artifact.Number{Name: "seconds", Value: record.Seconds}))
		},
	}
	command.Flags().StringVar(&scenario, "scenario", "", "the scenario to solve (default the baseline)")
	command.Flags().StringVar(&at, "at", "", "fix prices, as in `price=P,rent=R`, and clear no market")
	command.Flags().BoolVar(&accurate, "accurate", false, "solve on the accurate grid, as reform tables do, and not on the study's own")
	_ = command.RegisterFlagCompletionFunc("scenario", a.completeScenarios) // the flag exists
	return command
}

func parsePrices(text string) (map[string]float64, error) {
	prices := map[string]float64{}
	for pair := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		name, number, _ := strings.Cut(pair, "=")
		value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		if _, repeated := prices[strings.TrimSpace(name)]; err != nil || repeated {
			return nil, usageErrorf("--at: %q is not a new name=number", pair)
		}
		prices[strings.TrimSpace(name)] = value
	}
	return prices, nil
}

// printNumbers prints aligned lines or a flat JSON object, less what is undefined.
func (a *app) printNumbers(numbers []artifact.Number) error {
	flat := map[string]float64{}
	lines := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	for _, number := range numbers {
		if math.IsNaN(number.Value) || math.IsInf(number.Value, 0) {
			continue
		}
		if flat[number.Name] = number.Value; !a.json {
			fmt.Fprintf(lines, "%s\t% .6g\n", number.Name, number.Value)
		}
	}
	if a.json {
		return a.printJSON(flat)
	}
	return lines.Flush()
}
