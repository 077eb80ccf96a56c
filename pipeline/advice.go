package pipeline

import (
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	// pathPatterns find what may be paths in a program's messages.
	pathPatterns = []*regexp.Regexp{
		regexp.MustCompile("([^\\s\"'`‘’(),;:<>=]+)"),
		regexp.MustCompile("[\"'`‘]([^\"'`‘’\\n]+)"),
		regexp.MustCompile(`(?m): ([^:\n]+): `),
	}
	missingModule = regexp.MustCompile(`No module named '([\w.]+)'`)
)

// advice tells what to declare, from the paths in a failure's messages. It only words an error, so a guess does no harm.
func (b *Sandbox) advice(messages string) (advice []string) {
	const most = 5
	b.mu.Lock()
	policy := b.policy
	b.mu.Unlock()
	undeclared, hidden := map[string]bool{}, map[string]bool{}
	folders := b.folders()
	for word, isModule := range namedPaths(messages) {
		if inside, err := filepath.Rel(b.Dir(), word); err == nil && filepath.IsLocal(inside) {
			word = filepath.ToSlash(inside)
		}
		if _, err := os.Stat(word); filepath.IsAbs(word) && err == nil && policy.Hides(word) {
			hidden[word] = true
		}
		for _, folder := range folders {
			if file := path.Join(folder, word); !filepath.IsAbs(word) && b.lacks(file, isModule || strings.Contains(word, "/")) {
				undeclared[file] = true
			}
		}
	}
	list := func(files map[string]bool) string {
		return strings.Join(slices.Sorted(maps.Keys(files))[:min(most, len(files))], ", ")
	}
	if len(undeclared) > 0 {
		advice = append(advice, "Of the project's files it sees only its declared inputs. If it needs "+list(undeclared)+", declare that too")
	}
	switch {
	case len(hidden) > 0:
		advice = append(advice, "It is confined, and may not read "+list(hidden)+". If it needs that, declare it as an input by that whole path")
	case b.task.job.Confined && strings.Contains(strings.ToLower(messages), "permission denied"):
		advice = append(advice, "It is confined: of the project and of restricted places it may read only its declared inputs. "+
			"Declare what it needs, and keep temporary files in $TMPDIR")
	}
	return advice
}

// namedPaths gives each word that may be a path, and whether it is that of a Python module.
func namedPaths(messages string) map[string]bool {
	words := map[string]bool{}
	for _, pattern := range pathPatterns {
		for _, match := range pattern.FindAllStringSubmatch(messages, -1) {
			words[strings.TrimRight(match[1], ".")] = false
		}
	}
	for _, match := range missingModule.FindAllStringSubmatch(messages, -1) {
		module := strings.ReplaceAll(match[1], ".", "/")
		words[module], words[module+".py"] = true, true
	}
	return words
}

// folders lists a few from which a program may have looked: the first, and those of its inputs.
func (b *Sandbox) folders() []string {
	const most = 8
	folders := map[string]bool{".": true}
	for file := range b.copied {
		folders[path.Dir(file)] = true
	}
	byLength := func(a, b string) int { return len(a) - len(b) }
	return slices.SortedStableFunc(slices.Values(slices.Sorted(maps.Keys(folders))), byLength)[:min(most, len(folders))]
}

// lacks reports whether the project has something that the sandbox has not, other than the stage's outputs.
func (b *Sandbox) lacks(file string, mayBeFolder bool) bool {
	if !filepath.IsLocal(file) || liesIn(file, b.task.job.Promised) || within(file, stateFolder) {
		return false
	}
	info, err := os.Stat(resolve(b.task.job.Project, file))
	if err != nil || info.IsDir() && !mayBeFolder {
		return false
	}
	_, copied := b.copied[file]
	_, err = os.Lstat(resolve(b.Dir(), file))
	return err != nil && !copied
}
