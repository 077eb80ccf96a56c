package shell

import (
	"cmp"
	"errors"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// `set -e` alone misses a failure to the left of | or &&, and in the background.
// `set -o pipefail` is not in every sh, and fails a writer that head has cut
// off. So Strict adds plain POSIX text around those three constructs. Nothing added
// holds a newline, so here-documents and line numbers in messages stay as they were.
//
// In X | Y, each side reports its exit status on a spare descriptor, and a cat
// stands between them. That cat fails only if Y stopped reading. X is then given
// a moment to end by itself. If it does not, it is cut off, and excused however it
// takes that: Python and R exit with an error rather than by SIGPIPE.
//
// X && Y becomes X; then Y if the status is 0. So X is under `set -e`, unless it is a question.
//
// Each step notes its number in the file "steps" as it starts. A failure that
// the shell cannot be made to stop at, such as a background job's, is noted in "faults".
const (
	helpers = `set -e; tenure_jobs= tenure_aside= tenure_notes=$` + NotesVariable + `; ` +
		`tenure_status() { return $?; }; ` +
		`tenure_at() { set -- $? "$1"; [ "$tenure_aside" ] || echo $2 >>"$tenure_notes/steps"; return $1; }; ` +
		`tenure_fault() { set -- $? "$1" "$2"; [ $1 = 0 ] || echo $2 $3 $1 >>"$tenure_notes/faults"; return $1; }; ` +
		`tenure_watch() { set -- $? "$1"; tenure_aside=1; trap "tenure_fault job $2" EXIT; return $1; }; ` +
		`tenure_stata() { sh "$tenure_notes/stata" "$@"; }; ` +
		`tenure_report() { set -- $? "$1"; tenure_aside=1; trap "echo $2 \$? >&REPORTS" EXIT; return $1; }; ` +
		`tenure_judge() { IFS=' ' writer=0 reader=1 cut=; ` +
		`while read -r side code; do [ "$side$cut" = writer1 ] || eval "$side=\$code"; done; ` +
		`[ $reader = 0 ] || return $reader; [ $writer = 141 ] || return $writer; }; ` +
		`tenure_wait() { tenure_worst=0; eval "set -- $tenure_jobs"; for tenure_job do wait "$tenure_job" 2>/dev/null || ` +
		`case $? in 127|137|143) ;; *) tenure_worst=$?;; esac; done; tenure_jobs=; wait; ` +
		`[ ! -s "$tenure_notes/faults" ] || IFS=' ' read -r tenure_job tenure_job tenure_worst <"$tenure_notes/faults"; ` +
		`return "$tenure_worst"; }; `
	beforeWriter = `{ { ( tenure_report writer && :; ( `
	betweenSides = ` ) OUTPUT>&- REPORTS>&- ) | { command -p cat 2>/dev/null || { command -p sleep 0.2 || :; echo cut 1 >&REPORTS; }; } | ` +
		`( tenure_report reader && :; ( `
	afterReader = ` ) >&OUTPUT OUTPUT>&- REPORTS>&- ); } REPORTS>&1 | tenure_judge; } OUTPUT>&1 `
)

// Strict returns a script for sh that does what a line does, but stops at the first failure.
func Strict(line string) (*Script, error) {
	file, err := Parse(line)
	if err != nil {
		return nil, err
	}
	descriptors, err := spareDescriptors(file)
	if err != nil {
		return nil, err
	}
	r := &rewriter{line: line, kills: killWord.MatchString(line)}
	for _, statement := range file.Stmts {
		r.statement(statement, place{listed: true})
	}
	slices.SortStableFunc(r.edits, func(a, b edit) int { return cmp.Compare(a.at, b.at) })
	var text strings.Builder
	text.WriteString(descriptors.Replace(helpers))
	copied := uint(0)
	for _, e := range r.edits {
		text.WriteString(line[copied:e.at])
		text.WriteString(descriptors.Replace(e.text))
		copied = e.at + e.drop
	}
	text.WriteString(line[copied:])
	if n := len(file.Stmts); n > 0 && slices.ContainsFunc(conjuncts(file.Stmts[n-1])[1:], func(c conjunct) bool { return c.afterQuestion }) {
		text.WriteString("\n:") // a "no" on the last line is no failure either
	}
	r.script.Text = text.String()
	return &r.script, nil
}

// An edit puts text in place of drop bytes at an offset. Those at one offset keep the order in which they were made.
type edit struct {
	at, drop uint
	text     string
}

type rewriter struct {
	line   string
	kills  bool
	edits  []edit
	script Script
}

// A place is where a statement stands.
type place struct {
	listed  bool // another statement may be put before it
	aside   bool // in a pipe, a job or a substitution, which is named as a whole
	tested  bool // in a condition, or before ||
	writing bool // into a pipe
}

func (r *rewriter) insert(at uint, text string) { r.edits = append(r.edits, edit{at: at, text: text}) }

func (r *rewriter) replace(operator *syntax.BinaryCmd, text string) {
	r.edits = append(r.edits, edit{operator.OpPos.Offset(), uint(len(operator.Op.String())), text})
}

// number enters a statement among the script's steps.
func (r *rewriter) number(statement *syntax.Stmt) string {
	r.script.steps = append(r.script.steps, step{statement.Pos().Line(), r.line[start(statement):end(statement)]})
	return strconv.Itoa(len(r.script.steps) - 1)
}

var (
	killWord  = regexp.MustCompile(`\bkill\b`)
	namesJobs = regexp.MustCompile(`\bjobs\b|kill[^\n;]*%`)
	takesID   = regexp.MustCompile(`^&\s*[^\n;&]*\$\{?!`)
	stataWord = regexp.MustCompile(`(?i)(/x?stata[-\w]*|\$\{?\w*stata\w*\}?)["']?$`)
)

func (r *rewriter) statement(statement *syntax.Stmt, p place) {
	if !statement.Background {
		r.foreground(statement, p)
		return
	}
	p.aside = true
	ampersand := statement.Semicolon.Offset()
	// A job that the line may kill must keep its own process id, so only a wait can judge it.
	if r.kills && (takesID.MatchString(r.line[ampersand:]) || namesJobs.MatchString(r.line)) {
		r.foreground(statement, p)
		r.edits = append(r.edits, edit{ampersand, 1, `& tenure_jobs="$tenure_jobs $!"; `})
		return
	}
	r.insert(start(statement), "( tenure_watch "+r.number(statement)+" && :; ( ")
	r.foreground(statement, p)
	r.insert(end(statement), " ) ) ")
}

func (r *rewriter) foreground(statement *syntax.Stmt, p place) {
	if chain := conjuncts(statement); len(chain) > 1 && p.listed {
		r.chain(chain, p)
		return
	}
	if p.listed && !p.aside {
		r.insert(start(statement), "tenure_at "+r.number(statement)+" && :; ")
	}
	p.listed = false
	if binary, ok := statement.Cmd.(*syntax.BinaryCmd); ok {
		r.binary(binary, p)
		return
	}
	// A tee that is cut off leaves its file short, so it is not excused as other writers are.
	isTee := p.writing && path.Base(program(statement.Cmd)) == "tee"
	if isTee {
		r.insert(start(statement), "{ ")
	}
	if call, ok := statement.Cmd.(*syntax.CallExpr); ok && len(call.Args) > 0 {
		r.call(call, p)
	}
	if statement.Cmd != nil {
		r.inside(statement.Cmd, p)
	}
	for _, redirect := range statement.Redirs {
		r.inside(redirect, p)
	}
	if isTee {
		r.insert(end(statement), " || tenure_fault tee "+r.number(statement)+"; } ")
	}
}

func (r *rewriter) call(call *syntax.CallExpr, p place) {
	first := call.Args[0]
	if program(call) == "wait" {
		r.script.judgesJobs = r.script.judgesJobs || p.tested
		if len(call.Args) == 1 {
			r.insert(first.Pos().Offset(), "tenure_")
		}
	} else if stataWord.MatchString(r.line[first.Pos().Offset():first.End().Offset()]) {
		r.insert(first.Pos().Offset(), "tenure_stata ")
	}
}

func (r *rewriter) binary(command *syntax.BinaryCmd, p place) {
	left := p
	if command.Op == syntax.AndStmt || command.Op == syntax.OrStmt {
		left.tested = true
		r.statement(command.X, left)
		p.listed = true // within the braces
		r.insert(start(command.Y), "{ ")
		r.statement(command.Y, p)
		r.insert(end(command.Y), "; } ")
		return
	}
	between := betweenSides
	if command.Op == syntax.PipeAll {
		between = " ) 2>&1" + strings.TrimPrefix(between, " )")
	}
	p.aside, left.aside, left.writing = true, true, true
	r.insert(start(command.X), beforeWriter)
	r.statement(command.X, left)
	r.replace(command, between)
	r.statement(command.Y, p)
	r.insert(end(command.Y), afterReader)
}

// inside rewrites the statements that a node holds.
func (r *rewriter) inside(node syntax.Node, p place) {
	var conditions []*syntax.Stmt
	p.listed = true
	syntax.Walk(node, func(inner syntax.Node) bool {
		switch inner := inner.(type) {
		case *syntax.IfClause:
			conditions = append(conditions, inner.Cond...)
		case *syntax.WhileClause:
			conditions = append(conditions, inner.Cond...)
		case *syntax.FuncDecl, *syntax.TimeClause, *syntax.CoprocClause:
			p.listed = false
		case *syntax.CmdSubst, *syntax.ProcSubst:
			if inner != node {
				r.inside(inner, place{aside: true, tested: p.tested})
				return false
			}
		case *syntax.Stmt:
			own := p
			own.tested = p.tested || slices.Contains(conditions, inner)
			r.statement(inner, own)
			return false
		}
		return true
	})
}

// A conjunct is one of the statements of X && Y && Z.
type conjunct struct {
	*syntax.Stmt
	operator      *syntax.BinaryCmd // before it; nil for the first
	afterQuestion bool
}

func conjuncts(statement *syntax.Stmt) []conjunct {
	command, ok := statement.Cmd.(*syntax.BinaryCmd)
	if !ok || command.Op != syntax.AndStmt {
		return []conjunct{{Stmt: statement}}
	}
	earlier := conjuncts(command.X)
	return append(earlier, conjunct{command.Y, command, asks(earlier[len(earlier)-1].Stmt)})
}

func (r *rewriter) chain(chain []conjunct, p place) {
	r.insert(start(chain[0].Stmt), "{ ")
	for _, c := range chain {
		if c.afterQuestion {
			r.replace(c.operator, "&& { ")
		} else if c.operator != nil {
			r.replace(c.operator, "; tenure_status && { ")
		}
		r.statement(c.Stmt, p)
	}
	r.insert(end(chain[len(chain)-1].Stmt), strings.Repeat("; }", len(chain))+" ")
}

// asks reports whether the left of && is a question, as in `[ -f x ] && rm x`, whose "no" is no failure.
func asks(statement *syntax.Stmt) bool {
	switch command := statement.Cmd.(type) {
	case *syntax.BinaryCmd:
		return statement.Negated || asks(command.Y)
	case *syntax.TestClause, *syntax.ArithmCmd:
		return true
	case *syntax.Block:
		return statement.Negated || len(command.Stmts) > 0 && asks(command.Stmts[len(command.Stmts)-1])
	case *syntax.CallExpr:
		if program(command) == "command" && len(command.Args) > 1 && strings.EqualFold(command.Args[1].Lit(), "-v") {
			return true
		}
	}
	return statement.Negated || slices.Contains([]string{"[", "test", "grep", "cmp", "type", "which"}, program(statement.Cmd))
}

// start is where a statement begins, after the ! of a pipeline that it leads.
func start(statement *syntax.Stmt) uint {
	if statement.Negated {
		return statement.Position.Offset()
	}
	if binary, ok := statement.Cmd.(*syntax.BinaryCmd); ok {
		return start(binary.X)
	}
	first := ^uint(0)
	if statement.Cmd != nil {
		first = statement.Cmd.Pos().Offset()
	}
	for _, redirect := range statement.Redirs {
		first = min(first, redirect.Pos().Offset())
	}
	return first
}

// end is where a statement ends on its line, before the body of any here-document.
func end(statement *syntax.Stmt) (last uint) {
	if binary, ok := statement.Cmd.(*syntax.BinaryCmd); ok {
		return end(binary.Y)
	}
	if statement.Cmd != nil {
		last = statement.Cmd.End().Offset()
	}
	for _, redirect := range statement.Redirs {
		last = max(last, redirect.Word.End().Offset())
	}
	return last
}

// spareDescriptors fills in two file descriptors that the line does not use.
func spareDescriptors(file *syntax.File) (*strings.Replacer, error) {
	used := map[string]bool{}
	syntax.Walk(file, func(node syntax.Node) bool {
		if redirect, ok := node.(*syntax.Redirect); ok {
			used[redirect.Word.Lit()] = true
			if redirect.N != nil {
				used[redirect.N.Value] = true
			}
		}
		return true
	})
	var spare []string
	for descriptor := 9; descriptor > 2; descriptor-- {
		if name := strconv.Itoa(descriptor); !used[name] {
			spare = append(spare, name)
		}
	}
	if len(spare) < 2 {
		return nil, errors.New("it leaves fewer than two file descriptors free")
	}
	return strings.NewReplacer("REPORTS", spare[0], "OUTPUT", spare[1]), nil
}
