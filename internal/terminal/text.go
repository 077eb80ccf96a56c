// Package terminal lays text and tables out within a screen's width.
package terminal

import (
	"bytes"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/jedib0t/go-pretty/v6/text"
)

// Width is the number of columns that a line takes.
func Width(line string) int { return text.StringWidthWithoutEscSequences(line) }

// Wrap breaks text into lines of at most that width, between words where it can.
func Wrap(words string, width int) []string {
	lines := strings.Split(text.WrapSoft(strings.Join(strings.Fields(words), " "), max(width, 1)), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " ")
	}
	return lines
}

// Shorten cuts a line to a width, and ends it with an ellipsis if it did.
func Shorten(line string, width int) string { return text.Snip(line, width, "…") }

// lead is a line's indentation and its aligned fields, or else a word such as "warning:".
var lead = regexp.MustCompile(`^(.*  |warning: |note: |tenure: )`)

// Fold wraps each line that is too wide. The rest of it hangs under its last aligned field.
func Fold(lines string, width int) string {
	var out strings.Builder
	for line := range strings.Lines(lines) {
		if Width(strings.TrimSuffix(line, "\n")) <= width {
			out.WriteString(line)
			continue
		}
		first := lead.FindString(line[:min(len(line), width/2)])
		rest := line[len(first):]
		for _, part := range Wrap(rest, width-Width(first)) {
			out.WriteString(first + part + "\n")
			first = strings.Repeat(" ", Width(first))
		}
	}
	return out.String()
}

// Columns sets short words side by side, in order down each column.
func Columns(words []string, width int) string {
	var out strings.Builder
	for down := 1; down <= len(words); down++ {
		boxes := []box{{}} // the indentation
		used := 0
		for column := range slices.Chunk(words, down) {
			boxes = append(boxes, box{column, widest(column), text.AlignLeft})
			used += gap + widest(column)
		}
		if used <= width || down == len(words) {
			writeBoxes(&out, boxes, text.VAlignTop)
			break
		}
	}
	return out.String()
}

func widest(lines []string) (width int) {
	for _, line := range lines {
		width = max(width, Width(line))
	}
	return width
}

// A Screen is a writer that folds what is written to it, a whole line at a time.
type Screen struct {
	Out           io.Writer
	Width, Height int

	mu      sync.Mutex
	pending []byte
}

func (s *Screen) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.pending = append(s.pending, p...)
	end := bytes.LastIndexByte(s.pending, '\n') + 1
	whole := string(s.pending[:end])
	s.pending = s.pending[end:]
	_, err := io.WriteString(s.Out, Fold(whole, s.Width))
	return len(p), err
}
