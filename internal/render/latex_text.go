package render

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// EscapeLaTeX makes any text compile as itself, with its subscripts.
func EscapeLaTeX(text string) string {
	var out strings.Builder
	for _, s := range spans(spellScripts(typesetProse(oneLine(text)))) {
		switch s.level {
		case subscript:
			out.WriteString(`\textsubscript{` + latexLetters(s.text) + `}`)
		case superscript:
			out.WriteString(`\textsuperscript{` + latexLetters(s.text) + `}`)
		default:
			out.WriteString(latexLetters(s.text))
		}
	}
	return out.String()
}

func latexLetters(text string) string {
	var out strings.Builder
	previous := ""
	for _, letter := range character.FindAllString(text, -1) {
		if letter == "-" && previous == "-" {
			out.WriteString("{}") // or the two would join as a dash
		}
		if letter == `"` && slices.Contains([]string{"", " ", "\u00a0", "("}, previous) {
			letter = "“" // or it would be printed as a closing mark
		}
		previous = letter
		if spelt, ok := spellLaTeX(letter); ok {
			out.WriteString(spelt)
		} else { // XeLaTeX and LuaLaTeX take any character; pdfLaTeX would stop
			out.WriteString(`\ifdefined\Umathchar{` + strings.Map(dropASCII, letter) + `}\else{?}\fi{}`)
		}
	}
	return out.String()
}

func dropASCII(r rune) rune {
	if r < utf8.RuneSelf {
		return -1
	}
	return r
}

// spellLaTeX writes one character and its accents in ASCII, if pdfLaTeX's default fonts have it.
func spellLaTeX(letter string) (string, bool) {
	runes := []rune(norm.NFD.String(letter))
	if composed := []rune(norm.NFC.String(letter)); latexSymbols[composed[0]] != "" {
		runes = composed // such as ≠
	}
	base := runes[0]
	spelt, known := latexSymbols[base]
	switch plain := norm.NFKC.String(string(base)); {
	case known:
	case strings.ContainsRune("#$%&_{}", base):
		spelt = `\` + string(base)
	case strings.ContainsRune("[]*", base): // \\ would take them as its own arguments
		spelt = "{" + string(base) + "}"
	case base < utf8.RuneSelf:
		spelt = string(base)
	case plain != string(base):
		spelt = latexLetters(plain)
	default:
		return "", false
	}
	for _, mark := range runes[1:] {
		accent, known := latexAccents[mark]
		switch {
		case known && accent.math != "" && strings.HasPrefix(spelt, "$") && unicode.IsLetter(base):
			spelt = `$\` + accent.math + "{" + strings.Trim(spelt, "$") + "}$"
		case known && base < utf8.RuneSelf && unicode.IsLetter(base):
			spelt = `\` + accent.text + "{" + spelt + "}"
		default:
			return "", false
		}
	}
	return spelt, true
}

var latexAccents = map[rune]struct{ text, math string }{
	'\u0300': {"`", "grave"}, '\u0301': {"'", "acute"}, '\u0302': {"^", "hat"}, '\u0303': {"~", "tilde"},
	'\u0304': {"=", "bar"}, '\u0305': {"=", "bar"}, '\u0306': {"u", "breve"}, '\u0307': {".", "dot"},
	'\u0308': {`"`, "ddot"}, '\u030a': {"r", ""}, '\u030b': {"H", ""}, '\u030c': {"v", "check"},
	'\u0323': {"d", ""}, '\u0327': {"c", ""}, '\u0332': {"b", "underline"},
}

var latexSymbols = func() map[rune]string {
	symbols := map[rune]string{
		'–': `--{}`, '—': `---`, '\u00a0': `~`, '\u2009': `\,`, '\u202f': `\,`, '−': `$-$`, '′': `$'$`,
		'‘': "{`}", '’': `{'}`, '“': "{``}", '”': `{''}`, '°': `$^\circ$`, '\u2011': `-`,
	}
	const (
		math = "α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota " +
			"κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega " +
			"Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega " +
			"≤ leq ≥ geq ≈ approx ≠ neq ± pm × times ÷ div · cdot ∞ infty → to ← leftarrow ↑ uparrow ↓ downarrow " +
			"∈ in √ surd ✓ surd ✗ times ∑ Sigma ∂ partial ℓ ell † dagger ‡ ddagger • bullet"
		text = `\ textbackslash ~ textasciitilde ^ textasciicircum < textless > textgreater | textbar ` + "` textasciigrave " +
			"€ texteuro £ pounds ¥ textyen ¢ textcent § S ¶ P © copyright ® textregistered ‰ textperthousand … dots " +
			"½ textonehalf ¼ textonequarter ¾ textthreequarters ⁄ textfractionsolidus " +
			"ß ss æ ae Æ AE œ oe Œ OE ø o Ø O ł l Ł L ı i"
	)
	for pair := range slices.Chunk(strings.Fields(math), 2) {
		symbols[[]rune(pair[0])[0]] = `$\` + pair[1] + `$`
	}
	for pair := range slices.Chunk(strings.Fields(text), 2) {
		symbols[[]rune(pair[0])[0]] = `\` + pair[1] + `{}`
	}
	return symbols
}()

// latexRuler measures text in Computer Modern, LaTeX's default, which is wider
// than most fonts that journals use.
func latexRuler(size float64) ruler {
	em := size
	if size > 8 {
		em *= 0.972 // the larger sizes are drawn narrower
	}
	return func(line string) (width float64) {
		for _, s := range spans(spellScripts(line)) {
			scale := 1.0
			if s.level != onTheLine {
				scale = 0.9
			}
			for _, r := range norm.NFD.String(s.text) {
				width += scale * em * computerModernWidth(r)
			}
		}
		return width
	}
}

// computerModernWidth is a character's width at 8 points, in ems, rounded up.
func computerModernWidth(r rune) float64 {
	for _, class := range computerModernWidths {
		if strings.ContainsRune(class.characters, r) {
			return class.width
		}
	}
	switch {
	case unicode.IsMark(r):
		return 0
	case unicode.Is(unicode.Greek, r) && unicode.IsLower(r):
		return 0.68
	case unicode.IsUpper(r):
		return 0.83
	}
	return 1.1
}

var computerModernWidths = []struct {
	characters string
	width      float64
}{
	{"il.,:;!'’‘[]|·′", 0.296}, {"fj", 0.325}, {" -\u00a0", 0.355}, {"rst()I", 0.42}, {"cez†‡", 0.473},
	{`0123456789ago$/*"“”–?\{}~^J`, 0.54}, {"kqvxy", 0.561}, {"bdhnpuS_", 0.591}, {"EFLPZ", 0.725},
	{"w€£", 0.77}, {"−+=<>&@±×≤≥≈", 0.827}, {"m%#", 0.886}, {"MW", 1.09}, {"…", 1.4},
}
