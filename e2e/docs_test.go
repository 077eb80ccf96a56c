//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"tenure/internal/testenv"
)

// codeBlocks returns a document's fenced blocks in one language.
func codeBlocks(t *testing.T, document, language string) []string {
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), document))
	if err != nil {
		t.Fatal(err)
	}
	var blocks []string
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		blocks = append(blocks, match[1])
	}
	if len(blocks) == 0 {
		t.Fatalf("%s has no %s block", document, language)
	}
	return blocks
}

// A step is a command of a transcript, and lines that it must print, with … for any text.
type step struct {
	command string
	prints  []string
}

func transcript(t *testing.T, document string) []step {
	var steps []step
	for line := range strings.Lines(strings.Join(codeBlocks(t, document, "console"), "")) {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			steps = append(steps, step{command: command})
		} else if more, ok := strings.CutPrefix(line, "> "); ok {
			steps[len(steps)-1].command += more
		} else {
			steps[len(steps)-1].prints = append(steps[len(steps)-1].prints, strings.TrimSuffix(line, "\n"))
		}
	}
	return steps
}

// shell runs a script that must succeed, with the program under test on its PATH.
func shell(t *testing.T, dir, script string, environment ...string) string {
	t.Helper()
	var stderr strings.Builder
	command := exec.Command("sh", "-ec", script)
	command.Dir, command.Stderr = dir, &stderr
	command.Env = append(append(command.Environ(), "PATH="+filepath.Dir(tenure)+":"+os.Getenv("PATH")), environment...)
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%v in\n%s\n%s%s", err, script, out, &stderr)
	}
	return string(out)
}

// padding may be narrower in a document than on a terminal.
var padding = regexp.MustCompile(` +`)

func TestDocumentedCommandsPrintWhatIsShown(t *testing.T) {
	for _, document := range []string{"README.md", "docs/tutorial.md"} {
		t.Run(document, func(t *testing.T) {
			t.Parallel()
			const divider = "-- next command --"
			steps := transcript(t, document)
			var script strings.Builder
			for _, s := range steps {
				script.WriteString(s.command + "echo '" + divider + "'\n")
			}
			var environment []string
			if document == "README.md" { // which shows what a terminal does
				testenv.Program(t, "python3")
				testenv.Program(t, "pdflatex")
				environment = []string{"TENURE_WIDTH=80"}
			}
			outputs := strings.Split(shell(t, t.TempDir(), script.String(), environment...), divider+"\n")
			for i, s := range steps {
				for _, line := range s.prints {
					if !regexp.MustCompile("(?m)^" + strings.ReplaceAll(regexp.QuoteMeta(padding.ReplaceAllString(line, " ")), "…", ".*") + "$").MatchString(padding.ReplaceAllString(outputs[i], " ")) {
						t.Errorf("%sdid not print %q:\n%s", s.command, line, outputs[i])
					}
				}
			}
		})
	}
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	root := testenv.Root(t)
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	studies, _ := filepath.Glob(filepath.Join(root, "docs", "*", "*.md"))
	for _, page := range append(append(pages, studies...), filepath.Join(root, "README.md")) {
		text, _ := os.ReadFile(page)
		text = regexp.MustCompile("`[^`\n]+`").ReplaceAll(text, nil) // a link in code is an example
		for _, link := range regexp.MustCompile(`\]\(([^):#, ]+)[)#]`).FindAllStringSubmatch(string(text), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
