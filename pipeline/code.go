package pipeline

import (
	"bytes"
	"fmt"
	"go/parser"
	"go/scanner"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// A Source is the code of a module that the program was built from, usually
// embedded. A kind whose code is in no Source and in no versioned module is
// fingerprinted by the whole executable, so that any rebuild reruns it.
type Source struct {
	Module string // the module's path, as in go.mod
	Files  fs.FS  // rooted at the module
}

// A codebase fingerprints kinds, each package at most once.
type codebase struct {
	sources  []Source
	build    buildFacts
	mu       sync.Mutex
	packages map[string]packageCode
	kinds    map[*kind][]Setting
	reach    map[string][]string // the modules behind each library package
}

type packageCode struct {
	hash    Hash // empty where the Go and module versions cover the package
	imports []string
}

func newCodebase(sources []Source) *codebase {
	return &codebase{sources: sources, build: build(), packages: map[string]packageCode{}, kinds: map[*kind][]Setting{}}
}

// fingerprint lists a hash for each package that the kind can reach, and the versions of Go and of those libraries.
func (c *codebase) fingerprint(k *kind) ([]Setting, error) {
	if k.name == commandKindName { // its code is its own line and scripts, whichever Tenure runs them
		return []Setting{}, nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if known, ok := c.kinds[k]; ok {
		return known, nil
	}
	reached := map[string]Hash{}
	for queue := slices.Clone(k.packages); len(queue) > 0; queue = queue[1:] {
		if _, seen := reached[queue[0]]; !seen {
			code, err := c.load(queue[0])
			if err != nil {
				return nil, fmt.Errorf("fingerprinting package %s: %w", queue[0], err)
			}
			reached[queue[0]], queue = code.hash, append(queue, code.imports...)
		}
	}
	var libraries []string
	var packages []Setting
	for _, name := range slices.Sorted(maps.Keys(reached)) {
		if reached[name] != "" {
			packages = append(packages, Setting{name, string(reached[name])})
		} else if c.build.isLibrary(name) {
			libraries = append(libraries, name)
		}
	}
	versions, err := c.moduleVersions(libraries)
	if err != nil {
		return nil, err
	}
	// The processor is here because compilers for some fuse multiply and add, which changes results.
	settings := append([]Setting{{"go", runtime.Version() + " " + runtime.GOARCH + c.build.level}, {"modules", string(versions)}}, packages...)
	c.kinds[k] = settings
	return settings, nil
}

func (c *codebase) load(importPath string) (code packageCode, err error) {
	if importPath == "main" {
		importPath = c.build.mainPackage
	}
	code, ok := c.packages[importPath]
	if ok {
		return code, nil
	}
	if files, dir, ok := c.locate(importPath); ok {
		code, err = hashPackage(files, dir)
	} else if c.build.isUnversioned(importPath) {
		code.hash, err = executableHash()
	}
	if err == nil {
		c.packages[importPath] = code
	}
	return code, err
}

func (c *codebase) locate(importPath string) (files fs.FS, dir string, ok bool) {
	for _, source := range c.sources {
		if within(importPath, source.Module) {
			dir = path.Clean("./" + strings.TrimPrefix(importPath, source.Module))
			if found, _ := fs.Glob(source.Files, path.Join(dir, "*.go")); len(found) > 0 {
				return source.Files, dir, true
			}
		}
	}
	return nil, "", false
}

func within(importPath, module string) bool {
	return importPath == module || strings.HasPrefix(importPath, module+"/")
}

// hashPackage hashes a package's tokens, assembly and embedded files: not its comments, layout or tests.
func hashPackage(files fs.FS, dir string) (packageCode, error) {
	entries, err := fs.ReadDir(files, dir)
	if err != nil {
		return packageCode{}, err
	}
	var code packageCode
	var text bytes.Buffer
	for _, entry := range entries {
		name := entry.Name()
		if ext := path.Ext(name); entry.IsDir() || ext != ".go" && ext != ".s" || strings.HasSuffix(name, "_test.go") {
			continue
		}
		source, err := fs.ReadFile(files, path.Join(dir, name))
		if err != nil {
			return code, err
		}
		fmt.Fprintf(&text, "\nfile %s\n", name)
		for _, pattern := range writeTokens(&text, source) {
			if err := writeEmbedded(&text, files, path.Join(dir, pattern)); err != nil {
				return code, err
			}
		}
		if path.Ext(name) == ".go" {
			header, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
			if err != nil {
				return code, err
			}
			for _, spec := range header.Imports {
				imported, _ := strconv.Unquote(spec.Path.Value)
				code.imports = append(code.imports, imported)
			}
		}
	}
	code.hash = hashBytes(text.Bytes())
	return code, nil
}

// writeTokens keeps compiler directives, the only comments that change a
// program, and returns the patterns of those that embed files. Assembly scans
// well enough as Go: what is not a Go token is written as it stands.
func writeTokens(text *bytes.Buffer, source []byte) (embedded []string) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, scanner.ScanComments)
	for {
		_, kind, literal := s.Scan()
		switch {
		case kind == token.EOF:
			return embedded
		case kind == token.SEMICOLON:
			literal = ""
		case kind == token.COMMENT && !strings.HasPrefix(literal, "//go:"):
			continue
		case kind == token.COMMENT && strings.HasPrefix(literal, "//go:embed "):
			for _, pattern := range strings.Fields(literal)[1:] {
				embedded = append(embedded, strings.TrimPrefix(strings.Trim(pattern, "\"`"), "all:"))
			}
		}
		text.WriteByte(byte(kind))
		text.WriteString(literal)
		text.WriteByte(0)
	}
}

func writeEmbedded(text *bytes.Buffer, files fs.FS, pattern string) error {
	matches, err := fs.Glob(files, pattern)
	if len(matches) == 0 { // the Source lacks the file, so only the executable can tell of an edit to it
		hash, err := executableHash()
		text.WriteString(string(hash))
		return err
	}
	for i := 0; i < len(matches) && err == nil; i++ {
		err = fs.WalkDir(files, matches[i], func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			content, err := fs.ReadFile(files, name)
			fmt.Fprintf(text, "\nembed %s %s\n", name, hashBytes(content))
			return err
		})
	}
	return err
}

var executableHash = sync.OnceValues(func() (Hash, error) {
	executable, err := os.Executable()
	if err != nil {
		return "", err
	}
	return hashFile(executable)
})
