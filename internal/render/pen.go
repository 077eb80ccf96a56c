package render

import (
	"image/color"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A pen is a way to write on a figure. The typeface is Liberation Sans, which
// has Arial's widths: an SVG keeps its layout where the reader has only Arial.
type pen struct{ text.Style }

func newPen(weight xfont.Weight, size vg.Length, colour color.Color) pen {
	sans := font.Font{Typeface: "Liberation", Variant: "Sans", Weight: weight, Size: size}
	return pen{text.Style{Color: colour, Font: sans, Handler: typesetter{text.Plain{Fonts: font.DefaultCache}}}}
}

func (p pen) aligned(x text.XAlignment, y text.YAlignment) text.Style {
	p.XAlign, p.YAlign = x, y
	return p.Style
}

func (p pen) ruler() ruler { return func(line string) float64 { return p.Width(line).Points() } }

// wrap breaks text into lines, joined by newlines as gonum takes them.
func (p pen) wrap(text string, width vg.Length) string {
	return strings.Join(p.ruler().wrap(text, width.Points()), "\n")
}

// paragraph writes lines down from a point, and returns the y below them.
func (p pen) paragraph(c draw.Canvas, top vg.Point, align text.XAlignment, lines string) vg.Length {
	if lines == "" {
		return top.Y
	}
	c.FillText(p.aligned(align, text.YTop), vg.Point{X: top.X, Y: top.Y + p.FontExtents().Descent}, lines)
	return top.Y - p.Height(lines) - 0.1*p.Font.Size
}

// A typesetter is gonum's plain text with subscripts. Its LaTeX handler has
// none, and its plain one sets lines closer than it measures them.
type typesetter struct{ text.Plain }

// Extents are Liberation Sans's, with more room between lines.
func (typesetter) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: 0.905 * f.Size, Descent: 0.212 * f.Size, Height: 1.22 * f.Size}
}

// A run is a span in its type, with its place on the line.
type run struct {
	text string
	face font.Face
	at   vg.Point
}

func (t typesetter) set(line string, f font.Font) (runs []run, width vg.Length) {
	for _, s := range spans(spellScripts(line)) {
		size, rise := f.Size, vg.Length(0)
		switch s.level {
		case subscript:
			size, rise = 0.75*f.Size, -0.17*f.Size
		case superscript:
			size, rise = 0.75*f.Size, 0.33*f.Size
		}
		face := t.Fonts.Lookup(f, size)
		words := strings.TrimLeft(s.text, " ") // SVG would drop leading spaces
		width += face.Width(s.text[:len(s.text)-len(words)])
		if words != "" {
			runs = append(runs, run{words, face, vg.Point{X: width, Y: rise}})
			width += face.Width(drawable(face, words))
		}
	}
	return runs, width
}

func (t typesetter) Box(line string, f font.Font) (width, height, depth vg.Length) {
	_, width = t.set(line, f)
	return width, t.Extents(f).Ascent, t.Extents(f).Descent
}

func (t typesetter) Draw(c vg.Canvas, lines string, style text.Style, at vg.Point) {
	if style.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Translate(at)
		c.Rotate(style.Rotation)
		at = vg.Point{}
	}
	c.SetColor(style.Color)
	all := t.Lines(lines)
	lastBaseline := at.Y + vg.Length(style.YAlign)*style.Height(lines)
	for i, line := range all {
		runs, width := t.set(line, style.Font)
		start := vg.Point{
			X: at.X + vg.Length(style.XAlign)*width,
			Y: lastBaseline + vg.Length(len(all)-1-i)*t.Extents(style.Font).Height,
		}
		for _, r := range runs {
			c.FillString(r.face, start.Add(r.at), r.text)
		}
	}
}
