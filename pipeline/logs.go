package pipeline

import (
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	logsFolder = "logs"
	printedLog = "printed.txt"
)

// logExtensions are those of the files in which batch programs report their errors.
var logExtensions = []string{".log", ".smcl", ".rout", ".blg", ".lst", ".err", ".out"}

// keptLogs is where a failed command's logs go: in the project, since the cache may be shared.
func (b *sandbox) keptLogs() string {
	name := strings.ReplaceAll(url.PathEscape(b.task.job.Stage), ":", "%3A")
	return filepath.Join(b.task.job.Project, stateFolder, logsFolder, name)
}

// logs lists the log files that the command wrote.
func (b *sandbox) logs() (files []string) {
	fs.WalkDir(os.DirFS(b.work()), ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() && slices.Contains(logExtensions, strings.ToLower(path.Ext(file))) && !b.task.Has(file, "") {
			files = append(files, file)
		}
		return nil
	})
	return files
}

// keepLogs saves what a failed command printed and logged, and returns the end of its error message.
func (b *sandbox) keepLogs() string {
	os.RemoveAll(b.keptLogs())
	var message strings.Builder
	var kept []string
	keep := func(from, name string) {
		if to := resolve(b.keptLogs(), name); copyWhole(from, to) == nil {
			shown, _ := filepath.Rel(b.task.job.Project, to)
			kept = append(kept, shown)
		}
	}
	printed := tail(b.printed())
	if printed != "" {
		message.WriteString(". It printed:" + indent(printed))
		keep(b.printed(), printedLog)
	}
	for i, log := range b.logs() {
		if text := tail(resolve(b.work(), log)); i == 0 && printed == "" && text != "" {
			message.WriteString(". " + log + " ends:" + indent(text))
		}
		keep(resolve(b.work(), log), log)
	}
	if len(kept) > 0 {
		message.WriteString("\n  Its logs are kept in the project as " + strings.Join(kept, ", "))
	}
	return message.String()
}

var stataReturnCode = regexp.MustCompile(`(?:^|\n)(r\(\d+\));$`)

// stataError reads the logs, because Stata in batch mode exits with 0 after an error.
func (b *sandbox) stataError() error {
	for _, log := range b.logs() {
		if match := stataReturnCode.FindStringSubmatch(tail(resolve(b.work(), log))); match != nil {
			return fmt.Errorf("the do-file stopped with Stata's error %s", match[1])
		}
	}
	return nil
}

// tail is the end of a text file, or "" if it cannot be read.
func tail(path string) string {
	const length = 4000
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	file.Seek(-length, io.SeekEnd) // fails, and stays at the start, in a shorter file
	text, _ := io.ReadAll(io.LimitReader(file, length))
	return strings.TrimSpace(strings.ToValidUTF8(string(text), "?"))
}

func indent(text string) string { return strings.ReplaceAll("\n"+text, "\n", "\n    ") }
