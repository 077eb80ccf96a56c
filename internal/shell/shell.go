// Package shell rewrites a command line so that no failure in it goes unnoticed, and tells which step failed.
package shell

import (
	"fmt"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// Parse reads a command line, in the syntax of sh or else of bash.
func Parse(line string) (*syntax.File, error) {
	file, _, err := parse(line)
	return file, err
}

// NeedsBash reports whether a line has syntax that sh may lack. Some of that, such as &>, sh would take for something else.
func NeedsBash(line string) bool {
	_, needsBash, err := parse(line)
	return needsBash && err == nil
}

func parse(line string) (file *syntax.File, needsBash bool, err error) {
	file, err = syntax.NewParser().Parse(strings.NewReader(line), "")
	if err == nil {
		syntax.Walk(file, func(node syntax.Node) bool {
			switch node := node.(type) {
			case *syntax.Redirect:
				needsBash = needsBash || node.Op == syntax.RdrAll || node.Op == syntax.AppAll
			case *syntax.TestClause, *syntax.ArithmCmd:
				needsBash = true
			case *syntax.CallExpr:
				needsBash = needsBash || program(node) == "source"
			}
			return !needsBash
		})
	}
	if !needsBash {
		if plain, err := syntax.NewParser(syntax.Variant(syntax.LangPOSIX)).Parse(strings.NewReader(line), ""); err == nil {
			return plain, false, nil
		}
	}
	return file, true, err
}

// program is the first word of a call, if that is plain text.
func program(command syntax.Command) string {
	if call, ok := command.(*syntax.CallExpr); ok && len(call.Args) > 0 {
		return call.Args[0].Lit()
	}
	return ""
}

// Quote makes any text one word for sh.
func Quote(word string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./"
	if word != "" && strings.Trim(word, plain) == "" {
		return word
	}
	return fmt.Sprintf("'%s'", strings.ReplaceAll(word, "'", `'\''`))
}
