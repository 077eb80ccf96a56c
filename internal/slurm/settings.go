// Package slurm runs stages as jobs on a Slurm cluster that shares the project and its cache.
package slurm

import (
	"cmp"
	"maps"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// Settings is the [slurm] table of pipeline.toml.
type Settings struct {
	Resources
	// Retries is how often a job that was cancelled, killed or lost is submitted again.
	Retries int `toml:"retries" range:"[0,100]" optional:"true"`
	// MaxJobs bounds the jobs in the queue at once.
	MaxJobs int `toml:"max_jobs" range:"[1,100000]" optional:"true"`
	// FileWait is how many seconds a shared file system may take to show a job's result.
	FileWait int `toml:"file_wait" range:"[0,86400]" optional:"true"`
	// Stages overrides resources by stage name, prefix or pattern. The longest match wins.
	Stages map[string]Resources `toml:"stages"`
}

// Defaults are the settings that hold where the table is silent.
// NFS caches a folder's contents for up to a minute.
func Defaults() Settings { return Settings{Retries: 2, MaxJobs: 100, FileWait: 65} }

// Resources are what a job asks for. Slurm's defaults fill the gaps.
type Resources struct {
	Partition string   `toml:"partition" optional:"true"`
	Account   string   `toml:"account" optional:"true"`
	CPUs      int      `toml:"cpus" range:"[1,4096]" optional:"true"`
	Memory    string   `toml:"memory" optional:"true"`  // as for sbatch --mem
	Time      string   `toml:"time" optional:"true"`    // as for sbatch --time
	Options   []string `toml:"options" optional:"true"` // further arguments of sbatch
}

// matches reports whether a name or pattern covers a stage, or a prefix of its name up to a slash.
func matches(pattern, stage string) bool {
	pattern = strings.TrimSuffix(pattern, "/")
	for ; stage != path.Dir(stage); stage = path.Dir(stage) {
		if matched, _ := path.Match(pattern, stage); matched || pattern == stage {
			return true
		}
	}
	return false
}

func (s Settings) resources(stage string) Resources {
	r := s.Resources
	patterns := slices.SortedFunc(maps.Keys(s.Stages), func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	for _, pattern := range patterns {
		if matches(pattern, stage) {
			own := s.Stages[pattern]
			r = Resources{cmp.Or(own.Partition, r.Partition), cmp.Or(own.Account, r.Account), cmp.Or(own.CPUs, r.CPUs),
				cmp.Or(own.Memory, r.Memory), cmp.Or(own.Time, r.Time), slices.Concat(r.Options, own.Options)}
		}
	}
	return r
}

// arguments are sbatch's for a stage's resources.
func (s Settings) arguments(stage string) []string {
	r := s.resources(stage)
	arguments := []string{"--cpus-per-task=" + strconv.Itoa(max(r.CPUs, 1))}
	for _, option := range [][2]string{{"partition", r.Partition}, {"account", r.Account}, {"mem", r.Memory}, {"time", r.Time}} {
		if option[1] != "" {
			arguments = append(arguments, "--"+option[0]+"="+option[1])
		}
	}
	return append(arguments, r.Options...)
}

// clusters names those to which sbatch may send a stage, or is "" for the default one.
func (s Settings) clusters(stage string) string {
	clusters := os.Getenv("SBATCH_CLUSTERS")
	options := append(slices.Clone(s.resources(stage).Options), "")
	for i, option := range options {
		if name := optionName(option); name == "-M" || name == "--clusters" || name == "--cluster" {
			clusters = cmp.Or(strings.TrimPrefix(option[len(name):], "="), options[i+1])
		}
	}
	return clusters
}

// AllottedCores is the number of cores that Slurm gave the running job.
func AllottedCores() int {
	cores, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK"))
	return max(cores, 1)
}
