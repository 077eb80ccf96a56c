package scripts

import (
	"path"
	"slices"
	"strings"
)

// A language is a family of programs that run scripts.
type language struct {
	programs []string // in lower case, without a version number
	// extensions are those of its scripts. The first may be left off where implied is set.
	extensions []string
	implied    bool
	// inline are the flags whose value is code, not a file.
	inline []string
	// startup are the files that the program runs unasked from the current folder.
	startup []string
	// companions are the files there that it reads unasked.
	companions []string
}

var (
	languages = []language{
		{programs: []string{"sh", "bash", "dash", "zsh", "ksh", "source", "."}, extensions: []string{".sh", ".bash", ".zsh"}, inline: []string{"-c", "-ec", "-lc"}},
		{
			programs: []string{"r", "rscript", "quarto"}, extensions: []string{".r", ".rmd", ".qmd", ".rnw"}, inline: []string{"-e"},
			startup: []string{".Rprofile"}, companions: []string{".Renviron", "renv.lock", "renv/activate.R", "renv/settings.json"},
		},
		{programs: []string{"uv"}, extensions: []string{".py", ".ipynb"}, inline: []string{"-c"}, companions: []string{"pyproject.toml", "uv.lock"}},
		{programs: []string{"python", "pypy", "ipython", "py", "jupyter", "papermill"}, extensions: []string{".py", ".ipynb"}, inline: []string{"-c"}},
		{programs: []string{"stata", "stata-se", "stata-mp", "statase", "statamp", "xstata", "xstata-se", "xstata-mp"}, extensions: []string{".do", ".ado", ".mata"}, implied: true},
		{programs: []string{"pdflatex", "xelatex", "lualatex", "latex", "pdftex", "tex", "tectonic"}, extensions: []string{".tex"}, implied: true},
		{programs: []string{"latexmk"}, extensions: []string{".tex"}, implied: true, startup: []string{".latexmkrc", "latexmkrc"}},
		{programs: []string{"matlab", "octave", "octave-cli", "dynare"}, extensions: []string{".m", ".mod"}, implied: true, inline: []string{"-batch", "-r", "--eval"}},
		{programs: []string{"julia"}, extensions: []string{".jl"}, inline: []string{"-e"}},
		{programs: []string{"awk", "gawk", "mawk"}, extensions: []string{".awk"}},
		{programs: []string{"sed"}, extensions: []string{".sed"}},
		{programs: []string{"perl"}, extensions: []string{".pl"}, inline: []string{"-e"}},
		{programs: []string{"ruby"}, extensions: []string{".rb"}, inline: []string{"-e"}},
		{programs: []string{"node"}, extensions: []string{".js"}, inline: []string{"-e"}},
		{programs: []string{"make"}, extensions: []string{".mk"}, startup: []string{"Makefile"}},
		{programs: []string{"gnuplot"}, extensions: []string{".gp", ".plt", ".gnuplot"}, inline: []string{"-e"}},
		{programs: []string{"sas"}, extensions: []string{".sas"}, implied: true},
		{programs: []string{"gams"}, extensions: []string{".gms"}, implied: true},
		{programs: []string{"go"}, extensions: []string{".go"}},
		{programs: []string{"cc", "gcc", "g++", "clang", "gfortran"}, extensions: []string{".c", ".cc", ".cpp", ".f", ".f90"}},
		{programs: []string{"powershell", "pwsh", "cmd", "call"}, extensions: []string{".ps1", ".bat", ".cmd"}},
	}
	// launchers run another program that follows among their arguments.
	launchers = []string{
		"env", "exec", "command", "time", "timeout", "nice", "nohup", "stdbuf", "xargs", "xvfb-run", "srun", "mpirun", "mpiexec",
		"conda", "mamba", "micromamba", "pixi", "poetry", "pipenv", "docker", "podman", "singularity", "apptainer",
	}
	// otherCode is tracked when a command names it, but may hold data, and is never taken to be run.
	otherCode = []string{".sql", ".bib", ".sty", ".cls", ".bst", ".stan", ".sps", ".lua", ".h"}
)

func extension(file string) string { return strings.ToLower(path.Ext(file)) }

func (l *language) owns(file string) bool { return slices.Contains(l.extensions, extension(file)) }

func isCode(file string) bool {
	if extension(file) == "" {
		return false
	}
	return slices.Contains(otherCode, extension(file)) || slices.ContainsFunc(languages, func(l language) bool { return l.owns(file) })
}

// programName cuts "/opt/bin/Python3.11.exe" to "python".
func programName(word string) string {
	name := strings.TrimSuffix(strings.ToLower(path.Base(word)), ".exe")
	if name == "." {
		return name
	}
	return strings.TrimRight(name, "0123456789.-")
}

func languageOf(word string) *language {
	name := programName(word)
	for i := range languages {
		if slices.Contains(languages[i].programs, name) {
			return &languages[i]
		}
	}
	return nil
}
