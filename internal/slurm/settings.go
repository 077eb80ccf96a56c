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
	// Without names the keys and options of more general entries that do not hold here.
	Without []string `toml:"without" optional:"true"`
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

// An option is one setting of sbatch, as one or two of its arguments.
type option []string

func (o option) value() string {
	if len(o) > 1 {
		return o[1]
	}
	return strings.TrimPrefix(o[0][len(optionName(o[0])):], "=")
}

// sameSettings lists the names that set one thing, or that sbatch refuses to take together. The first is the key, if there is one.
var sameSettings = [][]string{
	{"partition", "--partition", "-p"}, {"account", "--account", "-A"}, {"time", "--time", "-t"},
	{"memory", "--mem", "--mem-per-cpu", "--mem-per-gpu"}, {"cpus", "--cpus-per-task", "-c", "--cpus-per-gpu"},
	{"--clusters", "--cluster", "-M"}, {"--qos", "-q"}, {"--constraint", "-C"}, {"--gpus", "-G"}, {"--nodes", "-N"}, {"--ntasks", "-n"},
	{"--nodelist", "-w"}, {"--exclude", "-x"}, {"--licenses", "-L"}, {"--begin", "-b"}, {"--dependency", "-d"},
	{"--exclusive", "--oversubscribe", "-s"}, {"--requeue", "--no-requeue"},
}

// setting gives the one name of what a key or an option sets.
func setting(word string) string {
	if strings.HasPrefix(word, "-") {
		word = optionName(word)
	}
	for _, names := range sameSettings {
		if slices.Contains(names, word) {
			return names[0]
		}
	}
	return word
}

func (r Resources) keyed() (options []option) {
	cpus := ""
	if r.CPUs > 0 {
		cpus = strconv.Itoa(r.CPUs)
	}
	for _, key := range [][2]string{{"cpus-per-task", cpus}, {"partition", r.Partition}, {"account", r.Account}, {"mem", r.Memory}, {"time", r.Time}} {
		if key[1] != "" {
			options = append(options, option{"--" + key[0] + "=" + key[1]})
		}
	}
	return options
}

func (r Resources) listed() (options []option) {
	for _, word := range r.Options {
		if last := len(options) - 1; last >= 0 && !strings.HasPrefix(word, "-") {
			options[last] = append(options[last], word)
		} else {
			options = append(options, option{word})
		}
	}
	return options
}

// options lays each entry that matches a stage over the more general ones.
func (s Settings) options(stage string) []option {
	entries := []Resources{s.Resources}
	for _, pattern := range slices.SortedFunc(maps.Keys(s.Stages), func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }) {
		if matches(pattern, stage) {
			entries = append(entries, s.Stages[pattern])
		}
	}
	var keyed, listed []option
	drop := func(word string) {
		sets := func(o option) bool { return setting(o[0]) == setting(word) }
		keyed, listed = slices.DeleteFunc(keyed, sets), slices.DeleteFunc(listed, sets)
		if word == "options" {
			listed = nil
		}
	}
	for _, entry := range entries {
		for _, word := range entry.Without {
			drop(word)
		}
		for _, o := range entry.keyed() {
			drop(o[0])
		}
		keyed = append(keyed, entry.keyed()...)
		for _, o := range entry.listed() {
			drop(o[0])
		}
		listed = append(listed, entry.listed()...)
	}
	options := append(keyed, listed...)
	if !slices.ContainsFunc(options, func(o option) bool { return setting(o[0]) == "cpus" }) {
		return slices.Insert(options, 0, option{"--cpus-per-task=1"})
	}
	return options
}

// arguments are sbatch's for a stage's resources.
func (s Settings) arguments(stage string) []string { return slices.Concat(s.options(stage)...) }

// asked gives the value of a key or an option for a stage, or "".
func (s Settings) asked(stage, name string) (value string) {
	for _, o := range s.options(stage) {
		if setting(o[0]) == name {
			value = o.value()
		}
	}
	return value
}

// clusters names those to which sbatch may send a stage, or is "" for the default one.
func (s Settings) clusters(stage string) string {
	return cmp.Or(s.asked(stage, "--clusters"), os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS"))
}

// AllottedCores is the number of cores that Slurm gave the running job.
func AllottedCores() int {
	cores, _ := strconv.Atoi(cmp.Or(os.Getenv("SLURM_CPUS_PER_TASK"), os.Getenv("SLURM_CPUS_ON_NODE")))
	return max(cores, 1)
}
