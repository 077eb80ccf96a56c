// Package shell rewrites a command line so that no failure in it goes unnoticed.
package shell

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"mvdan.cc/sh/v3/syntax"
)

// `set -e` alone misses a failure to the left of | or &&, and in the background.
// `set -o pipefail` is not in every sh, and fails a writer that head has cut
// off. So Strict adds plain POSIX text around those three constructs.
//
// In X | Y, each side reports its exit status on a spare descriptor, and a cat
// stands between them. That cat fails only if Y stopped reading. X is then given
// a moment to end by itself. If it does not, it is cut off, and excused however it
// takes that: Python and R exit with an error rather than by SIGPIPE. Nothing added
// holds a newline, so here-documents and line numbers in messages stay as they were.
const (
	helpers = `set -e; tenure_jobs=; ` +
		`tenure_status() { return $?; }; ` +
		`tenure_report() { set -- $? "$1"; trap "echo $2 \$? >&REPORTS" EXIT; return $1; }; ` +
		`tenure_judge() { IFS=' ' writer=0 reader=1 cut=; while read -r side code; do [ "$side$cut" = writer1 ] || eval "$side=\$code"; done; ` +
		`[ $reader = 0 ] || return $reader; [ $writer = 141 ] || return $writer; }; ` +
		`tenure_wait() { tenure_worst=0; eval "set -- $tenure_jobs"; for tenure_job do wait "$tenure_job" 2>/dev/null || ` +
		`case $? in 127|143) ;; *) tenure_worst=$?;; esac; done; tenure_jobs=; wait; return "$tenure_worst"; }; `
	beforeWriter = `{ { ( tenure_report writer && :; ( `
	betweenSides = ` ) OUTPUT>&- REPORTS>&- ) | { command -p cat 2>/dev/null || { command -p sleep 0.2 || :; echo cut 1 >&REPORTS; }; } | ( tenure_report reader && :; ( `
	afterReader  = ` ) >&OUTPUT OUTPUT>&- REPORTS>&- ); } REPORTS>&1 | tenure_judge; } OUTPUT>&1 `
)

var posixParsers = sync.Pool{New: func() any { return syntax.NewParser(syntax.Variant(syntax.LangPOSIX)) }}

// Parse reads a command line. It accepts bash's syntax too, since sh may be bash.
func Parse(line string) (*syntax.File, error) {
	parser := posixParsers.Get().(*syntax.Parser)
	defer posixParsers.Put(parser)
	file, err := parser.Parse(strings.NewReader(line), "")
	if err != nil {
		return syntax.NewParser().Parse(strings.NewReader(line), "")
	}
	return file, nil
}

// Strict returns a line for sh that does what the given one does, but stops at the first failure.
func Strict(line string) (string, error) {
	if !strings.ContainsAny(line, "|&") {
		return "set -e; " + line, nil
	}
	file, err := Parse(line)
	if err != nil {
		return "", err
	}
	descriptors, err := spareDescriptors(file)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	text.WriteString(descriptors.Replace(helpers))
	copied := uint(0)
	for _, e := range strictEdits(file) {
		text.WriteString(line[copied:e.at])
		text.WriteString(descriptors.Replace(e.text))
		copied = e.at + e.drop
	}
	return text.String() + line[copied:], nil
}

// An edit puts text in place of drop bytes at an offset.
type edit struct {
	at, drop uint
	text     string
	// order settles edits at one offset: constructs close from the inside, then open from the outside.
	order int
}

func strictEdits(file *syntax.File) []edit {
	var edits []edit
	enclose := func(node *syntax.BinaryCmd, before, after string) {
		depth := len(edits) + 1 // the walk meets outer constructs first
		edits = append(edits, edit{at: start(node.X), text: before, order: depth}, edit{at: end(node.Y), text: after, order: -depth})
	}
	operands := map[*syntax.Stmt]bool{}
	syntax.Walk(file, func(node syntax.Node) bool {
		statement, ok := node.(*syntax.Stmt)
		if !ok {
			return true
		}
		switch command := statement.Cmd.(type) {
		case *syntax.BinaryCmd:
			operands[command.X], operands[command.Y] = true, true
			if command.Op == syntax.Pipe || command.Op == syntax.PipeAll {
				enclose(command, beforeWriter, afterReader)
				edits = append(edits, pipeEdit(command))
			} else if command.Op == syntax.AndStmt && !operands[statement] && !asks(command.X) {
				enclose(command, "{ ", "; tenure_status; } ")
			}
		case *syntax.CallExpr:
			if len(command.Args) == 1 && command.Args[0].Lit() == "wait" {
				edits = append(edits, edit{at: command.Args[0].Pos().Offset(), text: "tenure_", order: len(edits) + 1})
			}
		}
		if statement.Background {
			edits = append(edits, edit{at: statement.Semicolon.Offset(), drop: 1, text: `& tenure_jobs="$tenure_jobs $!"; `})
		}
		return true
	})
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Or(cmp.Compare(a.at, b.at), a.order-b.order) })
	return edits
}

func pipeEdit(pipe *syntax.BinaryCmd) edit {
	text := betweenSides
	if pipe.Op == syntax.PipeAll {
		text = " ) 2>&1" + strings.TrimPrefix(text, " )")
	}
	return edit{at: pipe.OpPos.Offset(), drop: uint(len(pipe.Op.String())), text: text}
}

// asks reports whether the left of && holds a question, as in `[ -f x ] && rm x`, whose "no" is no failure.
func asks(statement *syntax.Stmt) bool {
	if statement.Negated {
		return true
	}
	switch command := statement.Cmd.(type) {
	case *syntax.BinaryCmd:
		return asks(command.X) || asks(command.Y)
	case *syntax.TestClause:
		return true
	case *syntax.CallExpr:
		return len(command.Args) > 0 && slices.Contains([]string{"[", "test", "grep", "cmp", "command", "type", "which"}, command.Args[0].Lit())
	}
	return false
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

// Quote makes any text one word for sh.
func Quote(word string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./"
	if word != "" && strings.Trim(word, plain) == "" {
		return word
	}
	return fmt.Sprintf("'%s'", strings.ReplaceAll(word, "'", `'\''`))
}
