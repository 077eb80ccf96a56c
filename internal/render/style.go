package render

import (
	"image/color"
	"slices"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

var (
	ink       = rgb(0x1c1c1c)
	softInk   = rgb(0x555555)
	paper     = rgb(0xffffff)
	highlight = rgb(0xffe9c7)

	titlePen     = newPen(xfont.WeightBold, 11, ink)
	badgePen     = newPen(xfont.WeightBold, 7.5, rgb(0x8a3b00))
	panelPen     = newPen(xfont.WeightBold, 9, ink)
	axisPen      = newPen(xfont.WeightNormal, 8.5, ink)
	tickPen      = newPen(xfont.WeightNormal, 8, softInk)
	notePen      = newPen(xfont.WeightNormal, 7.5, softInk)
	referencePen = newPen(xfont.WeightNormal, 7, softInk)

	axisLine      = draw.LineStyle{Color: softInk, Width: 0.6}
	gridLine      = draw.LineStyle{Color: rgb(0xe4e4e4), Width: 0.5}
	referenceLine = draw.LineStyle{Color: softInk, Width: 0.6, Dashes: []vg.Length{2.5, 2}}
	eventLine     = draw.LineStyle{Color: softInk, Width: 0.6, Dashes: []vg.Length{0.8, 1.6}}
)

// The palette follows Okabe and Ito's hues for colour-blind readers, with
// neighbours alternately dark and light. So that a grey print loses nothing,
// lines also differ in dashes and markers, and bars in hatching.
var (
	palette = []color.NRGBA{
		rgb(0x17507f), rgb(0xe69f00), rgb(0xb5446e), rgb(0x7fc1ea),
		rgb(0x00805e), rgb(0xb3b3b3), rgb(0x262626), rgb(0xd55e00),
	}
	dashPatterns = [][]vg.Length{nil, {5, 2}, {1.4, 1.6}, {6, 1.8, 1.4, 1.8}, {9, 2.5}}
	markers      = []draw.GlyphDrawer{
		draw.CircleGlyph{},
		polygonGlyph{{X: -.88, Y: -.88}, {X: .88, Y: -.88}, {X: .88, Y: .88}, {X: -.88, Y: .88}},
		polygonGlyph{{Y: 1.3}, {X: 1.2, Y: -.85}, {X: -1.2, Y: -.85}},
		polygonGlyph{{Y: -1.3}, {X: 1.2}, {Y: 1.3}, {X: -1.2}},
		polygonGlyph{{Y: -1.3}, {X: 1.2, Y: .85}, {X: -1.2, Y: .85}},
	}
	// Each hatching lists the angles of its lines, in degrees.
	hatchings = [][]float64{nil, nil, {45}, {135}, {45, 135}, {0}, {90}, {0, 90}, {135}, {90}, {0}}
)

// A polygonGlyph is a marker with corners in units of its radius. Gonum has
// three filled markers, of unequal weight.
type polygonGlyph []vg.Point

func (g polygonGlyph) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	corners := make([]vg.Point, len(g))
	for i, corner := range g {
		corners[i] = at.Add(corner.Scale(style.Radius))
	}
	c.FillPolygon(style.Color, corners)
}

// A style is a series' place in the palette.
type style int

func (s style) colour() color.NRGBA { return palette[int(s)%len(palette)] }

func (s style) translucent(alpha uint8) color.NRGBA {
	c := s.colour()
	c.A = alpha
	return c
}

func (s style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.colour(), Width: 1.4, Dashes: dashPatterns[int(s)%len(dashPatterns)]}
}

func (s style) marker(radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: s.colour(), Radius: radius, Shape: markers[int(s)%len(markers)]}
}

// hatching is white on a dark bar and dark on a light one.
func (s style) hatching() (angles []float64, line draw.LineStyle) {
	line = draw.LineStyle{Color: paper, Width: 0.55}
	if grey(s.colour()) > 140 {
		line = draw.LineStyle{Color: ink, Width: 0.4}
	}
	return hatchings[int(s)%len(hatchings)], line
}

func grey(c color.Color) uint8 { return color.GrayModel.Convert(c).(color.Gray).Y }

// styles gives a label one style throughout the figure. Other series, and
// labels that only one panel's own legend shows, take the first styles that
// their panel leaves free.
func (f *Figure) styles() map[*Series]style {
	var common []string
	oneLegend := f.sharesLegend()
	for _, e := range legendOf(nil, f.Panels...) {
		panels := 0
		for _, p := range f.Panels {
			if slices.ContainsFunc(p.Series, func(s *Series) bool { return s.Label == e.label }) {
				panels++
			}
		}
		if oneLegend || panels > 1 {
			common = append(common, e.label)
		}
	}
	styles := map[*Series]style{}
	for _, p := range f.Panels {
		taken, byLabel := map[style]bool{}, map[string]style{}
		for _, s := range p.Series {
			if i := slices.Index(common, s.Label); i >= 0 {
				byLabel[s.Label], taken[style(i)] = style(i), true
			}
		}
		for _, s := range p.Series {
			chosen, known := byLabel[s.Label]
			if !known || s.Label == "" {
				for chosen = 0; taken[chosen]; chosen++ {
				}
			}
			styles[s], byLabel[s.Label], taken[chosen] = chosen, chosen, true
		}
	}
	return styles
}
