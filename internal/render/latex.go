package render

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"
)

// LaTeX writes a table float that needs booktabs and graphicx, and compiles
// with pdfLaTeX. A table too large for the page is scaled down to fit.
func (t *Table) LaTeX() ([]byte, error) {
	g, err := t.Grid()
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	fmt.Fprintf(&out, "%% Needs \\usepackage{booktabs,graphicx}\n\\begin{table}[htbp]\n\\centering\\small\n\\caption{%s}\n\\smallskip\n", escapeLaTeX(g.Title))
	if len(g.Rows) > 0 {
		out.WriteString("\\sbox0{%\n")
		g.writeTabular(&out)
		out.WriteString(`}
\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
\ifdim\dimexpr\ht0+\dp0\relax>0.8\textheight\sbox0{\resizebox*{!}{0.8\textheight}{\usebox0}}\fi
\usebox0
`)
	}
	if len(g.Notes) > 0 {
		out.WriteString("\\par\\smallskip\n\\begin{minipage}{\\linewidth}\\footnotesize\n")
		for _, note := range g.Notes {
			out.WriteString(escapeLaTeX(note) + "\\par\n")
		}
		out.WriteString("\\end{minipage}\n")
	}
	out.WriteString("\\end{table}\n")
	return out.Bytes(), nil
}

func (g *Grid) writeTabular(out *bytes.Buffer) {
	align, header := "l", []string{escapeLaTeX(g.Stub)}
	for _, c := range g.Columns {
		side := "r"
		if c.Words {
			side = "l"
		}
		align += side
		header = append(header, stacked(c.Label, 14, side, "b"))
	}
	fmt.Fprintf(out, "\\begin{tabular}{%s}\n\\toprule\n", align)
	if g.Groups != nil {
		rules, first := "", 2
		for _, group := range g.Groups {
			fmt.Fprintf(out, " & \\multicolumn{%d}{c}{%s}", group.Span, stacked(group.Label, 14*group.Span, "c", "b"))
			if group.Label != "" {
				rules += fmt.Sprintf("\\cmidrule(lr){%d-%d}", first, first+group.Span-1)
			}
			first += group.Span
		}
		fmt.Fprintf(out, " \\\\\n%s\n", rules)
	}
	fmt.Fprintf(out, "%s \\\\\n\\midrule\n", strings.Join(header, " & "))
	for i, r := range g.Rows {
		if i > 0 && (r.Rule || r.Section != "") {
			out.WriteString("\\addlinespace\n")
		}
		if r.Section != "" {
			fmt.Fprintf(out, "\\multicolumn{%d}{l}{\\emph{%s}} \\\\\n", len(header), escapeLaTeX(r.Section))
		}
		out.WriteString(stacked(r.Label, 50, "l", "t"))
		for _, c := range r.Cells {
			if c.Number {
				out.WriteString(" & " + escapeLaTeX(Typeset(c.Text)))
			} else {
				out.WriteString(" & " + stacked(c.Text, 45, "l", "t"))
			}
		}
		out.WriteString(" \\\\\n")
	}
	out.WriteString("\\bottomrule\n\\end{tabular}")
}

// stacked breaks long text into lines of about width characters.
func stacked(text string, width int, side, anchor string) string {
	lines := wrapWords(text, func(line string) bool { return utf8.RuneCountInString(line) <= width })
	for i, line := range lines {
		lines[i] = escapeLaTeX(line)
	}
	if len(lines) < 2 {
		return strings.Join(lines, "")
	}
	return fmt.Sprintf(`\begin{tabular}[%s]{@{}%s@{}}%s\end{tabular}`, anchor, side, strings.Join(lines, `\\`))
}

// wrapWords breaks text at spaces into the longest lines that fit.
func wrapWords(text string, fits func(line string) bool) (lines []string) {
	for word := range strings.SplitSeq(oneLine(text), " ") {
		if n := len(lines); n > 0 && fits(lines[n-1]+" "+word) {
			lines[n-1] += " " + word
		} else if word != "" {
			lines = append(lines, word)
		}
	}
	return lines
}

// escapeLaTeX makes s plain text. Brackets and stars are braced because \\
// would take them as its own arguments.
func escapeLaTeX(s string) string {
	var out strings.Builder
	for _, r := range oneLine(s) {
		switch command, known := latexCommands[r]; {
		case known:
			out.WriteString(command)
		case strings.ContainsRune("#$%&_{}", r):
			out.WriteString(`\` + string(r))
		case strings.ContainsRune("[]*", r):
			out.WriteString("{" + string(r) + "}")
		case r == '\u0304' || r == '\u0302' || r == '\u0303' || r == '\u0332':
			// pdfLaTeX stops at a combining accent; a prime keeps the symbol distinct.
			out.WriteString(`$'$`)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

var latexCommands = func() map[rune]string {
	commands := map[rune]string{
		'\\': `\textbackslash{}`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`,
		'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`, '`': `\textasciigrave{}`,
		'–': `--`, '—': `---`, '\u00a0': `~`, '\u2009': `\,`, '\u202f': `\,`, '−': `$-$`, '′': `$'$`,
	}
	const symbols = "α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota " +
		"κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega " +
		"Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega " +
		"≤ leq ≥ geq ≈ approx ≠ neq ± pm × times · cdot ∞ infty → to ← leftarrow ∈ in √ surd ∑ sum ∂ partial ℓ ell"
	fields := strings.Fields(symbols)
	for i := 0; i < len(fields); i += 2 {
		commands[[]rune(fields[i])[0]] = `$\` + fields[i+1] + `$`
	}
	for i, r := range []rune("₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ") {
		commands[r] = `\textsubscript{` + string("0123456789+-aeoxhklmnpstijruv"[i]) + `}`
	}
	for i, r := range []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸ") {
		commands[r] = `\textsuperscript{` + string("0123456789+-abcdefghijklmnoprstuvwxy"[i]) + `}`
	}
	return commands
}()
