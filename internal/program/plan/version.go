package plan

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"time"

	"tenure/internal/config"
	"tenure/internal/installed"
	"tenure/internal/study"
)

var (
	// interpreters are known to do nothing but answer when given --version.
	interpreters = regexp.MustCompile(`(?i)^(R|Rscript|(python|pypy)[\d.]*|julia|octave(-cli)?|perl|ruby|node|java)(\.exe)?$`)
	// utilities come with every Unix system, and give the same results on all.
	utilities = regexp.MustCompile(`^(sh|bash|dash|env|awk)$`)
)

// notInstalled is the version of an interpreter that cannot be started. The stages that need it say why.
const notInstalled = "not installed"

// versions spares a study's variants from asking again.
var versions sync.Map

// version identifies the installed software that runs the program. A program that is one of the project's files needs none.
func version(s *study.Study, t programTable) (text string, err error) {
	command := []string{t.Command[0], "--version"}
	switch {
	case t.Version.IsList():
		err = config.Decode(t.Version, &command)
	case t.Version != nil:
		err = config.Decode(t.Version, &text)
		return text, err
	case utilities.MatchString(filepath.Base(command[0])) || isProjectFile(s, command[0]):
		return "", nil
	case !interpreters.MatchString(filepath.Base(command[0])):
		command = command[:1]
	}
	if err != nil || len(command) == 0 {
		return "", err
	}
	find := func() (string, error) { return printed(s.Data.Dir, command) }
	if t.Version == nil && len(command) == 1 {
		find = func() (string, error) { return checksum(command[0]) }
	}
	known, _ := versions.LoadOrStore(fmt.Sprintf("%q %q", s.Data.Dir, command), sync.OnceValues(find))
	text, err = known.(func() (string, error))()
	switch {
	case err != nil && t.Version != nil:
		return "", t.Version.Errorf("the command failed: %w", err)
	case err != nil:
		return notInstalled, nil
	}
	return text, nil
}

func isProjectFile(s *study.Study, program string) bool {
	file := s.Data.Clean(program)
	return strings.ContainsAny(program, `/\`) && filepath.IsLocal(file) && installed.Enclosing(s.Data.Dir, file) == ""
}

// printed is what a command prints: whole if that is short, and otherwise its first line with a checksum of it all.
func printed(dir string, words []string) (string, error) {
	const longest = 120
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	command.Dir, command.WaitDelay = dir, time.Second
	output, err := command.CombinedOutput()
	text := strings.ToValidUTF8(strings.TrimSpace(string(output)), "")
	if err != nil {
		return "", fmt.Errorf("%w %s", err, text)
	}
	first, _, _ := strings.Cut(text, "\n")
	switch {
	case len(text) <= longest:
		return strings.Join(strings.Fields(text), " "), nil
	case words[len(words)-1] == "--version": // what follows that line is a licence
		return strings.TrimSpace(first), nil
	}
	return fmt.Sprintf("%.80s (%.6x)", strings.TrimSpace(first), sha256.Sum256(output)), nil
}

// checksum stands for the version of a program that may not be safe to ask.
func checksum(program string) (string, error) {
	found, err := exec.LookPath(program)
	if err != nil {
		return "", err
	}
	file, err := os.Open(found)
	if err != nil {
		return "", err
	}
	defer file.Close()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	return fmt.Sprintf("%s, SHA-256 %.6x", filepath.Base(program), sum.Sum(nil)), err
}
