package pipeline

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
)

// librariesFile, at the root of a [Source], has a line for each library package
// that the module imports: the package, then every module@version that it can
// reach. A program cannot work this out, since it lacks the libraries' source.
const librariesFile = "libraries.txt"

// buildFacts is what the linker recorded about the program.
type buildFacts struct {
	mainPackage, mainModule string
	level                   string            // the instruction set, such as " v3"
	modules                 map[string]string // the version of every other module; "" if built from a folder
}

var build = sync.OnceValue(func() buildFacts {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return buildFacts{}
	}
	facts := buildFacts{mainPackage: info.Path, mainModule: info.Main.Path, modules: map[string]string{}}
	for _, module := range info.Deps {
		version := module.Version
		if module.Replace != nil {
			version = module.Replace.Path + "@" + module.Replace.Version
		}
		if version == "(devel)" || strings.HasSuffix(version, "@") || strings.HasSuffix(version, "@(devel)") {
			version = ""
		}
		facts.modules[module.Path] = version
	}
	for _, setting := range info.Settings {
		if setting.Key == "GO"+strings.ToUpper(runtime.GOARCH) {
			facts.level = " " + setting.Value
		}
	}
	return facts
})

func (b buildFacts) isUnversioned(importPath string) bool {
	for module, version := range b.modules {
		if version == "" && within(importPath, module) {
			return true
		}
	}
	return importPath == b.mainPackage || within(importPath, b.mainModule)
}

func (b buildFacts) isLibrary(importPath string) bool {
	for module := range b.modules {
		if within(importPath, module) {
			return true
		}
	}
	return false
}

// readLibraries keeps the lines that were written for the versions in this program.
// Another version may import other modules, so its line says nothing.
func readLibraries(sources []Source, linked map[string]string) map[string][]string {
	reach := map[string][]string{}
	for _, source := range sources {
		text, _ := fs.ReadFile(source.Files, librariesFile)
		for line := range strings.Lines(string(text)) {
			fields := strings.Fields(line)
			if len(fields) < 2 || fields[0] == "#" {
				continue
			}
			modules, current := []string{}, true
			for _, field := range fields[1:] {
				module, listed, _ := strings.Cut(field, "@")
				if version, isLinked := linked[module]; isLinked { // others serve other systems
					modules, current = append(modules, module), current && version == listed
				}
			}
			if current && len(modules) > 0 {
				reach[fields[0]] = modules
			}
		}
	}
	return reach
}

// moduleVersions hashes the versions of the modules that some library packages
// can reach; of all modules, if that is not known for one of them.
func (c *codebase) moduleVersions(libraries []string) (Hash, error) {
	if c.reach == nil {
		c.reach = readLibraries(c.sources, c.build.modules)
	}
	var modules []string
	for _, library := range libraries {
		reached, known := c.reach[library]
		if !known {
			modules = slices.Collect(maps.Keys(c.build.modules))
			break
		}
		modules = append(modules, reached...)
	}
	slices.Sort(modules)
	var text bytes.Buffer
	for _, module := range slices.Compact(modules) {
		version := c.build.modules[module]
		if version == "" && !slices.ContainsFunc(c.sources, func(s Source) bool { return s.Module == module }) {
			hash, err := executableHash()
			if err != nil {
				return "", err
			}
			version = string(hash)
		}
		fmt.Fprintln(&text, module, version)
	}
	return hashBytes(text.Bytes()), nil
}
