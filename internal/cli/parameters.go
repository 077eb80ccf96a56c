package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/terminal"
	"tenure/stages"
)

func (a *app) parametersCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "parameters STUDY",
		Short:   "List a study's parameters: value, unit, meaning, range and status",
		Long:    "List a study's parameters: a table on a terminal, and otherwise JSON, which also has each one's range.",
		Example: "  tenure parameters australia",
		Args:    cobra.ExactArgs(1),

		ValidArgsFunction: a.completeStudy,
		RunE: func(_ *cobra.Command, args []string) error {
			project, err := a.loadProject()
			if err != nil {
				return err
			}
			parameters, err := project.Parameters(args[0])
			if err != nil {
				return err
			}
			width, _, onScreen := screenOf(a.stdout)
			if !onScreen {
				return a.printJSON(parameters)
			}
			_, err = fmt.Fprint(a.stdout, terminal.Table(parameterGrid(args[0], parameters), width))
			return err
		},
	}
}

// parameterGrid puts the policies last, where they stay on the screen.
func parameterGrid(study string, parameters []stages.Parameter) *render.Grid {
	const longestValue = 40
	grid := terminal.NewGrid(true, "Name", "Value", "Meaning (unit; source)")
	var roles []string
	for _, p := range parameters {
		if p.Role != string(param.Policy) && !slices.Contains(roles, p.Role) {
			roles = append(roles, p.Role)
		}
	}
	for _, role := range append(roles, string(param.Policy)) {
		section := cmp.Or(role, "other")
		for _, p := range parameters {
			if p.Role != role {
				continue
			}
			value := cmp.Or(p.Everyday, strings.NewReplacer(",", ", ", `"`, "").Replace(string(p.Value)))
			source := p.Status
			if p.Lever {
				source += "; can balance the budget"
			}
			if p.Everyday == "" && p.Unit != "" && p.Unit != "number" {
				source = p.Unit + "; " + source
			}
			row := terminal.Row(p.Name, terminal.Shorten(value, longestValue), p.Meaning+" ("+source+")")
			row.Section, section = section, ""
			grid.Rows = append(grid.Rows, row)
		}
	}
	grid.Notes = []string{"Change one with --set " + study + ".parameters.NAME=VALUE. --json gives exact values and ranges."}
	return grid
}
