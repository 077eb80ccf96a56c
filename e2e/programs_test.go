//go:build unix

package e2e

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"tenure/internal/testenv"
)

// The manual's stages for R, Python and LaTeX, with the real programs.
func TestDocumentedStagesRunAndReproduce(t *testing.T) {
	for _, program := range []string{"Rscript", "python3", "pdflatex"} {
		testenv.Program(t, program)
	}
	if exec.Command("Rscript", "-e", "library(here)").Run() != nil {
		t.Skip("skipped: R's package here is not installed")
	}
	t.Parallel()
	p := newProject(t, "data.code.status = 'public'\ndata.data.status = 'public'\n"+strings.Join(codeBlocks(t, "docs/own-stages.md", "toml")[1:], "\n"))
	for file, text := range map[string]string{
		"study.Rproj":    "Version: 1.0\n",
		".Rprofile":      "options(rounding = 1)\n",
		"data/rents.csv": "rent\n100\n200\n201\n",
		"data/other.csv": "rent\n1\n",
		"code/means.R":   `setwd("code"); rents <- read.csv(here::here("data/rents.csv")); cat(round(mean(rents$rent) + 0.25, getOption("rounding")), file = here::here("results/means.csv"))`,
		"code/layout.py": "def row(text):\n    return 'Mean rent: ' + text\n",
		"code/tables.py": "import layout\nopen('tables/means.tex', 'w').write(layout.row(open('results/means.csv').read()))\n",
		"paper.tex":      `\documentclass{article}\begin{document}\input{tables/means}\end{document}`,
	} {
		p.write(file, text)
	}
	p.run()
	if got := p.read("tables/means.tex"); got != "Mean rent: 167.2" || !strings.HasPrefix(p.read("paper.pdf"), "%PDF") {
		t.Errorf("the table holds %q, and the paper starts %.4q", got, p.read("paper.pdf"))
	}
	shell(t, p.path("code"), "env -u PYTHONDONTWRITEBYTECODE python3 -c 'import layout'; test -d __pycache__")
	if ran := p.run().Ran; len(ran) > 0 {
		t.Errorf("bytecode reran %v", ran)
	}

	replica := project{T: t, program: tenure, dir: t.TempDir()}
	if out := p.do("export", replica.dir); strings.Contains(out, "Left out") || !strings.Contains(replica.read("README.md"), "- pdflatex: pdfTeX") {
		t.Errorf("export printed %s and its README is\n%s", out, replica.read("README.md"))
	}
	if ran := replica.run().Ran; !slices.Equal(ran, []string{"means", "tables", "paper"}) {
		t.Errorf("the replica ran %v", ran)
	}
	replica.do("verify", "--package")

	p.write("paper.tex", `\documentclass{article}\begin{document}\oops\end{document}`)
	p.expect(p.start("run"), 1, ".tenure/logs/paper/paper.log")
	p.write("code/means.R", `file.copy(here::here("data/other.csv"), "results/means.csv") || stop("undeclared")`)
	p.expect(p.start("run", "means"), 1, "undeclared")
	// Python takes a closed pipe for an error, and it is none of the stage's.
	p.run("head", "--set", `stages.head={ command = "python3 -c 'while True: print(1)' | head -n 1 > one", outputs = "one" }`)
}
