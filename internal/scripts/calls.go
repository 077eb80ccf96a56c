package scripts

import (
	"io"
	"maps"
	"os"
	"path"
	"runtime"
	"strings"

	"mvdan.cc/sh/v3/expand"
	"mvdan.cc/sh/v3/syntax"

	"tenure/internal/shell"
)

// A call is one program with its arguments, as the shell would expand them.
type call struct {
	dir   string // from the project's folder, or absolute
	words []string
	stdin string // a file
	text  string // of a here-document
	path  string // the value of PATH
	// assigned are the variables that the line has set so far.
	assigned map[string]string
}

// A reader follows a command line without running it: its changes of folder, its variables and its loops.
type reader struct {
	dirs      []string // the last is the current folder
	variables map[string]string
	exported  map[string]string // those that a program may see
	calls     []call
}

// readCalls gives the calls in a line. What is known only when it runs, such as a program's output, counts as empty.
func readCalls(line, dir string, variables map[string]string) []call {
	if runtime.GOOS == "windows" {
		line = strings.ReplaceAll(line, `\`, "/")
	}
	file, err := shell.Parse(line)
	if err != nil {
		return []call{{dir: dir, words: strings.Fields(line)}}
	}
	r := &reader{dirs: []string{dir}, variables: map[string]string{}, exported: map[string]string{}}
	maps.Copy(r.variables, variables)
	syntax.Walk(file, r.visit)
	return r.calls
}

func (r *reader) dir() string { return r.dirs[len(r.dirs)-1] }

func (r *reader) variable(name string) string {
	if value, set := r.variables[name]; set {
		return value
	}
	if name == "PWD" {
		return sandboxRoot + "/" + r.dir()
	}
	if name == "OLDPWD" {
		return sandboxRoot + "/" + r.dirs[max(0, len(r.dirs)-2)]
	}
	return os.Getenv(name)
}

// sandboxRoot stands, in an absolute path, for the folder in which the command starts.
const sandboxRoot = "/<start>"

// join resolves a word against a folder.
func join(dir, word string) string {
	if rest, inSandbox := strings.CutPrefix(word, sandboxRoot); inSandbox {
		return path.Join(".", rest)
	}
	if isAbsolute(word) {
		return word
	}
	return path.Join(dir, word)
}

func (r *reader) config() *expand.Config {
	return &expand.Config{
		Env: expand.FuncEnviron(r.variable),
		CmdSubst: func(out io.Writer, substitution *syntax.CmdSubst) error {
			if len(substitution.Stmts) == 1 {
				if inner, ok := substitution.Stmts[0].Cmd.(*syntax.CallExpr); ok && len(inner.Args) > 0 && inner.Args[0].Lit() == "pwd" {
					io.WriteString(out, r.variable("PWD"))
				}
			}
			return nil
		},
		ProcSubst: func(*syntax.ProcSubst) (string, error) { return "", nil },
	}
}

func (r *reader) fields(words ...*syntax.Word) (fields []string) {
	for _, word := range words {
		if plain := word.Lit(); plain != "" && !strings.ContainsAny(plain, `\~{`) {
			fields = append(fields, plain)
			continue
		}
		expanded, _ := expand.Fields(r.config(), word)
		fields = append(fields, expanded...)
	}
	return fields
}

func (r *reader) visit(node syntax.Node) bool {
	switch node := node.(type) {
	case *syntax.Subshell:
		r.aside(node.Stmts)
		return false
	case *syntax.CmdSubst:
		r.aside(node.Stmts)
		return false
	case *syntax.ForClause:
		loop, overWords := node.Loop.(*syntax.WordIter)
		if !overWords {
			break
		}
		items := r.fields(loop.Items...)
		const mostRounds = 100
		for _, item := range append(items[:min(len(items), mostRounds)], "") {
			r.variables[loop.Name.Value] = item
			r.aside(node.Do)
		}
		return false
	case *syntax.Stmt:
		if command, ok := node.Cmd.(*syntax.CallExpr); ok {
			r.add(command, node.Redirs)
		}
	case *syntax.DeclClause:
		r.assign(node.Args, true)
	}
	return true
}

// aside reads statements whose changes of folder do not last.
func (r *reader) aside(statements []*syntax.Stmt) {
	before := len(r.dirs)
	for _, statement := range statements {
		syntax.Walk(statement, r.visit)
	}
	r.dirs = r.dirs[:before]
}

func (r *reader) assign(assignments []*syntax.Assign, exports bool) {
	for _, assignment := range assignments {
		if assignment.Name != nil && assignment.Value != nil {
			r.variables[assignment.Name.Value], _ = expand.Literal(r.config(), assignment.Value)
		}
		if assignment.Name != nil && exports {
			r.exported[assignment.Name.Value] = r.variable(assignment.Name.Value)
		}
	}
}

func (r *reader) add(command *syntax.CallExpr, redirects []*syntax.Redirect) {
	r.assign(command.Assigns, len(command.Args) > 0)
	c := call{dir: r.dir(), words: r.fields(command.Args...), path: r.variable("PATH"), assigned: maps.Clone(r.exported)}
	for _, redirect := range redirects {
		if redirect.Op == syntax.RdrIn {
			c.stdin, _ = expand.Literal(r.config(), redirect.Word)
		} else if redirect.Hdoc != nil {
			c.text, _ = expand.Document(r.config(), redirect.Hdoc)
		}
	}
	if len(c.words) == 0 {
		return
	}
	switch last := c.words[len(c.words)-1]; c.words[0] {
	case "cd", "pushd", "popd":
		if last == "-" || last == "popd" {
			last = r.variable("OLDPWD")
		}
		r.dirs = append(r.dirs, join(r.dir(), last))
	case "export":
		for _, word := range c.words[1:] {
			name, value, assigns := strings.Cut(word, "=")
			if assigns {
				r.variables[name] = value
			}
			r.exported[name] = r.variable(name)
		}
	default:
		r.calls = append(r.calls, c)
	}
}
