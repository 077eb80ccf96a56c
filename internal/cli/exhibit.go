package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/render"
	"tenure/internal/steps/brief"
	"tenure/internal/study/exhibit"
	"tenure/internal/terminal"
	"tenure/pipeline"
)

// printExhibit shows the table and the files of a stage that was asked for by name.
func (a *app) printExhibit(w *workspace, target string) {
	stage, ok := w.graph.Stage(target)
	if !ok || len(stage.Outputs) == 0 {
		return
	}
	if record, err := w.stored(target); err == nil && stage.Kind() != "command" {
		if _, ok := record.Artifact("md"); ok && w.printTable(a.stdout, record) == nil {
			fmt.Fprintln(a.stdout)
		}
	}
	var files []string
	for _, file := range slices.Sorted(maps.Values(stage.Outputs)) {
		files = append(files, a.fromHere(file))
	}
	if _, _, onScreen := screenOf(a.stdout); onScreen {
		files = byStem(files)
	}
	fmt.Fprintln(a.stdout, strings.Join(files, "\n"))
}

// byStem gives one line to the files that differ only in format.
func byStem(files []string) (lines []string) {
	last := ""
	for _, file := range files {
		name, format, _ := strings.Cut(filepath.Base(file), ".")
		if stem := filepath.Join(filepath.Dir(file), name); stem == last {
			lines[len(lines)-1] += " ." + format
		} else {
			lines, last = append(lines, file), stem
		}
	}
	return lines
}

// printTable writes an exhibit's table: laid out for a terminal, and otherwise as Markdown.
func (w *workspace) printTable(out io.Writer, record *pipeline.Record) error {
	table, err := readArtifact[render.Table](w.engine, record, exhibit.TableLayout, brief.TableName)
	if width, _, onScreen := screenOf(out); onScreen && table != nil && err == nil {
		grid, err := table.Grid()
		if err == nil {
			_, err = io.WriteString(out, terminal.Table(grid, width))
		}
		return err
	}
	markdown, _ := record.Artifact("md")
	text, err := w.engine.Read(markdown.Hash)
	if err == nil {
		_, err = out.Write(text)
	}
	return err
}

// readArtifact decodes the first of some JSON artifacts that a record has. It is nil if there is none.
func readArtifact[T any](engine *pipeline.Engine, record *pipeline.Record, names ...string) (*T, error) {
	for _, name := range names {
		if artifact, ok := record.Artifact(name); ok {
			content, err := engine.Read(artifact.Hash)
			if err != nil {
				return nil, err
			}
			value := new(T)
			return value, json.Unmarshal(content, value)
		}
	}
	return nil, nil
}
