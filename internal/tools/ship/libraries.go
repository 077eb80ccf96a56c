package main

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

const librariesHeader = `# Written by "go run ./internal/tools/ship". Each line has a library package that
# the program imports, then the modules that it can reach. A stage's key holds the
# versions of those modules alone, or of all if its line is missing or out of date.
`

// A listed package is what go list says of one.
type listed struct {
	ImportPath    string
	Imports, Deps []string
	Module        *struct {
		Path, Version string
		Main          bool
	}
}

// libraryList covers every system that Tenure is built for, since imports differ between them.
func libraryList(root string) (string, error) {
	reached := map[string][]string{}
	for _, system := range []string{"linux", "darwin", "windows"} {
		packages, err := listPackages(root, system)
		if err != nil {
			return "", err
		}
		for _, library := range importedLibraries(packages) {
			for _, name := range append(packages[library].Deps, library) {
				if module := packages[name].Module; module != nil {
					reached[library] = append(reached[library], module.Path+"@"+module.Version)
				}
			}
		}
	}
	var text strings.Builder
	text.WriteString(librariesHeader)
	for _, library := range slices.Sorted(maps.Keys(reached)) {
		slices.Sort(reached[library])
		text.WriteString(library + " " + strings.Join(slices.Compact(reached[library]), " ") + "\n")
	}
	return text.String(), nil
}

func listPackages(root, system string) (map[string]listed, error) {
	out, err := output(root, []string{"GOOS=" + system, "GOARCH=amd64", "CGO_ENABLED=0"}, "go", "list", "-deps", "-json=ImportPath,Imports,Deps,Module", ".")
	if err != nil {
		return nil, err
	}
	packages := map[string]listed{}
	for decoder := json.NewDecoder(strings.NewReader(out)); decoder.More(); {
		var p listed
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		packages[p.ImportPath] = p
	}
	return packages, nil
}

// importedLibraries lists the packages of other modules that this module's packages import.
func importedLibraries(packages map[string]listed) (libraries []string) {
	for _, p := range packages {
		if p.Module == nil || !p.Module.Main {
			continue
		}
		for _, name := range p.Imports {
			if module := packages[name].Module; module != nil && !module.Main {
				libraries = append(libraries, name)
			}
		}
	}
	return libraries
}
