package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"tenure/internal/audit/provenance"
	"tenure/pipeline"
	"tenure/stages"
)

func (a *app) runCommand() *cobra.Command {
	var executor string
	var force bool
	command := &cobra.Command{
		Use:               "run [TARGET...]",
		Short:             "Bring everything, a study or a stage up to date",
		Example:           "  tenure run australia/table-6\n  tenure run us switzerland\n  tenure run papers   # only the exhibits that the papers print",
		ValidArgsFunction: a.completeTargets,
		RunE: func(command *cobra.Command, targets []string) error {
			project, err := a.loadProject()
			if err != nil {
				return err
			}
			return a.run(command.Context(), project, executor, project.Targets(targets...), force)
		},
	}
	command.Flags().BoolVar(&force, "force", false, "run the named stages again even if they are up to date")
	executorFlag(command, &executor)
	return command
}

func (a *app) sweepCommand() *cobra.Command {
	var executor, scenario, rank string
	var axes []string
	command := &cobra.Command{
		Use:   "sweep STUDY --scenario S --vary name=a,b,c",
		Short: "Solve a scenario over parameter values, to a table and a figure",
		Long: "Solve a scenario over parameter values, to a table and a figure. Each point is a cached stage.\n\n" +
			"A bare name changes the scenario alone; parameters.NAME changes its baseline too.",
		Example: "  tenure sweep australia --scenario lump_sum --vary loss_deductibility=0,0.25,0.5,0.75",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			project, err := a.loadProject()
			if err != nil {
				return err
			}
			target, err := project.RankedSweep(args[0], scenario, rank, axes...)
			if err != nil {
				return err
			}
			return a.run(command.Context(), project, executor, []string{target}, false)
		},
	}
	command.Flags().StringVar(&scenario, "scenario", "", "the scenario to solve (default the baseline)")
	command.Flags().StringArrayVar(&axes, "vary", nil, "a parameter and its values, `name=a,b,c`; repeat for a grid")
	command.Flags().StringVar(&rank, "rank", "", "order the points by the change in a `result`: the highest first, or the lowest after a minus sign")
	executorFlag(command, &executor)
	return command
}

func (a *app) run(ctx context.Context, project *stages.Project, executorName string, targets []string, force bool) error {
	executor, err := a.executor(project, executorName)
	if err != nil {
		return err
	}
	a.warnOfData(ctx, project)
	w, err := a.workspace(project, executor)
	if err != nil {
		return err
	}
	started := time.Now()
	run := w.engine.Run
	if force {
		run = w.engine.Rerun
	}
	result, failures := run(ctx, w.graph, targets...)
	w.progress.close()
	if result == nil || ctx.Err() != nil {
		return failures
	}
	failures = errors.Join(failures, provenance.UpdateCrate(w.engine, a.dir))
	if a.json {
		return cmp.Or(a.printJSON(result), failures)
	}
	if failures == nil && len(targets) == 1 {
		a.printExhibit(w, targets[0])
	}
	fmt.Fprintf(a.stdout, "%d ran, %d cached, %d failed", len(result.Ran), len(result.Cached), len(result.Failed))
	if len(result.Skipped) > 0 {
		fmt.Fprintf(a.stdout, ", %d skipped", len(result.Skipped))
	}
	fmt.Fprintf(a.stdout, " in %.1fs\n", time.Since(started).Seconds())
	return failures
}

// printExhibit shows the table and the files of a stage that was asked for by name.
func (a *app) printExhibit(w *workspace, target string) {
	stage, ok := w.graph.Stage(target)
	if !ok || len(stage.Outputs) == 0 {
		return
	}
	if record, err := w.stored(target); err == nil && stage.Kind() != "command" {
		if table, ok := record.Artifact("md"); ok {
			text, _ := w.engine.Read(table.Hash)
			fmt.Fprintf(a.stdout, "%s\n", text)
		}
	}
	for _, file := range slices.Sorted(maps.Values(stage.Outputs)) {
		fmt.Fprintln(a.stdout, a.path(file))
	}
}

func (a *app) statusCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "status [TARGET...]",
		Short:             "Tell what a run would do, and why",
		ValidArgsFunction: a.completeTargets,
		RunE: func(command *cobra.Command, targets []string) error {
			project, err := a.loadProject()
			if err != nil {
				return err
			}
			targets = project.Targets(targets...)
			w, err := a.workspace(project, nil)
			if err != nil {
				return err
			}
			a.warnOfSlurm(w.project)
			a.warnOfData(command.Context(), w.project)
			statuses, err := w.engine.Status(w.graph, targets...)
			if err != nil {
				return err
			}
			if a.json {
				return a.printJSON(struct {
					Stages []pipeline.Status `json:"stages"`
				}{statuses})
			}
			a.printStatuses(statuses)
			return nil
		},
	}
}

func (a *app) printStatuses(statuses []pipeline.Status) {
	const mostReasons = 6
	count := map[pipeline.State]int{}
	for _, status := range statuses {
		if count[status.State]++; status.State == pipeline.Current {
			continue
		}
		fmt.Fprintf(a.stdout, "%-8s %s", status.State, status.Stage)
		if len(status.Reasons) == 1 {
			fmt.Fprintf(a.stdout, ": %s\n", status.Reasons[0])
			continue
		}
		fmt.Fprintln(a.stdout)
		for _, reason := range status.Reasons[:min(len(status.Reasons), mostReasons)] {
			fmt.Fprintf(a.stdout, "           %s\n", reason)
		}
		if more := len(status.Reasons) - mostReasons; more > 0 {
			fmt.Fprintf(a.stdout, "           and %d more; --json lists all\n", more)
		}
	}
	fmt.Fprintf(a.stdout, "%d current, %d stale, %d pending on those, %d to restore\n",
		count[pipeline.Current], count[pipeline.Stale], count[pipeline.Pending], count[pipeline.Restore])
}
