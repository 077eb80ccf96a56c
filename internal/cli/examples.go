package cli

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path"
	"strings"

	"tenure/internal/param"
	"tenure/internal/terminal"
	"tenure/stages"
)

const examplesFolder = "examples"

// An example is a small whole project. The first line of its pipeline.toml, a comment, describes it.
type example struct {
	Name        string `json:"name"`
	Description string `json:"description"`
}

func (a *app) examples() (list []example, err error) {
	files, err := fs.Glob(a.tree, path.Join(examplesFolder, "*", stages.ConfigFile))
	for _, file := range files {
		text, err := fs.ReadFile(a.tree, file)
		if err != nil {
			return nil, err
		}
		first, _, _ := strings.Cut(string(text), "\n")
		list = append(list, example{path.Base(path.Dir(file)), strings.Trim(first, "# \r")})
	}
	return list, err
}

func (a *app) listExamples() error {
	const width = 66
	list, err := a.examples()
	if err != nil {
		return err
	}
	if a.json {
		return a.printJSON(list)
	}
	for _, e := range list {
		for _, line := range terminal.Wrap(e.Description, width) {
			fmt.Fprintf(a.stdout, "%-11s %s\n", e.Name, line)
			e.Name = ""
		}
	}
	fmt.Fprintln(a.stdout, "Write one with: tenure init DIR --example NAME")
	return nil
}

func (a *app) writeExample(dir, name string) error {
	list, err := a.examples()
	if err != nil {
		return err
	}
	var names []string
	for _, e := range list {
		if e.Name != name {
			names = append(names, e.Name)
			continue
		}
		files, err := fs.Sub(a.tree, path.Join(examplesFolder, name))
		if err = cmp.Or(err, checkEmpty(dir)); err != nil {
			return err
		}
		if err := os.CopyFS(dir, files); err != nil {
			return err
		}
		return writeGitFiles(dir)
	}
	return usageErrorf("--example: no example %q%s", name, cmp.Or(param.Hint(name, names), "; there are "+strings.Join(names, ", ")))
}
