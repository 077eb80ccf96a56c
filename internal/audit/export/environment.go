package export

import (
	"context"
	"os"
	"os/exec"
	"path"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
)

// An environment is the machine and the software with which a package was made.
type environment struct {
	System, Processor string
	Programs          []program
	LockFiles         []string
}

// A program is one that the authors' commands call. Its version is empty if it could not be learnt.
type program struct{ Name, Version string }

var (
	// commonPrograms come with every Unix system.
	commonPrograms = strings.Fields(`. : [ awk basename cat cd chmod cmp command cp cut date diff dirname echo env eval exec exit false find grep gzip head join ln ls
		mkdir mv nice paste printf pwd read rm sed seq set sh sleep sort source tail tar tee test time timeout touch tr trap true uniq unset wait wc xargs`)
	// tellVersions are known to do nothing else when given --version.
	tellVersions = regexp.MustCompile(`^(R|Rscript|python[\d.]*|julia|octave|pdflatex|xelatex|lualatex|latexmk|bibtex|biber|quarto|pandoc|bash|perl|make|gcc|g\+\+|gfortran)$`)
	lockFiles    = []string{"renv.lock", "requirements.txt", "uv.lock", "poetry.lock", "pixi.lock", "environment.yml", "Manifest.toml", "Dockerfile"}
)

func (p *Project) environment(ctx context.Context, commands []Command) environment {
	e := environment{System: runtime.GOOS, Processor: runtime.GOARCH}
	if name := findLine("/etc/os-release", `PRETTY_NAME="?([^"\n]+)`); name != "" {
		e.System = name
	}
	if name := findLine("/proc/cpuinfo", `model name\s*: (.+)`); name != "" {
		e.Processor = name
	}
	var names []string
	for _, c := range commands {
		names = append(names, c.Programs...)
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if !slices.Contains(commonPrograms, name) {
			e.Programs = append(e.Programs, program{name, version(ctx, name)})
		}
	}
	for _, f := range sorted(p.inputs) {
		if f.Withheld == "" && slices.Contains(lockFiles, path.Base(f.Path)) {
			e.LockFiles = append(e.LockFiles, f.Path)
		}
	}
	return e
}

func findLine(file, pattern string) string {
	text, _ := os.ReadFile(file)
	if match := regexp.MustCompile("(?m)^" + pattern).FindSubmatch(text); match != nil {
		return string(match[1])
	}
	return ""
}

func version(ctx context.Context, name string) string {
	if !tellVersions.MatchString(name) {
		return ""
	}
	ctx, cancel := context.WithTimeout(ctx, 20*time.Second)
	defer cancel()
	out, err := exec.CommandContext(ctx, name, "--version").CombinedOutput()
	if err != nil {
		return ""
	}
	first, _, _ := strings.Cut(strings.TrimSpace(string(out)), "\n")
	return first
}
