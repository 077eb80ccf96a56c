package document

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// memory is a project whose stages write the files that are empty.
type memory map[string]string

func (m memory) has(file string) bool  { _, ok := m[file]; return ok }
func (m memory) made(file string) bool { return m.has(file) && m[file] == "" }

func (m memory) folderOf(file string) string {
	if strings.HasPrefix(file, "plots/") {
		return "plots"
	}
	return ""
}

func (m memory) read(file string) ([]byte, error) {
	if !m.has(file) {
		return nil, fs.ErrNotExist
	}
	return []byte(m[file]), nil
}

func quoted(o *outline) string {
	var all []string
	for _, q := range o.quotations {
		all = append(all, strings.TrimSpace(fmt.Sprintf("%v %s,%s,%s %v", q.at, q.exhibit, q.row, q.column, q.options)))
	}
	return strings.Join(all, "; ")
}

func TestLaTeXQuotesOnlyWhatTeXRuns(t *testing.T) {
	const cell, found = `\tenure{e}{r}{c}`, "a.tex:2 e,r,c"
	for source, want := range map[string]string{
		cell:                  found,
		`50\% ` + cell:        found,
		`\\% ` + cell:         "",
		`% ` + cell:           "",
		`\verb|` + cell + `|`: "",
		`\verb|%| ` + cell:    found,
		`\url{a%20b} ` + cell: found,
		`\tenured{e}{r}{c}`:   "",
		`\\tenure{e}{r}{c}`:   "",

		`\begin{comment}` + cell + `\end{comment}`:         "",
		`\begin{verbatim}` + cell + `\end{verbatim}`:       "",
		`\iffalse \ifx ab \fi ` + cell + ` \fi`:            "",
		`\iffalse $a \iff b$ \else ` + cell + ` \fi`:       found,
		`\let\ifdraft\iffalse ` + cell + ` \ifdraft a \fi`: found,
		`\end{document}` + cell:                            "",

		"\\tenure [digits=1, abs] {e}% why\n  {r\\_1}{ c }": "a.tex:2 e,r_1,c digits=1 abs",
		`\caption{A \emph{` + cell + `}}`:                   found,

		`\newcommand{\unused}{` + cell + `}`:                                      "",
		`\newcommand\p{` + cell + "}\n\\p":                                        "a.tex:3 e,r,c",
		`\newcommand{\t}[2][abs]{\tenure[#1]{e}{#2}{c}} \t{r} \t[percent]{s}`:     "a.tex:2 e,r,c abs; a.tex:2 e,s,c percent",
		`\def\t#1{\tenure{\main}{#1}{c}}\def\main{e}\def\u{\t r\u} \u`:            found,
		`\providecommand{\tenure}[3]{??} \newcommand{\n}[1]{#1} \n{` + cell + `}`: found,
	} {
		o := readOutline("a.tex", memory{"a.tex": "\\input{tenure-numbers}\r\n" + source})
		if got := quoted(o); got != want || o.faults != nil {
			t.Errorf("%s\nquotes %q, want %q; faults: %v", source, got, want, o.faults)
		}
	}
}

func TestLaTeXIsFollowedToAllItsFiles(t *testing.T) {
	o := readOutline("p/main.tex", memory{
		"p/main.tex": `\documentclass[12pt]{journal}\usepackage{amsmath, mine}\input tenure-numbers
			\graphicspath{{../figures/s/}}\include{parts/one}\subimport{two/}{top}\input{glyphtounicode}
			\figure{a} \includegraphics*[width={1in}]{logo} % \input{old}
			\input{../outputs/s/t.tabular}\bibliographystyle{plain}\bibliography{refs,more}`,
		"p/journal.cls": "%", "p/mine.sty": `\newcommand{\figure}[1]{\includegraphics{#1}}`,
		"p/parts/one.tex": "\n\\tenure{e}{r}{c}\\input{main}", "p/two/top.tex": `\input{leaf}`, "p/two/leaf.tex": `\tenure{e}{s}{c}`,
		"p/old.tex": "old", "p/logo.png": "png", "p/refs.bib": "@", "p/more.bib": "@", "p/unused.bib": "@",
		"figures/s/a.pdf": "", "figures/s/a.png": "", "outputs/s/t.tabular.tex": "",
	})
	if got, want := quoted(o), "p/parts/one.tex:2 e,r,c; p/two/leaf.tex:1 e,s,c"; got != want || len(o.faults)+len(o.missing) > 0 {
		t.Errorf("quotes %q, want %q; faults: %v %v", got, want, o.faults, o.missing)
	}
	texts := []string{"p/journal.cls", "p/main.tex", "p/mine.sty", "p/parts/one.tex", "p/two/leaf.tex", "p/two/top.tex"}
	if !slices.Equal(o.textFiles(), texts) {
		t.Errorf("read %q", o.textFiles())
	}
	if want := []string{"figures/s/a.pdf", "p/logo.png", "outputs/s/t.tabular.tex", "p/refs.bib", "p/more.bib"}; !slices.Equal(o.needs, want) {
		t.Errorf("needs %q", o.needs)
	}
}

func TestAFileThatExistsIsPreferredToOneThatACommandMayWrite(t *testing.T) {
	o := readOutline("a.tex", memory{"logo.png": "png", "seal.pdf": "pdf", "a.tex": `\graphicspath{{plots/}}
		\includegraphics{logo}\includegraphics{named.png}\includegraphics{unnamed}\def\@maketitle{\includegraphics[scale=2]{seal}}`})
	if want := []string{"logo.png", "plots/named.png", "plots", "seal.pdf"}; !slices.Equal(o.needs, want) {
		t.Errorf("needs %q", o.needs)
	}
}

func TestMarkdownQuotesOnlyItsProse(t *testing.T) {
	const cell = "{{tenure e r c}}"
	for source, want := range map[string]string{
		"a\n" + cell: "a.md:2 e,r,c",
		"{{ tenure e \"a row\"\nc digits=0 abs }}":  "a.md:1 e,a row,c digits=0 abs",
		"<!--\n\n" + cell + "\n-->":                 "",
		"`" + cell + "` ``a`" + cell + "``":         "",
		"`<!--` " + cell + " `-->`":                 "a.md:1 e,r,c",
		"a ` b\n\n" + cell + " `":                   "a.md:3 e,r,c",
		"````\n```\n" + cell + "\n````\n" + cell:    "a.md:5 e,r,c",
		"~~~\n" + cell + "\n~~~":                    "",
		"---\n# " + cell + "\na: " + cell + "\n---": "a.md:3 e,r,c",
		"# " + cell:                             "a.md:1 e,r,c",
		"{{tenured e r c}} {{< meta tenure >}}": "",
	} {
		o := readOutline("a.md", memory{"a.md": source})
		if got := quoted(o); got != want || o.faults != nil {
			t.Errorf("%s\nquotes %q, want %q; faults: %v", source, got, want, o.faults)
		}
	}
}

func TestAFaultNamesItsLine(t *testing.T) {
	const loaded = "\\input{tenure-numbers}\n"
	for _, c := range []struct{ file, source, want string }{
		{"a.tex", "\n\\tenure{e}{r}{c}", `a.tex:2: \tenure is not defined`},
		{"a.tex", loaded + `\tenure{e}{r} and`, `a.tex:2: \tenure takes three arguments`},
		{"a.tex", loaded + `\tenure[digits]{e}{r}{c}`, `a.tex:2: "digits" needs a whole number`},
		{"a.tex", loaded + `\NewDocumentCommand\t{m}{\tenure{e}{#1}{c}}`, `a.tex:2: \tenure cannot be followed`},
		{"a.md", "\n{{tenure e r c\n\nmore}}", "a.md:2: {{tenure is not closed"},
		{"a.md", "{{tenure e r}}", "a.md:1: write {{tenure EXHIBIT ROW COLUMN}}"},
		{"a.md", "{{tenure e a row c}}", `a.md:1: no option "c"`},
		{"a.qmd", "{{< include a.qmd >}}", "a.qmd:1: a.qmd includes itself"},
		{"a.qmd", "{{< include b.qmd >}}", "a.qmd:1: there is no file b.qmd"},
	} {
		err := errors.Join(readOutline(c.file, memory{c.file: c.source}).faults...)
		if err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s\ngives %v, want %s", c.source, err, c.want)
		}
	}
}

func TestASentenceIsWholeAndFilled(t *testing.T) {
	for _, c := range []struct{ file, source, want string }{
		{"a.tex", "One. As in Fig. 2, prices % no\n fall, e.g. by \\tenure{e}{r}{c}.\n% x\nThree.", "As in Fig. 2, prices fall, e.g. by 1.5."},
		{"a.tex", "\\section{A}\nFrom \\tenure{e}{r}{c} to \\tenure{e}{s}{c}\n\nNext", "From 1.5 to 1.5"},
		{"a.tex", "\\begin{table}[h]\\caption{Only \\tenure{e}{r}{c} own}\n\\label{a}", "Only 1.5 own"},
		{"a.tex", "It rose. \\tenure{e}{r}{c} more own.", "1.5 more own."},
		{"a.md", "# Head\n- one\n- rent is {{tenure e r c}}\n- three", "- rent is 1.5"},
	} {
		o := readOutline(c.file, memory{c.file: c.source})
		for _, q := range o.quotations {
			q.printed.Text = "1.5"
		}
		if got := sentenceAround(o.quotations[0].at).filled(o.quotations); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestAnyTextIsReadToItsEnd(t *testing.T) {
	pieces := []string{
		`\tenure`, `\`, "{", "}", "[", "]", "%", "\n", "\n\n", `\verb`, `\def`, `\a`, "#1", `\newcommand`, `\input`, `\iffalse`, `\fi`, "é", ". ",
		`\begin`, `\tenure{e}{r}{c}`, "{{tenure e r c}}", "{{tenure ", "}}", "`", "```", "~~~", "<!--", "---\n", "![](", "a.md", `\url{`, "-1",
	}
	rapid.Check(t, func(t *rapid.T) {
		source := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 30).Draw(t, "source"), "")
		for _, file := range []string{"a.tex", "a.md"} {
			o := readOutline(file, memory{file: source})
			for _, q := range o.quotations {
				q.printed.Text = "7"
				if sentence := sentenceAround(q.at).filled(o.quotations); !strings.Contains(sentence, "7") {
					t.Errorf("%v is not in its sentence %q", q.at, sentence)
				}
			}
		}
	})
}
