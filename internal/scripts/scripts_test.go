package scripts

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tenure/internal/study"
	"tenure/pipeline"
)

func TestScriptsAreFoundHoweverTheyAreSpelt(t *testing.T) {
	dir := t.TempDir()
	for file, content := range map[string]string{
		"a.sh": "", "my script.sh": "", "code/b.sh": "", "code/c.R": "", "code/d.R": "", "r/.Rprofile": "", "r/e.R": "", "bin/tool": "#!/bin/sh\n", "bin/solver": "\x7fELF\x00",
		"clean": "print(1)", "pkg/__init__.py": "", "pkg/main.py": "", "analysis.do": "", "paper.tex": "", "model.m": "", "Makefile": "",
		"dump.sql": "", "survey": "1,2", "survey.csv": "", "rows.tex": "", "dput.R": "",
	} {
		os.MkdirAll(filepath.Dir(filepath.Join(dir, file)), 0o777)
		os.WriteFile(filepath.Join(dir, file), []byte(content), 0o666)
	}
	data := &study.Catalogue{Dir: dir}
	data.Promise("built", "made.sh", "generated/")
	// A file that is run has a *, and one that is read in place an @.
	for line, want := range map[string]string{
		"sh ./code/../a.sh":                          "a.sh*",
		`sh "my script.sh"; sh my\ script.sh`:        "my script.sh*",
		"cd code && bash -e b.sh":                    "code/b.sh*",
		"(cd code; . ./b.sh); sh a.sh":               "a.sh* code/b.sh*",
		"cd code; cd -; sh < a.sh":                   "a.sh*",
		`cd code; sh "$PWD/b.sh"; sh $(pwd)/../a.sh`: "a.sh* code/b.sh*",
		"sh DIR/a.sh":                                "a.sh*@",
		"cat DIR/survey.csv":                         "survey.csv@",
		`s=a; sh "$s.sh"; sh $SCRIPT`:                "a.sh* code/b.sh*",
		"for f in code/*.R; do Rscript $f; done":     "code/c.R* code/d.R*",
		"bash -c 'cd code; sh b.sh'":                 "code/b.sh*",
		"x=$(sh a.sh) | cat":                         "a.sh*",
		"./bin/tool survey":                          "bin/tool*",
		"PATH=DIR/bin:$PATH tool":                    "bin/tool*@",
		"export PATH=$PWD/bin:$PATH; tool":           "bin/tool*",
		"bin/solver":                                 "bin/solver",
		"env A=1 timeout 5 python3.11 -u clean":      "clean*",
		"python -m pkg.main survey":                  "pkg/__init__.py* pkg/main.py*",
		"R --no-save --file=code/c.R":                "code/c.R*",
		`Rscript -e 'source("code/c.R")' dput.R`:     "code/c.R* dput.R",
		"R --no-save <<E\nsource('code/c.R')\nE":     "code/c.R*",
		"cd r; R CMD BATCH e.R":                      "r/.Rprofile* r/e.R*",
		"stata-mp -b do analysis":                    "analysis.do*",
		"pdflatex -interaction=nonstopmode paper":    "paper.tex*",
		`pdflatex '\def\x{1}\input{paper}'`:          "paper.tex*",
		`matlab -batch "model; exit"`:                "model.m*",
		"make all":                                   "Makefile*",
		"./built; sh made.sh; sh generated/x.sh":     "built generated/x.sh* made.sh*",

		"Rscript code/c.R dput.R":               "code/c.R* dput.R",
		"sqlite3 < dump.sql; cat rows.tex":      "dump.sql rows.tex",
		"python - survey; grep sh survey":       "",
		"awk '{print}' survey; sed p survey":    "",
		"time cat ./survey survey.csv":          "",
		"echo > paper.tex; rm *.tex; sh own.sh": "",
	} {
		command := pipeline.Command{Shell: strings.ReplaceAll(line, "DIR", dir), Environment: map[string]string{"SCRIPT": "code/b.sh"}, Outputs: []string{"own.sh"}}
		flags := map[string]string{}
		for _, file := range find(command, data).found {
			run := file.Run || strings.Contains(flags[file.Path], "*")
			flags[file.Path] = map[bool]string{true: "*"}[run] + map[bool]string{true: "@"}[file.Absolute]
		}
		var got []string
		for file, flag := range flags {
			got = append(got, file+flag)
		}
		if slices.Sort(got); strings.Join(got, " ") != want {
			t.Errorf("%s\n names %q, want %q", line, got, want)
		}
	}
}
