package shell

import (
	"fmt"
	"strings"
)

// Batch writes several lines as a batch file for cmd, which notes its steps as a strict script does.
// A strict one stops after any line that fails. A block in brackets, or a line continued by ^, counts as one line.
func Batch(lines string, strict bool) *Script {
	script := &Script{}
	note := func(text string) string { return fmt.Sprintf(`>>"%%%s%%\steps" echo %s`, NotesVariable, text) }
	out := []string{"@echo off", "chcp 65001 >nul"} // the file is in UTF-8
	depth, continued := 0, false
	for i, line := range strings.Split(strings.TrimRight(lines, " \n"), "\n") {
		if depth == 0 && !continued {
			out = append(out, note(fmt.Sprint(len(script.steps))))
			script.steps = append(script.steps, step{uint(i + 1), line})
		}
		out = append(out, line)
		bare := strings.ToLower(strings.TrimSpace(line))
		if strings.HasPrefix(bare, "rem ") || strings.HasPrefix(bare, "::") {
			continue
		}
		if depth > 0 && strings.HasPrefix(bare, ")") {
			depth--
		}
		if strings.HasSuffix(bare, "(") && !strings.HasSuffix(bare, "^(") {
			depth++
		}
		continued = strings.HasSuffix(line, "^")
		if strict && depth == 0 && !continued {
			out = append(out, "if %errorlevel% neq 0 exit /b %errorlevel%")
		}
	}
	if !strings.Contains(strings.ToLower(lines), "exit") && !strings.Contains(strings.ToLower(lines), ":eof") {
		script.mustEnd = len(script.steps)
	}
	script.Text = strings.Join(append(out, note("end"), "exit /b %errorlevel%", ""), "\r\n")
	return script
}
