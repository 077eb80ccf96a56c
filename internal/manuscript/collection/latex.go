package collection

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"tenure/internal/audit/provenance"
	"tenure/internal/audit/scorecard"
	"tenure/internal/render"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

var documentKind = pipeline.NewKind(provenance.CollectionKind, writeDocument)

// Tables do not float here, so that everything stays in order. \thetable is a whole name, such as Table C-1.
const preamble = `% Written by Tenure. Run pdflatex on it, in its own folder or in the project's.
\documentclass[a4paper]{article}
\usepackage{booktabs,graphicx}
\graphicspath{{../../}}
\raggedbottom
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\makeatletter
\renewenvironment{table}[1][]{\par\begin{minipage}{\linewidth}\def\@captype{table}\setlength{\abovecaptionskip}{0pt}}%
  {\end{minipage}\par\vspace{2\baselineskip}}
\def\tablename~{}
\def\fnum@table{\thetable}
\makeatother
\newcommand\drawn[1]{\sbox0{\includegraphics{#1}}%
  \ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \ifdim\ht0>0.8\textheight\sbox0{\resizebox{!}{0.8\textheight}{\usebox0}}\fi\usebox0\par}
\begin{document}
`

const howToRead = "The numbers and figures are Tenure's. Under each number that the paper prints is the paper's, in square brackets."

func writeDocument(ctx context.Context, task *pipeline.Task, c contents) error {
	items, err := c.read(task)
	if err != nil {
		return err
	}
	var published []scorecard.Published
	if c.Published != "" {
		published, err = userfile.Parse(ctx, task, c.Published, func(file datafile.File) ([]scorecard.Published, error) {
			return scorecard.Read(ctx, file)
		})
		if err != nil {
			return err
		}
	}
	out := bytes.NewBufferString(preamble)
	c.writeHead(out)
	for i, it := range items {
		if i > 0 && partOf(it.id) == additions && partOf(items[i-1].id) != additions && c.Published != "" {
			out.WriteString("\\clearpage\\section*{Further results}\n")
		}
		if err := c.writeItem(out, it, published); err != nil {
			return fmt.Errorf("%s: %w", it.id, err)
		}
	}
	out.WriteString("\\end{document}\n")
	return task.Write("tex", out.Bytes())
}

func (c contents) writeHead(out *bytes.Buffer) {
	fmt.Fprintf(out, "{\\raggedright\\section*{%s}}\n", render.EscapeLaTeX(c.Title))
	paragraphs := []string{c.Citation}
	if c.Published != "" {
		paragraphs = append(paragraphs, howToRead)
		if c.Variant {
			paragraphs = append(paragraphs, "This study changes the paper's settings, so its numbers need not be the paper's.")
		}
	}
	for _, paragraph := range paragraphs {
		fmt.Fprintf(out, "%s\\par\n", render.EscapeLaTeX(paragraph))
	}
	out.WriteString("\\bigskip\n")
}

func (c contents) writeItem(out *bytes.Buffer, it item, published []scorecard.Published) error {
	name := render.EscapeLaTeX(cmp.Or(printedName(it.id), it.id))
	if it.table == nil && it.figure == nil {
		fmt.Fprintf(out, "\n%s is not made. %s\\par\\vspace{2\\baselineskip}\n", name, render.EscapeLaTeX(it.reason))
		return nil
	}
	if it.table != nil {
		grid, err := it.table.Grid()
		if err != nil {
			return err
		}
		addPublished(grid, it.table, slices.DeleteFunc(slices.Clone(published), func(p scorecard.Published) bool { return p.Exhibit != it.id }))
		fmt.Fprintf(out, "\n\\def\\thetable{%s}\n%s", name, grid.LaTeX(""))
		name += ", drawn"
	}
	if it.figure == nil {
		return nil
	}
	var notes []string
	if c.Uncaptioned {
		name, notes = name+": "+render.EscapeLaTeX(it.figure.Title), it.figure.Footnotes()
	}
	fmt.Fprintf(out, "\n\\begin{table}\\centering %s\\par\\smallskip\n\\drawn{figures/%s/%s.pdf}\n", name, c.Study, it.id)
	for _, note := range notes {
		fmt.Fprintf(out, "{\\footnotesize\\raggedright %s\\par}\n", render.EscapeLaTeX(note))
	}
	out.WriteString("\\end{table}\n")
	return nil
}

// weakBases mark the numbers whose likeness to the paper's shows little.
var weakBases = []struct {
	basis render.Basis
	flag  render.Flag
}{
	{render.Input, render.Flag{Symbol: "^{c}", Meaning: "Ours is copied from the paper, or true by construction."}},
	{render.Fitted, render.Flag{Symbol: "^{f}", Meaning: "Ours is a calibration target, or was chosen to meet one."}},
}

// addPublished puts a row of the paper's numbers under each row that has some. It has no label, so that no page parts the two.
func addPublished(grid *render.Grid, t *render.Table, published []scorecard.Published) {
	printed := map[[2]string]scorecard.Published{}
	for _, p := range published {
		printed[[2]string{p.Row, p.Column}] = p
	}
	var rows []render.GridRow
	for _, row := range grid.Rows {
		rows = append(rows, row)
		paper, found := render.GridRow{Cells: make([]render.GridCell, len(row.Cells))}, false
		for i, cell := range row.Cells {
			p, ok := printed[[2]string{cell.Row, cell.Column}]
			if !ok {
				continue
			}
			text := "[" + render.Digits(p.Decimals()).Show(p.Value()) + "]"
			if t.Printed(p.Row, p.Column).Format.Year {
				text = "[" + p.Printed + "]"
			}
			for _, weak := range weakBases {
				if t.BasisOf(p.Row, p.Column) != weak.basis {
					continue
				}
				text = weak.flag.Symbol + text
				if note := weak.flag.Symbol + " " + weak.flag.Meaning; !slices.Contains(grid.Notes, note) {
					grid.Notes = append(grid.Notes, note)
				}
			}
			paper.Cells[i], found = render.GridCell{Text: text, Number: true}, true
		}
		if found {
			rows = append(rows, paper)
		}
	}
	if len(rows) > len(grid.Rows) {
		grid.Notes = slices.Insert(grid.Notes, 0, "The paper's numbers are in square brackets, under ours.")
	}
	grid.Rows = rows
}
