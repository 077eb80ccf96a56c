package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"tenure/internal/audit"
	"tenure/internal/audit/provenance"
	"tenure/pipeline"
	"tenure/stages"
)

func (a *app) runCommand() *cobra.Command {
	var o runOptions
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
			return a.run(command.Context(), project, o, a.targets(targets)...)
		},
	}
	command.Flags().BoolVar(&o.force, "force", false, "run the named stages again even if they are up to date")
	command.Flags().BoolVar(&o.warnings, "warnings", false, "on a terminal, also show the warnings of cached stages")
	executorFlag(command, &o.executor)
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

		ValidArgsFunction: a.completeStudy,
		RunE: func(command *cobra.Command, args []string) error {
			project, err := a.loadProject()
			if err != nil {
				return err
			}
			target, err := project.RankedSweep(args[0], scenario, rank, axes...)
			if err != nil {
				return err
			}
			return a.run(command.Context(), project, runOptions{executor: executor}, target)
		},
	}
	command.Flags().StringVar(&scenario, "scenario", "", "the scenario to solve (default the baseline)")
	command.Flags().StringArrayVar(&axes, "vary", nil, "a parameter and its values, `name=a,b,c`; repeat for a grid")
	command.Flags().StringVar(&rank, "rank", "", "order the points by the change in a `result`: the highest first, or the lowest after a minus sign")
	executorFlag(command, &executor)
	_ = command.RegisterFlagCompletionFunc("scenario", a.completeScenarios) // these flags exist
	_ = command.RegisterFlagCompletionFunc("vary", a.completeParameters)
	_ = command.RegisterFlagCompletionFunc("rank", a.completeResults)
	return command
}

type runOptions struct {
	executor        string
	force, warnings bool
}

func (a *app) run(ctx context.Context, project *stages.Project, o runOptions, named ...string) error {
	targets := project.Targets(named...)
	executor, err := a.executor(project, o.executor)
	if err != nil {
		return err
	}
	a.warnOfData(ctx, project)
	w, err := a.workspace(project, executor)
	if err != nil {
		return err
	}
	if err := project.CheckTargets(w.graph, targets...); err != nil {
		return err
	}
	scope, err := w.planReports(named)
	if err != nil {
		return err
	}
	_, _, onScreen := screenOf(a.stderr)
	w.progress.counts().hideCached = onScreen && !o.warnings && !a.json
	started := time.Now()
	run := w.engine.Run
	if o.force {
		run = w.engine.Rerun
	}
	result, failures := run(ctx, w.graph, append(targets, scope.Added...)...)
	w.progress.close()
	if result == nil || ctx.Err() != nil {
		return failures
	}
	failures = errors.Join(failures, provenance.UpdateCrate(w.engine, a.projectDir()))
	// The counts are of what the targets need, as those of status are. A report that fails is still told of.
	isAdded := func(stage string) bool { return slices.Contains(scope.Added, stage) }
	result.Ran, result.Cached = slices.DeleteFunc(result.Ran, isAdded), slices.DeleteFunc(result.Cached, isAdded)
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
	a.printWarningCounts(*w.progress.counts())
	return errors.Join(failures, a.printEnding(w, scope, result))
}

// planReports adds to the graph a report of each study that is named, unless the whole project's report is up to date.
func (w *workspace) planReports(named []string) (scope stages.Scope, err error) {
	scope = w.project.ScopeOf(named...)
	if len(named) == 0 || len(scope.Studies) == 0 || w.hasWholeReport() {
		return scope, nil
	}
	scope = w.project.AddReports(named...)
	w.graph, err = pipeline.NewGraph(w.project.Stages())
	return scope, err
}

func (w *workspace) hasWholeReport() bool {
	last, err := w.engine.LastRun()
	if err != nil {
		return false
	}
	if _, made := last.Entry(audit.ReportStage); !made {
		return false
	}
	statuses, err := w.engine.Status(w.graph, audit.ReportStage, audit.ScorecardStage)
	return err == nil && !slices.ContainsFunc(statuses, func(s pipeline.Status) bool { return s.State != pipeline.Current })
}

func (a *app) printWarningCounts(w warnings) {
	switch {
	case w.cached > 0 && w.fresh > 0:
		fmt.Fprintf(a.stderr, "%s above, and %d from cached stages, which --warnings shows.\n", provenance.Count(w.fresh, "warning"), w.cached)
	case w.cached > 0:
		fmt.Fprintf(a.stderr, "%s from cached stages, which --warnings shows.\n", provenance.Count(w.cached, "warning"))
	case w.fresh > 0 && w.hideCached:
		fmt.Fprintf(a.stderr, "%s above.\n", provenance.Count(w.fresh, "warning"))
	}
}
