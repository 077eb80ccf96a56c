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
	// Project is the folder of the project's files: ".", unless they would clash with the source, or a command would read it.
	Project string
	// NoCgo is set if Go would otherwise take a script, such as MATLAB's model.m, for part of the program.
	NoCgo bool
}

func chooseLayout(files []provenance.File, source fs.FS, takesIn func(string) bool) layout {
	// Names are compared in lower case, as some file systems do.
	taken, folders := map[string]bool{}, map[string]bool{}
	wouldBeRead := false
	take := func(file string) {
		taken[strings.ToLower(file)] = true
		wouldBeRead = wouldBeRead || takesIn(file)
	}
	taken[attributesName] = true // no command takes it in
	for _, name := range []string{
		checksumName, readmeName, manualName, resultsName, copiesName, provenance.CrateName,
		"tenure", "tenure.exe", "go.work", "vendor", "internal", "pipeline", "stages",
	} {
		take(name)
	}
	fs.WalkDir(source, ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			folders[strings.ToLower(file)] = true
		} else if isSource(file) {
			take(file)
		}
		return nil
	})
	if wouldBeRead {
		return layout{Project: "project"}
	}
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
// Its default project is left out, since the package has the authors'.
func isSource(file string) bool {
	top, _, _ := strings.Cut(file, "/")
	if file == configName || file == attributesName || top == "data" {
		return false
	}
	return !strings.HasSuffix(file, "_test.go") && !strings.Contains("/"+file, "/testdata/")
}

func (p *Project) writeSource(w *writer) error {
	var embedList []byte
	err := fs.WalkDir(p.Source, ".", func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !isSource(file) {
			return err
		}
		content, err := fs.ReadFile(p.Source, file)
		if err != nil {
			return err
		}
		switch file {
		case embedListName:
			embedList = content
			return nil
		case readmeName:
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
