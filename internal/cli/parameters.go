package cli

import (
	"github.com/spf13/cobra"
)

func (a *app) parametersCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "parameters STUDY",
		Short:   "List a study's parameters as JSON: value, unit, meaning, range and status",
		Example: "  tenure parameters australia",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			project, err := a.loadProject()
			if err != nil {
				return err
			}
			parameters, err := project.Parameters(args[0])
			if err != nil {
				return err
			}
			return a.printJSON(parameters)
		},
	}
}
