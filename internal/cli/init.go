package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"tenure/stages"
)

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init DIR",
		Short: "Write the default project into a new or empty folder",
		Args:  cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			dir := a.path(args[0])
			if err := a.writeProject(dir); err != nil {
				return err
			}
			if a.json {
				return a.printJSON(struct {
					Project string `json:"project"`
				}{dir})
			}
			fmt.Fprintf(a.stdout, "Wrote the project to %s. For a first result, run there: tenure run australia/table-6\n", dir)
			return nil
		},
	}
}

func (a *app) writeProject(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return usageErrorf("%w", err)
	}
	for _, entry := range entries {
		if entry.Name() != ".git" {
			return usageErrorf("%s is not empty: it holds %s", dir, entry.Name())
		}
	}
	data, err := fs.Sub(a.tree, "data")
	if err != nil {
		return err
	}
	if err := os.CopyFS(filepath.Join(dir, "data"), data); err != nil {
		return err
	}
	configuration, err := fs.ReadFile(a.tree, stages.ConfigFile)
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, ".gitignore"), []byte(".tenure/\noutputs/\nfigures/\n"), 0o666),
		os.WriteFile(filepath.Join(dir, stages.ConfigFile), configuration, 0o666))
}
