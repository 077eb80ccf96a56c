package pipeline

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"tenure/internal/shell"
)

// Stata in batch mode exits with 0 after an error, and tells of it only at the end of its log.
// A later call may overwrite that log, so each call goes through stataCheck, which reads it at once.
const stataCheck = `"$@" || exit
shift
for word do
	case $word in -*|/[a-z]|do|run) continue ;; esac
	log=${word##*/}
	log=${log%.do}.log
	code=$(tail -n 3 "$log" 2>/dev/null | tr -d '\r' | sed '/^ *$/d' | sed -n '$s/^\(r([0-9]*)\);$/\1/p')
	[ "$code" ] || exit 0
	echo "$code $word" >>"$0.errors"
	exit 1
done
`

var (
	stataPrograms   = []string{"stata", "stata-se", "stata-mp", "stata-be", "xstata", "xstata-se", "xstata-mp", "StataSE", "StataMP", "StataBE"}
	stataReturnCode = regexp.MustCompile(`(?:^|\n)(r\(\d+\));$`)
)

// watchStata puts the check before Stata on the PATH, where the command's scripts meet it too.
func (b *Sandbox) watchStata(command *exec.Cmd) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	defer holdForks()()
	check, folder := filepath.Join(b.dir, "stata"), filepath.Join(b.dir, "bin")
	err := cmp.Or(os.WriteFile(check, []byte(stataCheck), 0o666), os.Mkdir(folder, 0o777))
	searched := filepath.SplitList(variable(command, "PATH"))
	for _, name := range stataPrograms {
		for _, dir := range searched {
			if program, absent := exec.LookPath(filepath.Join(dir, name)); absent == nil && filepath.IsAbs(dir) {
				script := fmt.Sprintf("#!/bin/sh\nexec sh %s %s \"$@\"\n", shell.Quote(check), shell.Quote(program))
				err = cmp.Or(err, os.WriteFile(filepath.Join(folder, name), []byte(script), 0o777))
				break
			}
		}
	}
	prependPath(command, "PATH", folder)
	return err
}

// stataError also reads every log that the command wrote, for calls that did not go through the check.
func (b *Sandbox) stataError() error {
	noted, _ := os.ReadFile(filepath.Join(b.dir, "stata.errors"))
	first, _, _ := strings.Cut(string(noted), "\n")
	if code, doFile, found := strings.Cut(first, " "); found {
		return fmt.Errorf("the do-file %s stopped with Stata's error %s", doFile, code)
	}
	for _, log := range b.logs() {
		if match := stataReturnCode.FindStringSubmatch(tail(resolve(b.Dir(), log))); match != nil {
			return fmt.Errorf("the do-file that wrote %s stopped with Stata's error %s", log, match[1])
		}
	}
	return nil
}
