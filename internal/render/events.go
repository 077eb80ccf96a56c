package render

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// An eventLabel is an upright line that rises above the plotting area to its
// label. Lengths are from the area's left edge.
type eventLabel struct {
	text           string
	line, from, to vg.Length
	row            int // 1 is just above the area; 0 is for no label
}

const eventLeading = 8.5

// placeEvents puts each label right of its line, above any later label that
// it would touch, and returns the room that they need.
func (f *frame) placeEvents() vg.Length {
	rows := 0
	latestFirst := slices.SortedStableFunc(slices.Values(f.Events), func(a, b Reference) int { return cmp.Compare(b.Value, a.Value) })
	for _, event := range latestFirst {
		share := f.plot.X.Norm(event.Value)
		if f.Horizontal || !(share >= 0 && share <= 1) {
			continue
		}
		e := eventLabel{text: referencePen.ruler().shorten(event.Label, f.plotWidth().Points()*0.7), line: vg.Length(share) * f.plotWidth()}
		width := referencePen.Width(e.text)
		e.from = e.line + 2
		if e.from+width > f.plotWidth()+f.right {
			e.from = max(e.line-2-width, -f.left)
		}
		e.to = e.from + width
		if e.text != "" {
			e.row = f.freeRow(e)
		}
		rows = max(rows, e.row)
		f.events = append(f.events, e)
	}
	return max(vg.Length(rows)*eventLeading-3, 0)
}

func (f *frame) freeRow(e eventLabel) int {
	row := 1
	for _, other := range f.events {
		if e.from < other.to+4 && other.from < e.to+6 {
			row = max(row, other.row+1)
		}
	}
	return row
}

// drawEvents is no plotter, since those stay within the plotting area.
func (f *frame) drawEvents(data draw.Canvas) {
	for _, e := range f.events {
		top := data.Max.Y + vg.Length(e.row)*eventLeading
		data.StrokeLine2(eventLine, data.Min.X+e.line, data.Min.Y, data.Min.X+e.line, top)
		data.FillText(referencePen.Style, vg.Point{X: data.Min.X + e.from, Y: top - 5.5}, e.text)
	}
}
