package pipeline

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/confine"
	"tenure/internal/installed"
)

// A Confinement says whether the outside programs of a stage were kept from reading more than its inputs.
type Confinement string

// The confinements. A stage that ran no program has neither.
const (
	Confined   Confinement = "confined"
	Unconfined Confinement = "unconfined"
)

// Confinement also knows the records of releases that could not confine.
func (r *Record) Confinement() Confinement {
	if r.Isolation == "" && r.Recipe.Kind == commandKindName {
		return Unconfined
	}
	return r.Isolation
}

// confined calls start, under the sandbox's rules if it has any.
func (b *Sandbox) confined(command *exec.Cmd, start func() error) (err error) {
	if !b.task.job.Confined {
		return start()
	}
	b.mu.Lock()
	if b.rules == nil {
		b.policy = b.newPolicy(command.Env)
		b.rules, err = confine.New(b.policy)
	}
	rules := b.rules
	b.mu.Unlock()
	if err != nil {
		return err
	}
	return rules.Start(start)
}

func (b *Sandbox) newPolicy(variables []string) confine.Policy {
	j := b.task.job
	project := j.scratch.surveyed()
	// Programs make their caches on first use, and a new folder beside the project could not be read.
	if cache, err := os.UserCacheDir(); err == nil {
		os.Mkdir(cache, 0o700)
	}
	policy := confine.Policy{
		Hidden:   slices.Concat(project.Hidden, j.restricted(), storeFolders(j.Cache)),
		Readable: slices.Concat(project.Readable, installed.Active(j.Project, variables), []string{b.dir}),
	}
	policy.Hidden = append(policy.Hidden, scratchFolders(filepath.Dir(j.scratch.dir), policy.Hidden)...)
	for input := range b.inPlace {
		policy.Readable = append(policy.Readable, resolve(j.Project, j.Inputs[input].Path))
	}
	for _, folder := range j.Setup.Folders {
		if len(b.inPlace) > 0 {
			policy.Listable = append(policy.Listable, resolve(j.Project, folder))
		}
	}
	return policy
}

// storeFolders spares the rest of a cache's folder, which may hold other things.
func storeFolders(cache string) (folders []string) {
	for _, name := range []string{"blobs", "records", "checkpoints", "jobs", "tmp"} {
		folders = append(folders, filepath.Join(confine.Real(cache), name))
	}
	return folders
}

// scratchFolders hides the copies that other stages work on. In /tmp it does so only if something is hidden
// there already, since no new file there can then be read, and many programs write to /tmp whatever TMPDIR says.
func scratchFolders(parent string, hidden []string) (folders []string) {
	if parent == "/tmp" && !slices.ContainsFunc(hidden, func(path string) bool { return confine.Within(path, parent) }) {
		return nil
	}
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		if entry.IsDir() && strings.HasPrefix(entry.Name(), scratchPrefix) {
			folders = append(folders, filepath.Join(parent, entry.Name()))
		}
	}
	return folders
}
