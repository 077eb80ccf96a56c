package shell

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// NotesVariable must name, in a script's environment, the folder in which it keeps notes of its steps.
const NotesVariable = "TENURE_NOTES"

// A Script is a command line that [Strict] has rewritten.
type Script struct {
	Text string

	steps []step
	// judgesJobs is set if the line tests the status of a wait, and so has its own answer to a job that fails.
	judgesJobs bool
	// mustEnd is the number of steps of a batch file that has no exit of its own.
	mustEnd int
}

type step struct {
	line uint
	text string
}

// describe words the step with a given number. It returns "" for any other text.
func (s *Script) describe(number string) string {
	const longest = 100
	i, err := strconv.Atoi(number)
	if err != nil || i < 0 || i >= len(s.steps) {
		return ""
	}
	text := []rune(strings.Join(strings.Fields(strings.ReplaceAll(s.steps[i].text, "\\\n", " ")), " "))
	if len(text) > longest {
		text = append(text[:longest], '…')
	}
	return fmt.Sprintf("line %d, `%s`", s.steps[i].line, string(text))
}

// LastStep names the step at which the script stopped, or is "".
func (s *Script) LastStep(notes string) string { return s.describe(lastNote(notes)) }

func lastNote(notes string) string {
	started, _ := os.ReadFile(filepath.Join(notes, "steps"))
	text := strings.TrimSpace(string(started))
	return text[strings.LastIndex(text, "\n")+1:]
}

// Fault reports the first failure that the script's exit status may not show.
func (s *Script) Fault(notes string) error {
	faults, _ := os.ReadFile(filepath.Join(notes, "faults"))
	for line := range strings.Lines(string(faults)) {
		switch fields := strings.Fields(line); {
		case len(fields) != 3:
		case fields[0] == "job" && !s.judgesJobs:
			return fmt.Errorf("the background job on %s, failed (exit status %s)", s.describe(fields[1]), fields[2])
		case fields[0] == "tee":
			return fmt.Errorf("on %s failed or was cut off, so its file may be incomplete", s.describe(fields[1]))
		}
	}
	return nil
}

// Unfinished reports a batch file that succeeded without running all its lines, as cmd does once it has passed to another.
func (s *Script) Unfinished(notes string) error {
	if last, err := strconv.Atoi(lastNote(notes)); err == nil && last < s.mustEnd-1 {
		return fmt.Errorf("the command ended at %s: put `call` before a batch file", s.LastStep(notes))
	}
	return nil
}
