package render

import (
	"cmp"
	"math"
	"slices"
)

// A frame is a panel with its room worked out.
type frame struct {
	*Panel
	styles map[*Series]style
	legend []legendEntry

	width                    float64
	left, right, top, bottom float64 // margins around the plotting area
	plotHeight               float64

	places, values axis
	sideTitle      []string   // rotated, left of the ticks
	footTitle      []string   // under the ticks
	sideTicks      [][]string // the lines of each tick's label
	footTicks      [][]string
	footPen        pen
	slanted        bool // the labels along the foot are too long to lie level
	footTickHeight float64

	origin point // top left of the plotting area, once drawn
}

const (
	tickLength = 3
	slant      = 40 // degrees
)

func (f *frame) height() float64    { return f.top + f.plotHeight + f.bottom }
func (f *frame) plotWidth() float64 { return f.width - f.left - f.right }

// measureSide sets the plotting area's height and the least left margin.
func (f *frame) measureSide(values extent, tallest float64) {
	f.plotHeight = min(max(0.58*f.width, 95), tallest)
	f.right = 8
	title := f.YLabel
	if f.Horizontal {
		title = f.XLabel
		slot := 5 + 7*float64(max(f.count(Range), f.barsAcross(), 1))
		for _, name := range f.Categories {
			lines := tickPen.wrap(name, 0.42*f.width)
			f.sideTicks = append(f.sideTicks, lines)
			slot = max(slot, float64(len(lines))*tickPen.leading()+4)
		}
		f.plotHeight = max(slot*float64(len(f.Categories)), 40)
	} else {
		f.values = numericAxis(values, min(max(int(f.plotHeight/19), 4), 7), false, true)
		for _, text := range f.values.labels {
			f.sideTicks = append(f.sideTicks, []string{text})
		}
	}
	f.sideTitle = axisPen.wrap(title, f.plotHeight+14)
	f.left = float64(len(f.sideTitle))*axisPen.leading() + tickPen.widest(slices.Concat(f.sideTicks...)) + 9
}

// measureEnds sets the margins above and below, once the left one is final.
func (f *frame) measureEnds(values extent) {
	f.places, f.footPen = f.placeAxis(f.plotWidth()), tickPen
	foot, title := &f.places, f.XLabel
	if f.Horizontal {
		f.values = fittedAxis(values, f.plotWidth(), false, true)
		foot, title = &f.values, f.YLabel
	}
	if len(f.Categories) > 0 && !f.Horizontal {
		f.fitCategories()
	} else {
		for _, text := range foot.labels {
			f.footTicks = append(f.footTicks, []string{text})
			f.right = max(f.right, tickPen.width(text)/2+1)
		}
	}
	for _, lines := range f.footTicks {
		height := float64(len(lines)) * f.footPen.leading()
		if f.slanted {
			height = f.footPen.widest(lines)*math.Sin(slant*math.Pi/180) + f.footPen.size
		}
		f.footTickHeight = max(f.footTickHeight, height)
	}
	f.footTitle = axisPen.wrap(title, f.plotWidth())
	f.bottom = tickLength + 2 + f.footTickHeight + 2 + float64(len(f.footTitle))*axisPen.leading() + 2
	f.top = f.drawHead(&scene{}, point{}) + 7
}

// fitCategories wraps the names, in smaller type if need be. Failing that it
// shows every few of a long run of short names, or slants them.
func (f *frame) fitCategories() {
	slot := f.plotWidth() / float64(len(f.Categories))
	for _, f.footPen.size = range []float64{8, 7, 6.5} {
		f.footTicks = nil
		fits := true
		for _, name := range f.Categories {
			lines := f.footPen.wrapAtSpaces(name, slot-3)
			fits = fits && len(lines) <= 4 && f.footPen.widest(lines) <= slot-2.5
			f.footTicks = append(f.footTicks, lines)
		}
		if fits {
			return
		}
	}
	f.footPen.size = 7.5
	needed := f.footPen.widest(f.Categories) + 5
	if f.slanted = len(f.Categories) <= 12 && needed > 14 || needed > 32; f.slanted {
		needed = 10
	}
	every := int(math.Ceil(needed / slot))
	for i, name := range f.Categories {
		f.footTicks[i] = nil
		if i%every == 0 {
			room := min((f.left+(float64(i)+0.5)*slot)/math.Cos(slant*math.Pi/180), 110)
			f.footTicks[i] = []string{f.footPen.shorten(oneLine(name), room)}
		}
	}
}

func (p pen) shorten(text string, width float64) string {
	if p.width(text) <= width {
		return text
	}
	letters := []rune(text)
	for len(letters) > 1 && p.width(string(letters)+"…") > width {
		letters = letters[:len(letters)-1]
	}
	return string(letters) + "…"
}

// drawHead draws the panel's title and legend, and returns their height.
func (f *frame) drawHead(on *scene, corner point) float64 {
	indent := f.left
	if f.Horizontal || panelPen.width(f.Title) > f.width-indent {
		indent = 0
	}
	y := on.paragraph(panelPen, point{corner.x + indent, corner.y}, start, panelPen.wrap(f.Title, f.width-indent))
	if len(f.legend) > 0 {
		y += 2 + drawLegend(on, f.legend, point{corner.x + indent, y + 2}, f.width-indent)
	}
	return y - corner.y
}

// at is where a value at a place lies on the page.
func (f *frame) at(place, value float64) point {
	along, up := f.places.share(place), f.values.share(value)
	if f.Horizontal {
		return point{f.origin.x + up*f.plotWidth(), f.origin.y + along*f.plotHeight}
	}
	return point{f.origin.x + along*f.plotWidth(), f.origin.y + (1-up)*f.plotHeight}
}

func (f *frame) draw(on *scene, corner point) {
	f.origin = point{corner.x + f.left, corner.y + f.top}
	f.drawHead(on, corner)
	if !f.hasValues() {
		on.box(rgb(0xf4f4f4), f.origin, point{f.origin.x + f.plotWidth(), f.origin.y + f.plotHeight})
		lines := tickPen.wrap(notComputedNote(cmp.Or(f.Reason, "there are no values to draw")), f.plotWidth()-16)
		top := f.origin.y + (f.plotHeight-float64(len(lines))*tickPen.leading())/2
		on.paragraph(tickPen, point{f.origin.x + f.plotWidth()/2, top}, middle, lines)
		return
	}
	for _, v := range f.values.ticks {
		on.stroke(gridInk, 0.5, nil, f.at(f.places.low, v), f.at(f.places.high, v))
	}
	f.drawAreas(on)
	if f.values.low < 0 && f.values.high >= 0 {
		on.stroke(softInk, 0.6, nil, f.at(f.places.low, 0), f.at(f.places.high, 0))
	}
	f.drawSide(on, corner.x)
	f.drawFoot(on)
	f.drawReferences(on)
	f.drawMarks(on)
	if e := f.valueExtent(); f.count(Bars) > 0 && e.low == 0 && e.high == 0 { // or it would look like an omission
		on.write(tickPen, point{f.origin.x + f.plotWidth(), f.origin.y + tickPen.size}, end, 0, "All zero")
	}
}

func (p *Panel) hasValues() bool {
	return slices.ContainsFunc(p.Series, func(s *Series) bool {
		return slices.ContainsFunc(slices.Concat(s.Y, s.Low), finite)
	})
}

func (f *frame) drawSide(on *scene, edge float64) {
	for i, lines := range f.sideTicks {
		var y float64
		if f.Horizontal {
			y = f.at(float64(i), 0).y
		} else {
			y = f.at(0, f.values.ticks[i]).y
		}
		on.paragraph(tickPen, point{f.origin.x - 4, y - float64(len(lines))*tickPen.leading()/2}, end, lines)
	}
	for i, line := range f.sideTitle {
		on.write(axisPen, point{edge + axisPen.size + float64(i)*axisPen.leading(), f.origin.y + f.plotHeight/2}, middle, 90, line)
	}
}

func (f *frame) drawFoot(on *scene) {
	foot, y := f.places, f.origin.y+f.plotHeight
	if f.Horizontal {
		foot = f.values
	}
	on.stroke(softInk, 0.6, nil, point{f.origin.x, y}, point{f.origin.x + f.plotWidth(), y})
	for i, lines := range f.footTicks {
		if len(lines) == 0 {
			continue
		}
		x := f.origin.x + foot.share(foot.ticks[i])*f.plotWidth()
		on.stroke(softInk, 0.6, nil, point{x, y}, point{x, y + tickLength})
		if f.slanted {
			on.write(f.footPen, point{x + 2, y + tickLength + 6}, end, slant, lines[0])
		} else {
			on.paragraph(f.footPen, point{x, y + tickLength + 1}, middle, lines)
		}
	}
	on.paragraph(axisPen, point{f.origin.x + f.plotWidth()/2, y + tickLength + 3 + f.footTickHeight}, middle, f.footTitle)
}

func (f *frame) drawReferences(on *scene) {
	for _, r := range f.References {
		if !finite(r.Value) {
			continue
		}
		from, to := f.at(f.places.low, r.Value), f.at(f.places.high, r.Value)
		on.stroke(softInk, 0.6, []float64{2.5, 2}, from, to)
		if !f.Horizontal { // a level line
			on.write(referencePen, point{to.x, to.y - 2.5}, end, 0, referencePen.shorten(r.Label, f.plotWidth()))
		} else if text := referencePen.shorten(r.Label, f.plotWidth()/2); from.x < f.origin.x+f.plotWidth()/2 {
			on.write(referencePen, point{from.x + 2.5, f.origin.y + 7}, start, 0, text)
		} else {
			on.write(referencePen, point{from.x - 2.5, f.origin.y + 7}, end, 0, text)
		}
	}
}
