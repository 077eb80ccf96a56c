package cli

import (
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tenure/internal/render"
	"tenure/stages"
)

// offer completes from the project, and with nothing if that does not load.
func (a *app) offer(names func(*stages.Project) []string) ([]string, cobra.ShellCompDirective) {
	a.stderr = io.Discard
	project, err := a.loadProject()
	if err != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	offered := names(project)
	if len(offered) > 0 && !slices.ContainsFunc(offered, isWhole) {
		return offered, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
	return offered, cobra.ShellCompDirectiveNoFileComp
}

// isWhole tells a name from the start of one. A tab is followed by a description.
func isWhole(offered string) bool {
	name, _, _ := strings.Cut(offered, "\t")
	return !strings.ContainsAny(name[max(len(name)-1, 0):], "/.=")
}

func described(name, description string) string {
	return name + "\t" + strings.Join(strings.Fields(description), " ")
}

// completeTargets offers one level of names at a time.
func (a *app) completeTargets(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return a.offer(func(project *stages.Project) (names []string) {
		for _, name := range project.TargetNames() {
			rest, ok := strings.CutPrefix(name, typed)
			if !ok {
				continue
			}
			if end := strings.IndexByte(rest, '/'); end >= 0 {
				name = typed + rest[:end+1]
			}
			names = append(names, name)
		}
		slices.Sort(names)
		return slices.Compact(names)
	})
}

func (a *app) completeStudy(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	return a.offer(func(project *stages.Project) (names []string) {
		for _, s := range project.Studies() {
			if len(args) == 0 {
				names = append(names, described(s.Name, s.Title))
			}
		}
		return names
	})
}

// completeScenarios offers those of the study that is the first argument.
func (a *app) completeScenarios(command *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return a.completeStudy(command, args, typed)
	}
	return a.offer(func(project *stages.Project) (names []string) {
		offers, _ := project.Offers(args[0])
		for _, o := range offers {
			if !slices.Contains(args[1:], o.Name) {
				names = append(names, described(o.Name, o.Title))
			}
		}
		return names
	})
}

func parameterNames(project *stages.Project, study, prefix string) (names []string) {
	parameters, _ := project.Parameters(study)
	for _, p := range parameters {
		names = append(names, described(prefix+p.Name+"=", p.Meaning))
	}
	return names
}

func (a *app) completeParameters(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	return a.offer(func(project *stages.Project) []string { return parameterNames(project, firstOf(args), "") })
}

func (a *app) completeResults(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	return a.offer(func(project *stages.Project) (names []string) {
		for _, row := range project.Results()[firstOf(args)] {
			names = append(names, described(row.Key, row.Name()))
		}
		return names
	})
}

// completeKeys offers --set a study, and then its parameters.
func (a *app) completeKeys(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	a.assignments = nil // the last is half typed
	return a.offer(func(project *stages.Project) (names []string) {
		for _, s := range project.Studies() {
			prefix := s.Name + ".parameters."
			if strings.HasPrefix(typed, s.Name+".") {
				return parameterNames(project, s.Name, prefix)
			}
			names = append(names, prefix)
		}
		return names
	})
}

// completeCell offers a target, and then the rows and the columns of its table as it was last made.
func (a *app) completeCell(command *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return a.completeTargets(command, args, typed)
	}
	return a.offer(func(project *stages.Project) (names []string) {
		w, err := a.workspace(project, nil)
		if err != nil || len(args) > 2 {
			return nil
		}
		table, err := w.lastTable(args[0])
		if table == nil || err != nil {
			return nil
		}
		for _, h := range [][]render.Heading{rowsOf(table), columnsOf(table)}[len(args)-1] {
			names = append(names, described(h.Key, fullLabel(h)))
		}
		return names
	})
}

func firstOf(args []string) string {
	if len(args) == 0 {
		return ""
	}
	return args[0]
}
