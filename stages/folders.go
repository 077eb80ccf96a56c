package stages

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/internal/replace"
	"tenure/pipeline"
)

// Options are the engine's options as pipeline.toml sets them: the project's folder, and those of its cache and scratch files.
func (p *Project) Options() pipeline.Options { return p.options }

func (p *Project) setFolders(dir string, top document) (err error) {
	p.options = pipeline.Options{Project: dir, Generated: []string{"outputs", "figures"}, Tidy: true}
	if p.options.Cache, err = expandFolder(dir, top.Cache); err != nil {
		return p.root.Get("cache").Errorf("%w", err)
	}
	if p.options.Scratch, err = expandFolder(dir, top.Scratch); err != nil {
		return p.root.Get("scratch").Errorf("%w", err)
	}
	return nil
}

// expandFolder reads ~ and $NAME, since a cluster gives each user a folder of their own.
func expandFolder(project, folder string) (expanded string, err error) {
	if folder == "" {
		return "", nil
	}
	if folder == "~" || strings.HasPrefix(folder, "~/") {
		var home string
		home, err = os.UserHomeDir()
		folder = home + folder[1:]
	}
	folder = os.Expand(folder, func(name string) string {
		if os.Getenv(name) == "" {
			err = cmp.Or(err, fmt.Errorf("the variable %s is not set", name))
		}
		return os.Getenv(name)
	})
	if !filepath.IsAbs(folder) {
		folder = filepath.Join(project, folder)
	}
	return folder, err
}

// ownFiles tells what Tenure has left in the project from what the user has put there.
func (p *Project) ownFiles() func(file string) bool {
	isResult := pipeline.Results(p.options.Project, p.options.Generated...)
	cache := p.data.Clean(cmp.Or(p.options.Cache, ".tenure")) + "/"
	return func(file string) bool {
		return file == provenance.CratePath || strings.HasPrefix(file, cache) || strings.HasSuffix(file, replace.DraftSuffix) || isResult(file)
	}
}
