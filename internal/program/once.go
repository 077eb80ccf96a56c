package program

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"tenure/internal/table/textfile"
)

// once runs a process for this request alone, in a folder of its own.
func (c *call) once(ctx context.Context) (answer Answer, err error) {
	if c.box, err = c.task.NewSandbox(); err != nil {
		return answer, err
	}
	if err := c.writeRequest(); err != nil {
		return answer, err
	}
	command := c.command()
	if report := c.spec.Read; report != nil && report.File == "" {
		printed, err := os.Create(c.file(printedReport))
		if err != nil {
			return answer, err
		}
		defer printed.Close()
		command.Stdout = printed
	}
	process, err := c.box.Start(ctx, command)
	if err != nil {
		return answer, notStarted(err)
	}
	ended := make(chan error, 1)
	go func() { ended <- process.Wait() }()
	exit, err := await(ctx, c, ended, nil)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return answer, err
	}
	answer, err = c.readResults()
	if exit != nil && (err != nil || !answer.Declined) { // older programs stop with an error where they have no solution
		return answer, fmt.Errorf("the program crashed (%w)", exit)
	}
	return answer, err
}

// printedReport receives what a program prints, if that is its report. Its ending makes it one of the logs.
const printedReport = "printed.out"

func (c *call) file(name string) string { return filepath.Join(c.box.Dir(), filepath.FromSlash(name)) }

func (c *call) writeRequest() error {
	files := c.request.files()
	for _, target := range slices.Sorted(maps.Keys(c.spec.Templates)) {
		source := c.spec.Templates[target]
		template, err := os.ReadFile(c.file(source))
		if err != nil {
			return fmt.Errorf("the template %s must be one file", source)
		}
		if files[target], err = c.request.At.fill(source, template); err != nil {
			return err
		}
	}
	c.written = files
	// An old answer among the program's files must not pass for this one.
	for _, name := range c.resultFiles() {
		os.Remove(c.file(name))
	}
	for name, content := range files {
		os.Remove(c.file(name))
		if err := errors.Join(os.MkdirAll(filepath.Dir(c.file(name)), 0o777), os.WriteFile(c.file(name), content, 0o666)); err != nil {
			return err
		}
	}
	return nil
}

// resultFiles are those in which to look for the answer, in order.
func (c *call) resultFiles() []string {
	if c.spec.Read != nil {
		return []string{cmp.Or(c.spec.Read.File, printedReport)}
	}
	return []string{resultsText, resultsJSON}
}

func (c *call) readResults() (answer Answer, err error) {
	for _, name := range c.resultFiles() {
		content, err := os.ReadFile(c.file(name))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if decoded, unknown := textfile.Decode(content); unknown == nil {
			content = decoded
		}
		switch {
		case err != nil:
		case c.spec.Read != nil:
			answer, err = c.spec.Read.parse(string(content))
		case name == resultsJSON:
			answer, err = parseJSON(content)
		default:
			answer, err = parseText(string(content), c.request.Periods)
		}
		if err != nil {
			return answer, fmt.Errorf("the program's answer cannot be read from %s: %w", name, err)
		}
		return answer, nil
	}
	return answer, fmt.Errorf("the program did not write %s in the folder in which it was started", c.resultFiles()[0])
}
