package pipeline

import (
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Logs are kept in the project, since the cache may be shared.
const (
	// logsFolder holds those of failures, by stage, and resultLogsFolder those of results, by key.
	logsFolder       = "logs"
	resultLogsFolder = "result-logs"
	printedLog       = "printed.txt"
)

// logExtensions are those of the files in which batch programs report their errors.
var logExtensions = []string{".log", ".smcl", ".rout", ".blg", ".lst", ".err", ".out"}

func (j *job) failureLogs() string {
	name := strings.ReplaceAll(url.PathEscape(j.Stage), ":", "%3A")
	return filepath.Join(j.Project, stateFolder, logsFolder, name)
}

// Logs gives the folder, from the project's, that holds what a command printed and logged as it made a result; or "".
func (e *Engine) Logs(key Key) string {
	if _, err := os.Stat(e.state.path(resultLogsFolder, string(key))); err != nil || key == "" {
		return ""
	}
	return path.Join(stateFolder, resultLogsFolder, string(key))
}

// logs lists the log files that the programs wrote, the latest first. An input counts if they have written over it.
func (b *Sandbox) logs() (files []string) {
	written := map[string]fs.FileInfo{}
	fs.WalkDir(os.DirFS(b.Dir()), ".", func(file string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || !slices.Contains(logExtensions, strings.ToLower(path.Ext(file))) {
			return nil
		}
		if info, err := entry.Info(); err == nil && !b.isAsCopied(file, info) {
			files, written[file] = append(files, file), info
		}
		return nil
	})
	slices.SortStableFunc(files, func(a, b string) int { return written[b].ModTime().Compare(written[a].ModTime()) })
	return files
}

// isAsCopied compares the content where the times differ, as they do on a disk with a coarser clock than the project's.
func (b *Sandbox) isAsCopied(file string, info fs.FileInfo) bool {
	modified, copied := b.copied[file]
	if !copied || info.ModTime().Equal(modified) {
		return copied
	}
	content, _ := b.task.content(file, "")
	return info.ModTime().Before(modified) && checkFile(resolve(b.Dir(), file), content.Hash) == nil
}

// keep copies what was printed, and some logs, to a folder. It lists the copies from the project's folder.
func (b *Sandbox) keep(folder string, logs []string) (kept []string) {
	os.RemoveAll(folder)
	keep := func(from, name string) {
		if to := resolve(folder, name); copyWhole(from, to) == nil {
			shown, _ := filepath.Rel(b.task.job.Project, to)
			kept = append(kept, shown)
		}
	}
	if tail(b.printed()) != "" {
		keep(b.printed(), printedLog)
	}
	for _, log := range logs {
		keep(resolve(b.Dir(), log), log)
	}
	return kept
}

func (b *Sandbox) keepResultLogs() {
	if j := b.task.job; !b.task.store.throwaway {
		isOutput := func(log string) bool { return liesIn(log, j.Promised) }
		b.keep(filepath.Join(j.Project, stateFolder, resultLogsFolder, string(j.key())), slices.DeleteFunc(b.logs(), isOutput))
	}
}

// Explain keeps the logs of a failure in the project, until the stage succeeds. It adds to the error
// the end of what the programs printed, and any file that they seem to lack.
func (b *Sandbox) Explain(failure error) error {
	b.task.mu.Lock() // sandboxes of one stage share the folder
	defer b.task.mu.Unlock()
	var message strings.Builder
	logs, printed, logged := b.logs(), tail(b.printed()), ""
	if len(logs) > 0 {
		logged = tail(resolve(b.Dir(), logs[0]))
	}
	if printed != "" {
		message.WriteString(". It printed:" + indent(printed))
	} else if logged != "" {
		message.WriteString(". " + logs[0] + " ends:" + indent(logged))
	}
	if kept := b.keep(b.task.job.failureLogs(), logs); len(kept) > 0 {
		message.WriteString("\n  Its logs are kept in the project as " + strings.Join(kept, ", "))
	}
	for _, advice := range b.advice(failure.Error() + "\n" + printed + "\n" + logged) {
		message.WriteString("\n  " + advice)
	}
	return fmt.Errorf("%w%s", failure, message.String())
}

// tail is the end of a text file, or "" if it cannot be read.
func tail(path string) string { return tailOf(path, 4000) }

func tailOf(path string, length int64) string {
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
