package document

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"tenure/internal/render"
	"tenure/pipeline"
)

// numbersName is the file that a LaTeX document inputs, without its ending.
const numbersName = "tenure-numbers"

const generatedNotice = "% Written by Tenure. Do not edit it: change the document, and run tenure again.\n"

// The command is expandable, so that it is right in running heads and bookmarks too.
const tenureCommand = `\ifdefined\DeclareExpandableDocumentCommand\else\RequirePackage{xparse}\fi
\DeclareExpandableDocumentCommand\tenure{O{}mmm}{%
  \ifcsname tenure:\detokenize{#1|#2|#3|#4}\endcsname\csname tenure:\detokenize{#1|#2|#3|#4}\endcsname
  \else\tenureunknown{\detokenize{#2 #3 #4}}\fi}
\protected\def\tenureunknown#1{\PackageError{tenure}{#1 is not in tenure-numbers.tex yet}{Run tenure again.}\textbf{??}}
\def\tenuredefine#1#2{\expandafter\gdef\csname tenure:\detokenize{#1}\endcsname{#2}}
`

// latexNumbers holds the quoted cells as they are printed, and nothing else. So it
// tells nothing of other cells, and stays the same until a printed digit moves.
func latexNumbers(quotations []*quotation) ([]byte, error) {
	bySpelling := map[string]*quotation{}
	for _, q := range quotations {
		if first, seen := bySpelling[q.spelling]; seen && first.printed.Text != q.printed.Text {
			return nil, q.at.errorf("the same words quote another cell at %v, since a macro in them is redefined; write the names out", first.at)
		}
		bySpelling[q.spelling] = q
	}
	out := bytes.NewBufferString(generatedNotice + tenureCommand)
	for _, spelling := range slices.Sorted(maps.Keys(bySpelling)) {
		fmt.Fprintf(out, "\\tenuredefine{%s}{%s}%%\n", spelling, inTextOrMath(bySpelling[spelling].printed))
	}
	return out.Bytes(), nil
}

func inTextOrMath(p render.Printed) string {
	if !p.IsNumber {
		return strings.ReplaceAll(render.EscapeLaTeX(p.Text), "$-$", `\ensuremath{-}`)
	}
	number := strings.ReplaceAll(render.EscapeLaTeX(render.Typeset(p.Text)), "$-$", `\ensuremath{-}`)
	if strings.Trim(p.Text, "-0123456789.") != "" { // mathematics would space a comma, and slant a letter
		return `\mbox{` + number + `}`
	}
	return number
}

// numbersFile is where a LaTeX document's numbers go. Documents that share a folder have one each.
func numbersFile(folder, owner string) string {
	if owner == "" {
		return path.Join(folder, numbersName+".tex")
	}
	return path.Join(folder, numbersName+"-"+owner+".tex")
}

// sharedFolder lists the LaTeX documents in one folder.
type sharedFolder struct {
	Folder    string
	Documents []Document
}

var indexKind = pipeline.NewKind("document.index", writeIndex)

// writeIndex loads the numbers of each document that has been made. Those of the one being typeset come
// last, since the others may be out of date. A document's command sees only its own.
func writeIndex(_ context.Context, task *pipeline.Task, shared sharedFolder) error {
	out := bytes.NewBufferString(generatedNotice)
	fmt.Fprintf(out, "\\def\\tenureload#1{\\InputIfFileExists{%s-#1.tex}{}{\\InputIfFileExists{%s/%[1]s-#1.tex}{}{}}}\n", numbersName, shared.Folder)
	for _, d := range shared.Documents {
		job := strings.TrimSuffix(path.Base(d.Source), path.Ext(d.Source))
		fmt.Fprintf(out, "\\tenureload{%s}\\expandafter\\def\\csname tenure job:\\detokenize{%s}\\endcsname{\\tenureload{%[1]s}}%%\n", d.Name, job)
	}
	out.WriteString("\\csname tenure job:\\jobname\\endcsname\n")
	return task.Write(filledName, out.Bytes())
}
