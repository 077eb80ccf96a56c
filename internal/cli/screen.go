package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"tenure/internal/terminal"
)

const (
	// widthVariable gives a terminal's layout at that width even to a pipe, such as a pager's.
	widthVariable = "TENURE_WIDTH"
	leastWidth    = 40
	// screenLines is the most that a summary takes.
	screenLines = 40
)

func isTerminal(out io.Writer) bool {
	file, ok := out.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// fitted returns a screen that folds long lines if the file is a terminal, and otherwise the file.
func fitted(file *os.File) io.Writer {
	width, height, _ := term.GetSize(int(file.Fd()))
	if given, err := strconv.Atoi(os.Getenv(widthVariable)); err == nil && given > 0 {
		width = given
	} else if !isTerminal(file) {
		return file
	}
	if width <= 0 {
		width = 80
	}
	return &terminal.Screen{Out: file, Width: max(width, leastWidth), Height: cmp.Or(max(height, 0), 24)}
}

func screenOf(out io.Writer) (width, height int, isScreen bool) {
	if screen, ok := out.(*terminal.Screen); ok {
		return screen.Width, screen.Height, true
	}
	return 0, 0, false
}

// width is the screen's. A pipe has room to keep each row on one line.
func (a *app) width() int {
	width, _, _ := screenOf(a.stdout)
	return cmp.Or(width, 1000)
}

func allFlag(command *cobra.Command, all *bool) {
	command.Flags().BoolVar(all, "all", false, "show everything, even on a terminal")
}

// printOneScreen prints the whole text to a pipe, or if it fits a screen. Otherwise it prints as much of the brief one as fits.
func (a *app) printOneScreen(whole, brief func(io.Writer)) {
	width, _, onScreen := screenOf(a.stdout)
	if !onScreen {
		whole(a.stdout)
		return
	}
	const room = screenLines - 2 // the command and the next prompt take a line each
	lines := foldedLines(whole, width)
	if total := len(lines); total > room {
		lines = foldedLines(brief, width)
		lines = append(lines[:min(len(lines), room-1)], fmt.Sprintf("--all shows everything, in %d lines.\n", total))
	}
	fmt.Fprint(a.stdout, strings.Join(lines, ""))
}

func foldedLines(write func(io.Writer), width int) []string {
	var text strings.Builder
	write(&text)
	return slices.Collect(strings.Lines(terminal.Fold(text.String(), width)))
}
