package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tenure/internal/audit/provenance"
	"tenure/internal/terminal"
	"tenure/pipeline"
)

func (a *app) statusCommand() *cobra.Command {
	var all bool
	command := &cobra.Command{
		Use:               "status [TARGET...]",
		Short:             "Tell what a run would do, and why",
		ValidArgsFunction: a.completeTargets,
		RunE: func(command *cobra.Command, targets []string) error {
			project, err := a.loadProject()
			if err != nil {
				return err
			}
			targets = project.Targets(a.targets(targets)...)
			w, err := a.workspace(project, nil)
			if err != nil {
				return err
			}
			a.warnOfSlurm(w.project)
			a.warnOfData(command.Context(), w.project)
			statuses, err := w.engine.Status(w.graph, targets...)
			if err != nil {
				return cmp.Or(project.CheckTargets(w.graph, targets...), err)
			}
			if a.json {
				return a.printJSON(struct {
					Stages []pipeline.Status `json:"stages"`
				}{statuses})
			}
			if all {
				writeStatuses(a.stdout, statuses)
			} else {
				a.printOneScreen(func(out io.Writer) { writeStatuses(out, statuses) }, func(out io.Writer) { a.sumUp(out, statuses) })
			}
			return nil
		},
	}
	allFlag(command, &all)
	return command
}

func writeStatuses(out io.Writer, statuses []pipeline.Status) {
	const mostReasons = 6
	for _, status := range statuses {
		if status.State == pipeline.Current {
			continue
		}
		fmt.Fprintf(out, "%-8s %s", status.State, status.Stage)
		if len(status.Reasons) == 1 {
			fmt.Fprintf(out, ": %s\n", status.Reasons[0])
			continue
		}
		fmt.Fprintln(out)
		for _, reason := range status.Reasons[:min(len(status.Reasons), mostReasons)] {
			fmt.Fprintf(out, "           %s\n", reason)
		}
		if more := len(status.Reasons) - mostReasons; more > 0 {
			fmt.Fprintf(out, "           and %d more; --json lists all\n", more)
		}
	}
	writeTotals(out, statuses)
}

func countStates(statuses []pipeline.Status) map[pipeline.State]int {
	count := map[pipeline.State]int{}
	for _, status := range statuses {
		count[status.State]++
	}
	return count
}

func writeTotals(out io.Writer, statuses []pipeline.Status) {
	count := countStates(statuses)
	fmt.Fprintf(out, "%d current, %d stale, %d pending on those, %d to restore\n",
		count[pipeline.Current], count[pipeline.Stale], count[pipeline.Pending], count[pipeline.Restore])
}

// sumUp counts the stages of each study, and gives each reason once.
func (a *app) sumUp(out io.Writer, statuses []pipeline.Status) {
	const mostStudies, mostReasons = 16, 6
	var studies, reasons []string
	byStudy, byReason := map[string][]pipeline.Status{}, map[string][]string{}
	for _, status := range statuses {
		study, _, grouped := strings.Cut(status.Stage, "/")
		if !grouped || byStudy[study] == nil && len(studies) >= mostStudies {
			study = "(others)"
		}
		if byStudy[study] == nil {
			studies = append(studies, study)
		}
		byStudy[study] = append(byStudy[study], status)
		if status.State != pipeline.Stale && status.State != pipeline.Restore {
			continue
		}
		for _, reason := range status.Reasons {
			if byReason[reason] == nil {
				reasons = append(reasons, reason)
			}
			byReason[reason] = append(byReason[reason], status.Stage)
		}
	}
	grid := terminal.NewGrid(false, "Stages", "current", "stale", "pending", "restore")
	for _, study := range studies {
		count := countStates(byStudy[study])
		var cells []string
		for _, state := range []pipeline.State{pipeline.Current, pipeline.Stale, pipeline.Pending, pipeline.Restore} {
			cells = append(cells, strconv.Itoa(count[state]))
		}
		grid.Rows = append(grid.Rows, terminal.Row(study, cells...))
	}
	fmt.Fprintln(out, terminal.Table(grid, a.width()))
	slices.SortStableFunc(reasons, func(x, y string) int { return len(byReason[y]) - len(byReason[x]) })
	for _, reason := range reasons[:min(len(reasons), mostReasons)] {
		names := byReason[reason]
		if len(names) > 1 {
			names[0] += " and " + provenance.Count(len(names)-1, "other")
		}
		fmt.Fprintf(out, "%s:\n  %s\n", names[0], terminal.Shorten(reason, a.width()-2))
	}
	if more := len(reasons) - mostReasons; more > 0 {
		fmt.Fprintf(out, "And %s.\n", provenance.Count(more, "other reason"))
	}
	fmt.Fprintln(out)
	writeTotals(out, statuses)
}
