package slurm

import (
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"tenure/internal/param"
)

// A Fault is a wrong entry of the [slurm] table.
type Fault struct {
	Key     []string // below slurm
	Message string
}

var (
	memoryFormat = regexp.MustCompile(`(?i)^(\d+([KMGT]B?)?)?$`)
	timeFormat   = regexp.MustCompile(`(?i)^((\d+-)?\d+(:\d+){0,2}|unlimited|infinite|-1)?$`)
	// breaking options would leave no single job to follow; overruled ones are replaced by Tenure's own.
	breakingOptions  = []string{"--wait", "-W", "--array", "-a", "--wrap", "--test-only", "--quiet", "-Q", "--help", "-h", "--usage", "--version", "-V"}
	overruledOptions = []string{"--job-name", "-J", "--chdir", "-D", "--output", "-o", "--error", "-e", "--open-mode"}
)

// Keys are those of [Resources] that a stage can undo.
var Keys = []string{"partition", "account", "cpus", "memory", "time", "options"}

// optionName cuts "--array=1-3" to "--array", and "-a1-3" to "-a".
func optionName(option string) string {
	if name, _, _ := strings.Cut(option, "="); strings.HasPrefix(name, "--") {
		return name
	}
	return option[:min(2, len(option))]
}

// Check finds the first value that sbatch would refuse or misread.
func (s Settings) Check() *Fault {
	if fault := s.Resources.check(); fault != nil {
		return fault
	}
	for _, pattern := range slices.Sorted(maps.Keys(s.Stages)) {
		if fault := s.Stages[pattern].check(); fault != nil {
			fault.Key = append([]string{"stages", pattern}, fault.Key...)
			return fault
		}
	}
	return nil
}

func (r Resources) check() *Fault {
	fault := func(key, format string, args ...any) *Fault {
		return &Fault{[]string{key}, fmt.Sprintf(format, args...)}
	}
	if !memoryFormat.MatchString(r.Memory) {
		return fault("memory", `%q is not a whole number with K, M, G or T, such as "1500M" or "8G"`, r.Memory)
	}
	if !timeFormat.MatchString(r.Time) {
		return fault("time", `%q is not MINUTES, HOURS:MINUTES:SECONDS or DAYS-HOURS, such as "90", "01:30:00" or "2-0"`, r.Time)
	}
	for _, name := range r.Without {
		if !strings.HasPrefix(name, "-") && !slices.Contains(Keys, name) {
			return fault("without", `%q is neither a key, such as "memory", nor an option, such as "--exclusive"`, name)
		}
	}
	for i, option := range r.Options {
		isValue := i > 0 && strings.HasPrefix(r.Options[i-1], "-") && !strings.Contains(r.Options[i-1], "=")
		switch name := optionName(option); {
		case !strings.HasPrefix(option, "-") && !isValue || option == "-" || option == "--":
			return fault("options", "%q is not an option, and sbatch would take it for the script to run", option)
		case strings.HasPrefix(name, "--") && strings.Contains(name, " "):
			return fault("options", "%q must be written %q", option, strings.Replace(option, " ", "=", 1))
		case slices.Contains(breakingOptions, name):
			return fault("options", "%s cannot be used, since each stage must be one job that Tenure can follow", name)
		}
	}
	return nil
}

// CheckNames finds the first entry of Stages that applies to none of the stages that can be jobs.
func (s Settings) CheckNames(jobs, local []string) *Fault {
	for _, pattern := range slices.Sorted(maps.Keys(s.Stages)) {
		applies := func(stage string) bool { return matches(pattern, stage) }
		key := []string{"stages", pattern}
		switch _, err := path.Match(pattern, ""); {
		case slices.ContainsFunc(jobs, applies) || namesSweep(pattern, jobs):
		case err != nil:
			return &Fault{key, "this is not a valid pattern"}
		case slices.ContainsFunc(local, applies):
			return &Fault{key, "this names only stages that never become jobs: imports, exhibits, and commands with local = true"}
		default:
			return &Fault{key, "this names no stage" + param.Hint(pattern, jobs)}
		}
	}
	return nil
}

// namesSweep allows for the stages of `tenure sweep`, which exist only during that command.
func namesSweep(pattern string, jobs []string) bool {
	study, rest, _ := strings.Cut(pattern, "/")
	return matches(strings.Split(rest, "/")[0], "sweep") && slices.ContainsFunc(jobs, func(stage string) bool { return matches(study, stage) })
}

// overruled lists the options given for a stage that have no effect.
func (s Settings) overruled(stage string) (names []string) {
	for _, option := range s.arguments(stage) {
		if slices.Contains(overruledOptions, optionName(option)) {
			names = append(names, optionName(option))
		}
	}
	return names
}
