package export

import (
	"bytes"
	"cmp"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/internal/shell"
)

// instructions are the command lines that a replicator types.
type instructions struct {
	Build, Run, Check string
	// RunBlocked makes the results that need withheld files. It is empty if there are none.
	RunBlocked string
	// Permit gives back the executable bits that an archive may drop. It is empty if no input has one.
	Permit string
}

func (p *Project) instructions(blocked map[string]bool) instructions {
	// The authors' folders for the cache and scratch files are no place for a replicator's.
	flags := ""
	if p.layout.Project != "." {
		flags += " -C " + p.layout.Project
	}
	if p.Options.Cache != "" {
		flags += " --set cache=.tenure"
	}
	if p.Options.Scratch != "" {
		flags += ` --set 'scratch=""'`
	}
	run := func(wanted func(string) bool) string {
		targets, some := p.targets(wanted)
		if !some {
			return ""
		}
		if slices.ContainsFunc(targets, func(target string) bool { return strings.HasPrefix(target, "-") }) {
			targets = append([]string{"--"}, targets...)
		}
		line := "./tenure run" + flags
		for _, target := range targets {
			line += " " + shell.Quote(target)
		}
		return line
	}
	i := instructions{Build: "go build -o tenure .", Check: "./tenure verify --package" + flags}
	if p.layout.NoCgo {
		i.Build = "CGO_ENABLED=0 " + i.Build
	}
	for _, f := range sorted(p.inputs) {
		if info, err := os.Stat(p.locate(f.Path)); err == nil && f.Withheld == "" && info.Mode()&0o100 != 0 && isProgram(p.locate(f.Path)) {
			i.Permit = cmp.Or(i.Permit, "chmod +x") + " " + shell.Quote("./"+path.Join(p.layout.Project, f.Path))
		}
	}
	i.Run = run(func(stage string) bool { return !blocked[stage] })
	if all := run(func(string) bool { return true }); all != i.Run {
		i.RunBlocked = all
	}
	return i
}

// isProgram tells a script or a compiled program from data on a disk where every file is executable.
func isProgram(location string) bool {
	file, err := os.Open(location)
	if err != nil {
		return false
	}
	defer file.Close()
	start := make([]byte, 4)
	file.Read(start)
	return bytes.HasPrefix(start, []byte("#!")) || string(start) == "\x7fELF" || path.Ext(location) == ".sh"
}

// targets names the wanted results of the run in few words, and nothing that did
// not run: no words for the whole project, and a study's name for all of it.
func (p *Project) targets(wanted func(stage string) bool) (targets []string, some bool) {
	covered := map[string]bool{}
	add := func(target ...string) bool {
		stages, err := p.Plan.Select(target...)
		for _, stage := range stages {
			if _, ran := p.ran[stage.Name]; !ran || !wanted(stage.Name) {
				return false
			}
		}
		for _, stage := range stages {
			covered[stage.Name] = true
		}
		targets = append(targets, target...)
		return err == nil
	}
	if add() {
		return nil, true
	}
	for _, s := range p.Studies {
		add(s.Name)
	}
	for _, stage := range slices.Backward(p.Plan.Stages()) {
		if len(p.ran[stage.Name].Outputs) == 0 || !wanted(stage.Name) || covered[stage.Name] {
			continue
		}
		if !add(stage.Name) { // a summary that was made although some stages failed
			targets = append(targets, stage.Name)
		}
	}
	slices.SortFunc(targets, provenance.Natural)
	return targets, len(targets) > 0
}

// An omission is an exhibit or a result that the package lacks.
type omission struct{ Names, Reason string }

func (p *Project) omissions() (omissions []omission) {
	byReason := map[string][]string{}
	for _, s := range p.Studies {
		for _, exhibit := range s.Unavailable {
			byReason[exhibit.Reason] = append(byReason[exhibit.Reason], s.Name+"/"+exhibit.ID)
		}
	}
	notRun := map[string][]string{}
	made := map[string]bool{}
	for _, stage := range p.Plan.Stages() {
		group, _, _ := strings.Cut(stage.Name, "/")
		if _, ran := p.ran[stage.Name]; ran {
			made[group] = true
		} else if len(stage.Outputs) > 0 {
			notRun[group] = append(notRun[group], stage.Name)
		}
	}
	for _, s := range p.Studies {
		if !made[s.Name] {
			notRun[s.Name] = []string{"every exhibit of " + s.Name}
		}
	}
	for _, names := range notRun {
		const reason = "Not made by the run that was exported."
		byReason[reason] = append(byReason[reason], names...)
	}
	for _, reason := range slices.Sorted(maps.Keys(byReason)) {
		slices.SortFunc(byReason[reason], provenance.Natural)
		omissions = append(omissions, omission{strings.Join(byReason[reason], ", "), reason})
	}
	return omissions
}
