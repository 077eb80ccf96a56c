package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"tenure/internal/audit/export"
	"tenure/internal/config"
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/stages"
)

func (a *app) initCommand() *cobra.Command {
	var studies []string
	var example string
	command := &cobra.Command{
		Use:   "init DIR",
		Short: "Write the default project, or a small example, into a new or empty folder",
		Args:  cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			dir := a.path(args[0])
			write := func() error { return a.writeProject(dir, studies) }
			if command.Flags().Changed("example") {
				write = func() error { return a.writeExample(dir, example) }
			}
			if err := write(); err != nil {
				return err
			}
			if a.json {
				return a.printJSON(struct {
					Project string `json:"project"`
				}{dir})
			}
			first := " australia/table-6"
			if len(studies) > 0 {
				first = " " + studies[0]
			} else if example != "" {
				first = ""
			}
			fmt.Fprintf(a.stdout, "Wrote the project to %s. For a first result, run there: tenure run%s\n", dir, first)
			return nil
		},
	}
	command.Flags().StringArrayVar(&studies, "study", nil, "write only this `study` and those that it extends; may be repeated")
	command.Flags().StringVar(&example, "example", "", "write the small project of this `name`; with no name, list them")
	command.MarkFlagsMutuallyExclusive("study", "example")
	command.SetFlagErrorFunc(func(_ *cobra.Command, err error) error {
		if missing, ok := errors.AsType[*pflag.ValueRequiredError](err); ok && missing.GetFlag().Name == "example" {
			return a.listExamples()
		}
		return err
	})
	return command
}

func checkEmpty(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return usageErrorf("%w", err)
	}
	for _, entry := range entries {
		if entry.Name() != ".git" {
			return usageErrorf("%s is not empty: it holds %s", dir, entry.Name())
		}
	}
	return nil
}

func (a *app) writeProject(dir string, studies []string) error {
	folders, err := a.dataFolders(studies)
	if err = cmp.Or(checkEmpty(dir), err); err != nil {
		return err
	}
	for _, folder := range folders {
		files, err := fs.Sub(a.tree, folder)
		if err != nil {
			return err
		}
		if err := os.CopyFS(filepath.Join(dir, filepath.FromSlash(folder)), files); err != nil {
			return err
		}
	}
	if err := a.dropReplacedStandIns(dir); err != nil {
		return err
	}
	configuration, err := fs.ReadFile(a.tree, stages.ConfigFile)
	if err != nil {
		return err
	}
	if len(studies) > 0 { // the example of a reform is for a study that may not be there
		configuration, _, _ = bytes.Cut(configuration, []byte("\n# A reform of your own"))
	}
	return errors.Join(writeGitFiles(dir), os.WriteFile(filepath.Join(dir, stages.ConfigFile), configuration, 0o666))
}

func writeGitFiles(dir string) error {
	return errors.Join(
		os.WriteFile(filepath.Join(dir, ".gitignore"), []byte(".tenure/\noutputs/\nfigures/\n"), 0o666),
		os.WriteFile(filepath.Join(dir, ".gitattributes"), []byte(export.Attributes), 0o666))
}

// dropReplacedStandIns keeps out of a new project any real data that lay over a stand-in when the program was built.
func (a *app) dropReplacedStandIns(dir string) error {
	data := &study.Catalogue{Dir: dir}
	for _, file := range data.Files("data") {
		if data.ReplacesStandIn(file.Path) {
			fmt.Fprintf(a.stderr, "warning: %s is left out. This program was built with other data saved over that stand-in, so do not pass the program on\n", file.Path)
			if err := os.Remove(filepath.Join(dir, file.Path)); err != nil {
				return err
			}
		}
	}
	return nil
}

// dataFolders lists the folders of some studies and of those that they extend; of all, if none is named.
func (a *app) dataFolders(studies []string) ([]string, error) {
	if len(studies) == 0 {
		return []string{"data"}, nil
	}
	root, _, err := config.Read(a.tree, stages.ConfigFile)
	if err != nil {
		return nil, err
	}
	shipped, folders := root.Get("studies"), []string{"data/published"}
	for _, name := range studies {
		if shipped.Get(name) == nil {
			return nil, usageErrorf("--study: no study %q%s", name, cmp.Or(param.Hint(name, shipped.Keys()), "; there are "+strings.Join(shipped.Keys(), ", ")))
		}
		chain, err := study.Ancestry(shipped, name)
		if err != nil {
			return nil, err
		}
		for _, link := range chain {
			folders = append(folders, "data/"+link)
		}
	}
	slices.Sort(folders)
	return slices.Compact(folders), nil
}
