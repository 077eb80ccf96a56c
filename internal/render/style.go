package render

import "slices"

func rgb(hex uint32) colour {
	return colour{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

func translucent(c colour, alpha uint8) colour {
	c.A = alpha
	return c
}

var (
	ink       = rgb(0x1c1c1c)
	softInk   = rgb(0x555555)
	gridInk   = rgb(0xe4e4e4)
	paper     = rgb(0xffffff)
	warning   = rgb(0x8a3b00)
	highlight = rgb(0xffe9c7)

	titlePen     = pen{bold, 11, ink}
	panelPen     = pen{bold, 9, ink}
	axisPen      = pen{regular, 8.5, ink}
	tickPen      = pen{regular, 8, softInk}
	notePen      = pen{regular, 7.5, softInk}
	referencePen = pen{regular, 7, softInk}
)

// The palette follows Okabe and Ito's hues for colour-blind readers, with
// neighbours alternately dark and light so that bars also differ in grey.
// Lines differ in dashes and markers as well.
var (
	palette = []colour{
		rgb(0x17507f), rgb(0xe69f00), rgb(0xb5446e), rgb(0x7fc1ea),
		rgb(0x00805e), rgb(0xb3b3b3), rgb(0x262626), rgb(0xd55e00),
	}
	dashPatterns = [][]float64{nil, {5, 2}, {1.4, 1.6}, {6, 1.8, 1.4, 1.8}, {9, 2.5}}
	markers      = [][]point{
		nil, // a disc
		{{-.88, -.88}, {.88, -.88}, {.88, .88}, {-.88, .88}},
		{{0, -1.3}, {1.2, .85}, {-1.2, .85}},
		{{0, -1.3}, {1.2, 0}, {0, 1.3}, {-1.2, 0}},
		{{0, 1.3}, {1.2, -.85}, {-1.2, -.85}},
	}
)

// A style is a series' place in the palette.
type style int

func (s style) colour() colour    { return palette[int(s)%len(palette)] }
func (s style) dashes() []float64 { return dashPatterns[int(s)%len(dashPatterns)] }

func (s style) mark(on *scene, at point, radius float64) {
	corners := slices.Clone(markers[int(s)%len(markers)])
	if corners == nil {
		on.disc(s.colour(), at, radius)
	}
	for i, c := range corners {
		corners[i] = point{at.x + radius*c.x, at.y + radius*c.y}
	}
	on.fill(s.colour(), corners...)
}

// styles gives a label one style throughout the figure. Other series, and
// labels that only one panel's own legend shows, take the first styles that
// their panel leaves free.
func (f *Figure) styles() map[*Series]style {
	var common []string
	oneLegend := f.sharedLegend(nil) != nil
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
