package export

import (
	"bytes"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/internal/study"
)

const (
	// embedListName is the source file that names every file that the program embeds.
	embedListName = "embedded.go"
	manualName    = "TENURE.md" // the program's README, which gives way to the package's
)

// A layout says how a project's files and the program's source share a package.
type layout struct {
	// Project is the folder of the project's files: ".", unless they would clash with the source.
	Project string
	// NoCgo is set if Go would otherwise take a script, such as MATLAB's model.m, for part of the program.
	NoCgo bool
}

func chooseLayout(files []provenance.File, source fs.FS) layout {
	// Names are compared in lower case, as some file systems do.
	taken, folders := map[string]bool{}, map[string]bool{}
	for _, name := range []string{checksumName, readmeName, manualName, provenance.CrateName, "tenure", "tenure.exe", "go.work", "vendor", "internal", "pipeline", "stages"} {
		taken[strings.ToLower(name)] = true
	}
	fs.WalkDir(source, ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			folders[strings.ToLower(file)] = true
		} else if isSource(file) && !strings.HasPrefix(file, "data/") {
			taken[strings.ToLower(file)] = true
		}
		return nil
	})
	chosen := layout{Project: "."}
	for _, f := range files {
		name := strings.ToLower(f.Path)
		atRoot := func(extensions ...string) bool {
			return path.Dir(name) == "." && slices.Contains(extensions, path.Ext(name))
		}
		clashes := folders[name] || path.Base(name) == "go.mod" || atRoot(".go", ".s", ".sx", ".syso", ".f", ".for", ".f90", ".h", ".hh", ".hpp", ".hxx")
		for above := name; above != "."; above = path.Dir(above) {
			clashes = clashes || taken[above]
		}
		if clashes {
			return layout{Project: "project"}
		}
		chosen.NoCgo = chosen.NoCgo || atRoot(".m", ".c", ".cc", ".cpp", ".cxx", ".swig", ".swigcxx")
	}
	return chosen
}

// isSource picks from the embedded tree what builds and documents the program.
// Its data are left to the screening, since a user may have changed them.
func isSource(file string) bool {
	top, _, _ := strings.Cut(file, "/")
	switch {
	case file == configName: // the project has its own
		return false
	case top == "data":
		return file == "data/published/exhibits.csv"
	}
	return !strings.HasSuffix(file, "_test.go") && !strings.Contains("/"+file, "/testdata/")
}

func (p *Project) writeSource(w *writer, withheld []*File) error {
	var embedList []byte
	err := fs.WalkDir(p.Source, ".", func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !isSource(file) || w.sums[file] != "" {
			return err
		}
		content, err := fs.ReadFile(p.Source, file)
		if err != nil {
			return err
		}
		switch hash := hashOf(content); {
		case strings.HasPrefix(file, "data/") && slices.ContainsFunc(withheld, func(f *File) bool { return f.Path == file || f.Hash == hash }):
			return nil
		case file == embedListName:
			embedList = content
			return nil
		case file == readmeName:
			file = manualName
		}
		return w.write(file, content)
	})
	if err != nil || embedList == nil {
		return err
	}
	return w.write(embedListName, trimEmbedList(embedList, slices.AppendSeq([]string{readmeName}, maps.Keys(w.sums))))
}

// trimEmbedList drops the lines for files that the package lacks, which would
// stop its build; and for stand-ins, over which a replicator may save real data.
func trimEmbedList(list []byte, files []string) (trimmed []byte) {
	for line := range bytes.Lines(list) {
		pattern, embeds := strings.CutPrefix(strings.TrimSpace(string(line)), "//go:embed ")
		present := slices.ContainsFunc(files, func(file string) bool {
			matched, _ := path.Match(pattern, file)
			return matched
		})
		if !embeds || present && !study.IsStandInPath(pattern) {
			trimmed = append(trimmed, line...)
		}
	}
	return trimmed
}
