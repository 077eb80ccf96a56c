package export

import (
	"maps"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"tenure/internal/scripts"
)

// An environment is the machine and the software with which a package was made.
type environment struct {
	System, Processor string
	Programs          []program
	LockFiles         []string
}

// A program is one that the authors' commands call, with the versions that made their results, if those could be learnt.
type program struct{ Name, Version string }

// commonPrograms come with every Unix system.
var commonPrograms = strings.Fields(`. : [ awk basename cat cd chmod cmp command cp cut date diff dirname echo env eval exec exit false
	find grep gzip head join ln ls mkdir mv nice paste printf pwd read rm sed seq set sh sleep sort source tail tar tee test time timeout
	touch tr trap true uniq unset wait wc xargs`)

func (p *Project) environment(commands []command) environment {
	e := environment{System: runtime.GOOS, Processor: runtime.GOARCH}
	if name := findLine("/etc/os-release", `PRETTY_NAME="?([^"\n]+)`); name != "" {
		e.System = name
	}
	if name := findLine("/proc/cpuinfo", `model name\s*: (.+)`); name != "" {
		e.Processor = name
	}
	stagesOf := map[string]map[string][]string{} // by program and version
	for _, c := range commands {
		for _, name := range c.Programs {
			if stagesOf[name] == nil {
				stagesOf[name] = map[string][]string{}
			}
		}
		for _, used := range p.described[c.Stage].Record.Programs {
			if versions := stagesOf[used.Name]; versions != nil {
				versions[used.Value] = append(versions[used.Value], c.Stage)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(stagesOf)) {
		if !slices.Contains(commonPrograms, name) {
			e.Programs = append(e.Programs, program{name, listVersions(stagesOf[name])})
		}
	}
	for _, f := range sorted(p.listed) {
		if f.Withheld == "" && scripts.IsLockFile(f.Path) {
			e.LockFiles = append(e.LockFiles, f.Path)
		}
	}
	return e
}

func listVersions(stagesOf map[string][]string) string {
	versions := slices.Sorted(maps.Keys(stagesOf))
	for i, version := range versions {
		if len(versions) > 1 {
			versions[i] += ", for " + strings.Join(stagesOf[version], ", ")
		}
	}
	return strings.Join(versions, "; ")
}

func findLine(file, pattern string) string {
	text, _ := os.ReadFile(file)
	if match := regexp.MustCompile("(?m)^" + pattern).FindSubmatch(text); match != nil {
		return string(match[1])
	}
	return ""
}
