package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// Any scaling is an error here, since it would take the type below 8 points.
const tablesPreamble = `\documentclass[a4paper]{article}\usepackage{booktabs,graphicx}
\renewcommand\resizebox[3]{\errmessage{Too wide for the page: table \thetable, \the\wd0}}
\begin{document}
`

var misfit = regexp.MustCompile(`(?m)^(!|Overfull|LaTeX Warning: (Float too large|.*undefined|.*multiply)).*$`)

// CompileTables sets pieces of LaTeX on A4 pages with pdfLaTeX, and returns the
// document's text. The test fails on an error, or on anything that does not fit.
func CompileTables(t *testing.T, sources ...string) string {
	t.Helper()
	latex, reader := Program(t, "pdflatex"), Program(t, "pdftotext")
	dir := t.TempDir()
	document := tablesPreamble + strings.Join(sources, "\n\\clearpage\n") + "\n\\end{document}\n"
	if err := os.WriteFile(filepath.Join(dir, "tables.tex"), []byte(document), 0o666); err != nil {
		t.Fatal(err)
	}
	var log []byte
	var err error
	for range 2 { // the second pass resolves references
		compile := exec.Command(latex, "-interaction=nonstopmode", "-no-shell-escape", "tables.tex")
		compile.Dir = dir
		log, err = compile.Output()
	}
	if faults := misfit.FindAll(log, 20); err != nil || faults != nil {
		t.Fatalf("pdflatex: %v\n%q", err, faults)
	}
	text, err := exec.Command(reader, filepath.Join(dir, "tables.pdf"), "-").Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
