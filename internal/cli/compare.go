package cli

import (
	"github.com/spf13/cobra"
)

func (a *app) compareCommand() *cobra.Command {
	var executor string
	command := &cobra.Command{
		Use:     "compare STUDY A B...",
		Short:   "Set the effects of two or more scenarios side by side, in the exhibit compare-A-B",
		Example: "  tenure compare australia lump_sum rental_assistance",
		Args:    cobra.MinimumNArgs(3),

		ValidArgsFunction: a.completeScenarios,
		RunE: func(command *cobra.Command, args []string) error {
			project, err := a.loadProject()
			if err != nil {
				return err
			}
			target, err := project.Compare(args[0], args[1:]...)
			if err != nil {
				return err
			}
			return a.run(command.Context(), project, runOptions{executor: executor}, target)
		},
	}
	executorFlag(command, &executor)
	return command
}
