package render

import (
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// A typeface is Liberation Sans, which has Arial's widths: an SVG keeps its
// layout where the reader has only Arial or Helvetica.
type typeface struct {
	ttf []byte

	mu     sync.Mutex
	font   *sfnt.Font
	glyphs map[rune]*glyph
}

type glyph struct {
	missing bool
	advance float64       // in ems
	outline sfnt.Segments // in 64ths of a glyphEm
}

const glyphEm = 256

var (
	regular = &typeface{ttf: liberationsansregular.TTF}
	bold    = &typeface{ttf: liberationsansbold.TTF}
)

func (t *typeface) glyph(r rune) *glyph {
	t.mu.Lock()
	defer t.mu.Unlock()
	if g := t.glyphs[r]; g != nil {
		return g
	}
	if t.font == nil {
		parsed, err := sfnt.Parse(t.ttf)
		if err != nil {
			panic("render: the embedded font does not parse: " + err.Error())
		}
		t.font, t.glyphs = parsed, map[rune]*glyph{}
	}
	// On any error the index is 0, the font's empty box.
	index, _ := t.font.GlyphIndex(nil, r)
	advance, _ := t.font.GlyphAdvance(nil, index, fixed.I(glyphEm), font.HintingNone)
	outline, _ := t.font.LoadGlyph(nil, index, fixed.I(glyphEm), nil)
	t.glyphs[r] = &glyph{index == 0, float64(advance) / (64 * glyphEm), outline}
	return t.glyphs[r]
}

// drawable replaces each character that the font lacks by its plain form (ₜ by
// t), or else by a box.
func (t *typeface) drawable(text string) string {
	var out strings.Builder
	for _, r := range norm.NFC.String(text) {
		if !t.glyph(r).missing {
			out.WriteRune(r)
			continue
		}
		for _, plain := range norm.NFKC.String(string(r)) {
			if t.glyph(plain).missing {
				plain = '□'
			}
			out.WriteRune(plain)
		}
	}
	return out.String()
}

// A pen is a way to write text. Sizes are in points.
type pen struct {
	face   *typeface
	size   float64
	colour colour
}

func (p pen) leading() float64 { return 1.25 * p.size }

func (p pen) width(text string) (width float64) {
	for _, r := range text {
		width += p.face.glyph(r).advance
	}
	return width * p.size
}

func (p pen) widest(lines []string) (width float64) {
	for _, line := range lines {
		width = max(width, p.width(line))
	}
	return width
}

// wrap breaks text into lines no wider than width, within words if it must.
func (p pen) wrap(text string, width float64) (lines []string) {
	for _, line := range p.wrapAtSpaces(text, width) {
		start, used := 0, 0.0
		for i, r := range line {
			advance := p.face.glyph(r).advance * p.size
			if used += advance; used > width+1e-9 && i > start {
				lines, start, used = append(lines, line[start:i]), i, advance
			}
		}
		lines = append(lines, line[start:])
	}
	return lines
}

func (p pen) wrapAtSpaces(text string, width float64) []string {
	return wrapWords(text, func(line string) bool { return p.width(line) <= width })
}
