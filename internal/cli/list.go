package cli

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tenure/internal/audit/provenance"
	"tenure/internal/render"
	"tenure/internal/study/exhibit"
	"tenure/internal/terminal"
	"tenure/stages"
)

func (a *app) listCommand() *cobra.Command {
	var all bool
	command := &cobra.Command{
		Use:               "list [STUDY|EXHIBIT]",
		Short:             "List the studies, a study's scenarios and exhibits, or a table's rows and columns",
		Example:           "  tenure list\n  tenure list australia\n  tenure list australia/table-6",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: a.completeTargets,
		RunE: func(_ *cobra.Command, args []string) error {
			w, err := a.open(args...)
			if err != nil {
				return err
			}
			contents := w.project.Contents()
			name := strings.TrimSuffix(firstOf(args), "/")
			at := slices.IndexFunc(contents.Studies, func(s stages.StudyContents) bool { return s.Name == name })
			switch {
			case all:
				return a.listStages(w, name)
			case name == "" && a.json:
				return a.printJSON(contents)
			case name == "":
				write := func(out io.Writer) { fmt.Fprint(out, a.describeProject(contents)) }
				a.printOneScreen(write, write)
			case at < 0:
				return a.listCells(w, name)
			case a.json:
				return a.printJSON(contents.Studies[at])
			default:
				a.listStudy(contents.Studies[at])
			}
			return nil
		},
	}
	command.Flags().BoolVar(&all, "all", false, "list every stage, or every one under the name given, one a line")
	return command
}

func (a *app) describeProject(contents stages.Contents) string {
	out := &strings.Builder{}
	if len(contents.Studies) > 0 {
		grid := terminal.NewGrid(false, "Study", "Title", "Scenarios", "Exhibits")
		grid.Columns[0].Words = true
		for _, s := range contents.Studies {
			grid.Rows = append(grid.Rows, terminal.Row(s.Name, s.Title, strconv.Itoa(len(s.Scenarios)), strconv.Itoa(len(s.Exhibits))))
		}
		fmt.Fprint(out, terminal.Table(grid, a.width()))
		fmt.Fprintf(out, "\n`tenure list %s` names its scenarios and exhibits.\n", contents.Studies[0].Name)
	}
	a.listNames(out, "Your own exhibits", contents.Exhibits)
	a.listNames(out, "Your documents", contents.Documents)
	a.listNames(out, "Your own stages", contents.Stages)
	return strings.TrimPrefix(out.String(), "\n")
}

func (a *app) listNames(out io.Writer, heading string, names []string) {
	if len(names) > 0 {
		width, _, _ := screenOf(a.stdout) // a pipe gets one a line
		fmt.Fprintf(out, "\n%s:\n%s", heading, terminal.Columns(names, width))
	}
}

func (a *app) listStudy(s stages.StudyContents) {
	grid := terminal.NewGrid(true, "Scenario", "Title")
	grid.Title = s.Name + ": " + s.Title
	for _, scenario := range s.Scenarios {
		grid.Rows = append(grid.Rows, terminal.Row(scenario.Name, scenario.Title))
	}
	fmt.Fprint(a.stdout, terminal.Table(grid, a.width()))
	a.listNames(a.stdout, "Exhibits, each made by `tenure run "+s.Name+"/NAME`", s.Exhibits)
	if len(s.OnRequest) > 0 {
		fmt.Fprintf(a.stdout, "\nMade only when named, for any reform: %s\n", strings.Join(s.OnRequest, ", "))
	}
	if len(s.NotMade) > 0 {
		fmt.Fprintln(a.stdout, "\nNot made:")
	}
	for _, missing := range s.NotMade {
		fmt.Fprintf(a.stdout, "  %-10s  %s\n", missing.Name, missing.Reason)
	}
	fmt.Fprintf(a.stdout, "\n`tenure parameters %s` lists its parameters.\n", s.Name)
}

func (a *app) listStages(w *workspace, prefix string) error {
	names := []string{}
	for _, stage := range w.project.Stages() {
		if prefix == "" || strings.HasPrefix(stage.Name+"/", prefix+"/") {
			names = append(names, stage.Name)
		}
	}
	if len(names) == 0 {
		return w.project.CheckTargets(w.graph, prefix)
	}
	slices.SortFunc(names, provenance.Natural)
	if a.json {
		return a.printJSON(names)
	}
	_, err := fmt.Fprintln(a.stdout, strings.Join(names, "\n"))
	return err
}

// listCells lists the keys of a table's rows and columns, or else the stages under a name.
func (a *app) listCells(w *workspace, name string) error {
	table, err := w.lastTable(name)
	if err != nil {
		return err
	}
	if stage, ok := w.graph.Stage(name); table == nil && ok && stage.Outputs["md"] != "" {
		return fmt.Errorf("%s has not run yet: run `tenure run %[1]s`", name)
	} else if table == nil {
		return a.listStages(w, name)
	}
	type heading struct {
		Key   string `json:"key"`
		Label string `json:"label"`
	}
	listed := map[string][]heading{}
	for _, side := range []struct {
		name, key string
		headings  []render.Heading
	}{{"Row", "rows", rowsOf(table)}, {"Column", "columns", columnsOf(table)}} {
		grid := terminal.NewGrid(true, side.name, "Label")
		for _, h := range side.headings {
			listed[side.key] = append(listed[side.key], heading{h.Key, fullLabel(h)})
			grid.Rows = append(grid.Rows, terminal.Row(h.Key, fullLabel(h)))
		}
		if !a.json {
			fmt.Fprintln(a.stdout, terminal.Table(grid, a.width()))
		}
	}
	if a.json {
		return a.printJSON(listed)
	}
	_, err = fmt.Fprintf(a.stdout, "`tenure why %s ROW COLUMN` traces a number.\n", name)
	return err
}

// lastTable is a stage's table as it was last made, or nil.
func (w *workspace) lastTable(stage string) (*render.Table, error) {
	run, err := w.engine.LastRun()
	if err != nil {
		return nil, err
	}
	return lastMade[render.Table](w.engine, run, stage, exhibit.TableLayout)
}
