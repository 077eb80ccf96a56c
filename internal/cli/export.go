package cli

import (
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"tenure/internal/audit/export"
	"tenure/internal/audit/provenance"
)

func (a *app) exportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "export DIR",
		Short: "Write a replication package, without restricted data, into a new or empty folder",
		Args:  cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if len(a.assignments) > 0 {
				return usageErrorf("a package holds pipeline.toml as written: put the --set values there, run, and export again")
			}
			project, err := a.exportable(command.Context())
			if err != nil {
				return err
			}
			manifest, err := project.Write(command.Context(), filepath.Clean(a.path(args[0])))
			if err != nil {
				return err
			}
			if a.json {
				return a.printJSON(manifest)
			}
			a.printOmissions(manifest)
			fmt.Fprintf(a.stdout, "Wrote %d files to %s. Complete the statement about rights in its README.md", manifest.Files, manifest.Dir)
			if manifest.Blanks > 0 {
				fmt.Fprintf(a.stdout, ", and the %s marked \"To be completed\"", provenance.Count(manifest.Blanks, "place"))
			}
			fmt.Fprintln(a.stdout, ".")
			return nil
		},
	}
}

func (a *app) printOmissions(manifest *export.Manifest) {
	const mostInAFolder = 20
	var advice []string
	inFolder := map[string]int{}
	for _, file := range manifest.Withheld {
		folder := path.Dir(file.Path)
		if inFolder[folder]++; inFolder[folder] <= mostInAFolder {
			fmt.Fprintf(a.stdout, "Left out %s: %s\n", file.Path, file.Withheld)
		} else if inFolder[folder] == mostInAFolder+1 {
			fmt.Fprintf(a.stdout, "Left out more of %s, which --json lists\n", folder)
		}
		if file.Advice != "" && !slices.Contains(advice, file.Advice) {
			advice = append(advice, file.Advice)
		}
	}
	for _, notebook := range manifest.Emptied {
		fmt.Fprintf(a.stdout, "Left out the saved outputs of %s: they may show restricted rows\n", notebook)
	}
	for _, line := range advice {
		fmt.Fprintln(a.stdout, line)
	}
}

// exportable gathers the project, provided that its results are what its inputs give.
func (a *app) exportable(ctx context.Context) (*export.Project, error) {
	w, err := a.open()
	if err != nil {
		return nil, err
	}
	a.warnOfData(ctx, w.project)
	checked, faults, err := w.engine.Verify(w.graph)
	switch {
	case err != nil:
		return nil, err
	case len(faults) > 0:
		return nil, fmt.Errorf("the results are not current (%s: %s): run `tenure run`, then export again", faults[0].Stage, faults[0].Message)
	case len(checked) == 0:
		return nil, errors.New("there is nothing to export: run `tenure run` first")
	}
	if missing := len(w.graph.Stages()) - len(checked); missing > 0 {
		fmt.Fprintf(a.stderr, "note: the package has no results for %s that did not run\n", provenance.Count(missing, "stage"))
	}
	project := &export.Project{
		Options: w.project.Options(), Source: a.tree, Engine: w.engine, Plan: w.graph,
		Describe: w.project.Describe, TakesIn: w.project.TakesIn, Restricted: w.project.RestrictedFiles(), Included: w.project.Included(),
		Restriction: w.project.Restriction, Entries: w.project.DataEntries(),
	}
	for _, s := range w.project.Studies() {
		project.Studies = append(project.Studies, export.Study{Name: s.Name, Title: s.Title, Citation: s.Citation, Unavailable: w.project.Unavailable(s.Name)})
	}
	for _, command := range w.project.Commands() {
		project.Commands = append(project.Commands, export.Command(command))
	}
	return project, nil
}
