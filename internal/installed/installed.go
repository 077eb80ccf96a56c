// Package installed tells installed software from a project's own files. An environment,
// such as .venv or renv/library, is used where it lies: it is not copied, hashed or exported.
package installed

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// IsEnvironment reports whether a folder holds installed packages.
func IsEnvironment(dir string) bool {
	for _, name := range []string{"/renv/library", "/packrat/lib", "/node_modules", "/.pixi"} {
		if strings.HasSuffix(filepath.ToSlash(dir), name) {
			return exists(dir)
		}
	}
	return exists(filepath.Join(dir, "pyvenv.cfg")) || exists(filepath.Join(dir, "conda-meta"))
}

func exists(file string) bool {
	_, err := os.Stat(file)
	return err == nil
}

// Enclosing gives the environment in which a file of the project lies, or "". Both are paths from the project's folder.
func Enclosing(project, file string) (environment string) {
	for file = path.Clean(file); file != "." && filepath.IsLocal(file); file = path.Dir(file) {
		if IsEnvironment(filepath.Join(project, file)) {
			environment = file
		}
	}
	return environment
}

// libraryVariables name folders of installed packages.
var libraryVariables = regexp.MustCompile(`^(R_LIBS(_USER|_SITE)?|RENV_PATHS_\w+|JULIA_DEPOT_PATH|PYTHONUSERBASE|VIRTUAL_ENV|CONDA_PREFIX)$`)

// Active lists the environments that some variables, each NAME=VALUE, put to use. The project's own folder is never one.
func Active(project string, variables []string) (environments []string) {
	for _, variable := range variables {
		name, value, _ := strings.Cut(variable, "=")
		if name != "PATH" && !libraryVariables.MatchString(name) {
			continue
		}
		for _, dir := range filepath.SplitList(value) {
			if name == "PATH" {
				dir = filepath.Dir(filepath.Clean(dir))
			}
			below, err := filepath.Rel(dir, project)
			holdsProject := err == nil && filepath.IsLocal(below)
			if filepath.IsAbs(dir) && !holdsProject && (name != "PATH" || IsEnvironment(dir)) {
				environments = append(environments, filepath.Clean(dir))
			}
		}
	}
	return environments
}

// An Editable is Python code of the project that `pip install -e` has made importable where it lies.
type Editable struct {
	// Code is the folder or the module, and Root the folder from which it is imported. Both are paths from the project's.
	Code, Root string
}

// Editables looks in the environments at the top of the project, and in those of every Python on the PATH.
func Editables(project string) (found []Editable) {
	home, _ := os.UserHomeDir()
	prefixes := []string{filepath.Join(home, ".local")}
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		prefixes = append(prefixes, filepath.Dir(filepath.Clean(dir)))
	}
	entries, _ := os.ReadDir(project)
	for _, entry := range entries {
		if dir := filepath.Join(project, entry.Name()); !entry.Type().IsRegular() && IsEnvironment(dir) {
			prefixes = append(prefixes, dir)
		}
	}
	slices.Sort(prefixes)
	for _, prefix := range slices.Compact(prefixes) {
		for _, site := range sitePackages(prefix) {
			found = append(found, editablesIn(project, site)...)
		}
	}
	return found
}

func sitePackages(prefix string) []string {
	sites := []string{filepath.Join(prefix, "Lib", "site-packages")}
	versions, _ := os.ReadDir(filepath.Join(prefix, "lib"))
	for _, version := range versions {
		if dir := filepath.Join(prefix, "lib", version.Name()); strings.HasPrefix(version.Name(), "python") {
			sites = append(sites, filepath.Join(dir, "site-packages"), filepath.Join(dir, "dist-packages"))
		}
	}
	return sites
}

// editablesIn reads the two forms of such an install: a .pth file of folders to import from, and a module that maps packages to folders.
func editablesIn(project, site string) (found []Editable) {
	entries, _ := os.ReadDir(site)
	for _, entry := range entries {
		isMap := strings.Contains(entry.Name(), "editable") && path.Ext(entry.Name()) == ".py"
		if !isMap && path.Ext(entry.Name()) != ".pth" {
			continue
		}
		text, _ := os.ReadFile(filepath.Join(site, entry.Name()))
		for word := range strings.FieldsFuncSeq(string(text), func(r rune) bool { return r == '\n' || r == '\r' || isMap && r == '\'' }) {
			code, inside := fromProject(project, word)
			if !inside || Enclosing(project, code) != "" {
				continue
			}
			editable := Editable{code, code}
			if isMap {
				editable.Root = path.Dir(code)
			}
			if !exists(word) {
				editable.Code += ".py"
			}
			if exists(filepath.Join(project, editable.Code)) && !slices.Contains(found, editable) {
				found = append(found, editable)
			}
		}
	}
	return found
}

func fromProject(project, file string) (string, bool) {
	real, _ := filepath.EvalSymlinks(project)
	for _, dir := range []string{project, real} {
		if inside, err := filepath.Rel(dir, file); err == nil && filepath.IsAbs(file) && filepath.IsLocal(inside) {
			return filepath.ToSlash(inside), true
		}
	}
	return "", false
}
