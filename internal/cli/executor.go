package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"tenure/internal/slurm"
	"tenure/pipeline"
	"tenure/stages"
)

func executorFlag(command *cobra.Command, name *string) {
	command.Flags().StringVar(name, "executor", "local", "where heavy stages run: local or slurm")
}

func (a *app) executor(project *stages.Project, name string) (pipeline.Executor, error) {
	switch name {
	case "local":
		a.warnOfSlurm(project)
		return nil, nil
	case "slurm":
		program, err := os.Executable()
		if err := cmp.Or(err, project.CheckSlurm()); err != nil {
			return nil, err
		}
		return project.Slurm(program, "job")
	}
	return nil, usageErrorf("--executor: %q is not local or slurm", name)
}

// warnOfSlurm tells of a fault that would stop a run on the cluster.
func (a *app) warnOfSlurm(project *stages.Project) {
	if err := project.CheckSlurm(); err != nil {
		fmt.Fprintln(a.stderr, "warning:", err)
	}
}

func (a *app) warnOfData(ctx context.Context, project *stages.Project) {
	for _, warning := range project.Warnings(ctx) {
		fmt.Fprintln(a.stderr, "warning:", warning)
	}
}

// jobCommand is what a Slurm job runs.
func (a *app) jobCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "job FILE",
		Short:  "Compute one stage that a run has sent to a cluster",
		Hidden: true,
		Args:   cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			options := a.engineOptions(pipeline.Options{}, newProgress(a.stderr))
			options.Cores = slurm.AllottedCores()
			return pipeline.RunJob(command.Context(), args[0], options)
		},
	}
}
