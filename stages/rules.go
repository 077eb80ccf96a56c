package stages

import (
	"context"
	"fmt"
	"maps"
	"os/exec"
	"slices"
	"strings"

	"tenure/internal/confine"
	"tenure/internal/slurm"
	"tenure/pipeline"
)

// setRules says how commands run: confined or not, and with what on a cluster.
func (p *Project) setRules(top document) {
	p.options.Isolate, p.options.Restricted = top.Isolate, p.data.RestrictedPlaces
	p.data.Confined = top.Isolate && confine.Available()
	// An empty value in a stage's entry undoes the general one.
	for pattern, entry := range p.slurm.Stages {
		empty := map[string]bool{
			"partition": entry.Partition == "", "account": entry.Account == "", "memory": entry.Memory == "",
			"time": entry.Time == "", "options": len(entry.Options) == 0,
		}
		for _, key := range slurm.Keys {
			if empty[key] && p.root.Get("slurm", "stages", pattern, key) != nil {
				entry.Without = append(entry.Without, key)
			}
		}
		p.slurm.Stages[pattern] = entry
	}
}

// DataEntries lists the [data] entries by their paths from the project.
func (p *Project) DataEntries() map[string]DataEntry {
	entries := map[string]DataEntry{}
	for _, key := range slices.Sorted(maps.Keys(p.data.Sources)) {
		entries[p.data.Clean(key)] = p.data.Sources[key]
	}
	return entries
}

// Restriction gives the path or pattern of the widest entry that restricts a file, or "".
func (p *Project) Restriction(file string) string { return p.data.Restriction(file) }

// Warnings tell where the project's data are less safe than its authors may think.
func (p *Project) Warnings(ctx context.Context) (warnings []string) {
	for _, key := range p.data.Unmatched() {
		warnings = append(warnings, p.root.Get("data", key).Errorf("this entry matches no file here, and no stage's output").Error())
	}
	if tracked := p.trackedByGit(ctx); len(tracked) > 0 {
		const most = 3
		list := strings.Join(tracked[:min(most, len(tracked))], ", ")
		if len(tracked) > most {
			list += fmt.Sprintf(" and %d more", len(tracked)-most)
		}
		warnings = append(warnings, "git tracks restricted data, which a push would publish: "+list+
			". Use `git rm --cached` and .gitignore; earlier commits still hold them")
	}
	commands := slices.Concat(p.commands, p.programs.inOrder)
	if p.options.Isolate && !p.data.Confined && len(commands) > 0 {
		warnings = append(warnings, "isolate = true needs Landlock (Linux 5.19 or later), which this system lacks, so commands run unconfined")
	}
	for _, c := range commands {
		if escape := c.escape(); escape != "" && (!p.data.Confined || c.exempt) {
			warnings = append(warnings, fmt.Sprintf("%s: %s (%s). An edit there reruns nothing, and its results stay out of a package. "+
				"Use relative paths, or declare that path as an input, or confine the stage with isolate = true", c.name, escape, c.plan.Escapes[0].Path))
		}
	}
	return warnings
}

// escape says how a command could read what it has not declared. It leaves out the path, since it goes into packages.
func (c userStage) escape() string {
	if len(c.plan.Escapes) == 0 {
		return ""
	}
	if script := c.plan.Escapes[0].Script; script != "" {
		return "its script " + script + " names an undeclared path in the project or in restricted data"
	}
	return "its command names a folder of other stages' results that it has not declared"
}

func (p *Project) trackedByGit(ctx context.Context) (restricted []string) {
	list := exec.CommandContext(ctx, "git", "-c", "core.fsmonitor=false", "ls-files", "-z")
	list.Dir = p.options.Project
	files, _ := list.Output() // there may be no git, or no repository
	for file := range strings.SplitSeq(string(files), "\x00") {
		if entry, _ := p.data.Lookup(file); entry.Status == pipeline.Restricted {
			restricted = append(restricted, file)
		}
	}
	return restricted
}
