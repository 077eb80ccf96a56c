package render

import "slices"

const (
	sampleWidth   = 20
	legendLeading = 11
)

// A legendEntry stands for all the series that share a label.
type legendEntry struct {
	label  string
	style  style
	series []*Series
}

func legendOf(styles map[*Series]style, panels ...*Panel) (entries []legendEntry) {
	for _, p := range panels {
		for _, s := range p.Series {
			if s.Label == "" {
				continue
			}
			i := slices.IndexFunc(entries, func(e legendEntry) bool { return e.label == s.Label })
			if i < 0 {
				i, entries = len(entries), append(entries, legendEntry{label: s.Label, style: styles[s]})
			}
			if !slices.ContainsFunc(entries[i].series, func(other *Series) bool { return other.Kind == s.Kind }) {
				entries[i].series = append(entries[i].series, s)
			}
		}
	}
	return entries
}

// sharedLegend returns one legend for the figure if some panel shows every
// label. Otherwise each panel has its own.
func (f *Figure) sharedLegend(styles map[*Series]style) []legendEntry {
	all := legendOf(styles, f.Panels...)
	for _, p := range f.Panels {
		if len(legendOf(styles, p)) == len(all) {
			return all
		}
	}
	return nil
}

// swatchWidth leaves room for a solid bar beside a mark that it would hide.
func (e legendEntry) swatchWidth() float64 {
	if len(e.series) > 1 && slices.ContainsFunc(e.series, (*Series).solid) {
		return sampleWidth + 12
	}
	return sampleWidth
}

func (s *Series) solid() bool { return s.Kind == Bars || s.Kind == Histogram }

// drawSwatch draws a sample of the series, rightwards from at.
func (e legendEntry) drawSwatch(on *scene, at point) {
	left, right := point{at.x + 1, at.y}, point{at.x + sampleWidth - 1, at.y}
	centre := point{at.x + sampleWidth/2, at.y}
	for _, s := range e.series {
		switch s.Kind {
		case Line:
			on.stroke(e.style.colour(), lineWidth, e.style.dashes(), left, right)
			if s.marked() {
				e.style.mark(on, centre, lineMarker)
			}
		case Points:
			e.style.mark(on, centre, pointMarker)
		case Range:
			on.stroke(e.style.colour(), lineWidth, nil, left, right)
			if len(s.Y) > 0 {
				e.style.mark(on, centre, pointMarker)
			}
		case Band:
			on.box(translucent(e.style.colour(), bandOpacity), point{left.x, at.y - 4}, point{right.x, at.y + 4})
		default:
			on.box(e.style.colour(), point{at.x + e.swatchWidth() - 11, at.y - 3.5}, point{at.x + e.swatchWidth() - 1, at.y + 3.5})
		}
	}
}

// drawLegend flows the entries from corner and returns their height. Legends
// have room of their own above the axes, so they never cover data.
func drawLegend(on *scene, entries []legendEntry, corner point, width float64) float64 {
	const gap = 3
	var x, y, bottom float64
	for _, e := range entries {
		lines := axisPen.wrap(e.label, width-e.swatchWidth()-gap)
		needed := e.swatchWidth() + gap + axisPen.widest(lines)
		if x > 0 && x+needed > width {
			x, y = 0, bottom
		}
		e.drawSwatch(on, point{corner.x + x, corner.y + y + legendLeading/2.0 - 0.3})
		below := on.paragraph(axisPen, point{corner.x + x + e.swatchWidth() + gap, corner.y + y}, start, lines)
		bottom = max(bottom, below-corner.y+1)
		x += needed + 10
	}
	return bottom
}
