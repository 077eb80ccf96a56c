package render

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
)

const (
	defaultWidth = 468 // 6.5 inches, the text width of a letter page
	pageMargin   = 8
	panelGap     = 10
)

func (f *Figure) width() vg.Length     { return vg.Length(cmp.Or(f.Print.Width, defaultWidth)) }
func (f *Figure) textWidth() vg.Length { return f.width() - 2*pageMargin }

// picture lays the figure out for print. Its height is found by a trial drawing.
func (f *Figure) picture() (picture, error) {
	if err := f.Validate(); err != nil {
		return picture{}, err
	}
	f = f.withoutEmptyPanels()
	across := vg.Length(f.across())
	frames := f.layOutPanels((f.textWidth() - panelGap*(across-1)) / across)
	bottom := f.drawPage(trialCanvas(), frames)
	height := vg.Length(math.Ceil(pageMargin - bottom.Points()))
	return picture{f.width(), height, func(c draw.Canvas) {
		c.SetColor(paper)
		c.Fill(c.Rectangle.Path())
		f.drawPage(c, frames)
	}}, nil
}

// trialCanvas has its top at zero, and shows nothing.
func trialCanvas() draw.Canvas { return draw.Canvas{Canvas: new(recorder.Canvas)} }

// drawPage draws down from the top of the canvas, and returns the y that it reached.
func (f *Figure) drawPage(c draw.Canvas, frames []*frame) vg.Length {
	captioned := !f.Print.Uncaptioned || len(frames)+len(f.Steps) == 0
	y := c.Max.Y - pageMargin
	if captioned {
		y = titlePen.paragraph(c, vg.Point{X: pageMargin, Y: y}, text.XLeft, titlePen.wrap(f.Title, f.textWidth())) - 4
	}
	if slices.Contains(f.Marks, "synthetic") { // with or without a caption: it must not pass for data
		const warning = "Rests on synthetic data"
		badge := vg.Rectangle{Min: vg.Point{X: pageMargin, Y: y - 12}, Max: vg.Point{X: pageMargin + badgePen.Width(warning) + 8, Y: y}}
		c.SetColor(highlight)
		c.Fill(badge.Path())
		c.FillText(badgePen.Style, badge.Min.Add(vg.Point{X: 4, Y: 3.3}), warning)
		y -= 17
	}
	if len(f.Steps) > 0 {
		y = f.drawTimeline(c, y)
	} else {
		y = f.drawPanels(c, frames, y)
	}
	for _, note := range f.Footnotes() {
		if captioned && note != syntheticNote {
			y = notePen.paragraph(c, vg.Point{X: pageMargin, Y: y - 2}, text.XLeft, notePen.wrap(note, f.textWidth()))
		}
	}
	return y
}

// Footnotes are the figure's own notes, then reasons and cautions.
func (f *Figure) Footnotes() []string {
	notes := slices.Clone(f.Notes)
	if f.Reason != "" {
		notes = append(notes, notComputedNote(f.Reason))
	}
	return append(notes, Cautions(f.Marks)...)
}

// withoutEmptyPanels returns a copy in which notes replace the panels that would show nothing.
func (f *Figure) withoutEmptyPanels() *Figure {
	shown := *f
	shown.Panels, shown.Notes = nil, slices.Clone(f.Notes)
	var reasons []string
	titles := map[string][]string{}
	for _, p := range f.Panels {
		reason := p.whyEmpty()
		if reason == "" {
			shown.Panels = append(shown.Panels, p)
			continue
		}
		if !slices.Contains(reasons, reason) {
			reasons = append(reasons, reason)
		}
		if p.Title != "" {
			titles[reason] = append(titles[reason], "“"+p.Title+"”")
		}
	}
	for _, reason := range reasons {
		note := "Not drawn: " + sentence(reason)
		if len(titles[reason]) > 0 {
			note = "No panel for " + strings.Join(titles[reason], ", ") + ": " + sentence(reason)
		}
		shown.Notes = append(shown.Notes, note)
	}
	return &shown
}

// whyEmpty is "" for a panel that has something to show.
func (p *Panel) whyEmpty() string {
	var e extent
	for _, s := range p.Series {
		e.add(slices.Concat(s.Y, s.Low, s.High)...)
	}
	switch {
	case !e.any:
		return cmp.Or(p.Reason, "there are no values")
	case e.low == 0 && e.high == 0 && len(p.ofKind(Bars)) == len(p.Series):
		return "every value is zero"
	}
	return ""
}

// across is the number of panels in a row. A narrow figure has fewer, so that they stay legible.
func (f *Figure) across() int {
	if f.width() >= defaultWidth {
		return f.acrossFullWidth()
	}
	narrowest := vg.Length(140)
	if slices.ContainsFunc(f.Panels, func(p *Panel) bool { return p.Horizontal }) {
		narrowest = 160
	} else if len(f.Panels) > 4 { // or they would not fit a page
		narrowest = 100
	}
	return min(max(int((f.textWidth()+panelGap)/(narrowest+panelGap)), 1), f.acrossFullWidth())
}

func (f *Figure) acrossFullWidth() int {
	switch n := len(f.Panels); {
	case f.Columns > 0:
		return max(min(f.Columns, n, 4), 1)
	case n <= 1:
		return 1
	case slices.ContainsFunc(f.Panels, func(p *Panel) bool { return p.Horizontal }):
		return 2
	case n%3 == 0 || n > 8:
		return 3
	}
	return 2
}

func (f *Figure) drawPanels(c draw.Canvas, frames []*frame, y vg.Length) vg.Length {
	y = drawLegend(c, f.sharedLegend(), vg.Point{X: pageMargin, Y: y}, f.textWidth()) - 3
	for row := range slices.Chunk(frames, f.across()) {
		var height vg.Length
		for i, p := range row {
			p.draw(c, vg.Point{X: pageMargin + vg.Length(i)*(p.width+panelGap), Y: y})
			height = max(height, p.height())
		}
		y -= height + 6
	}
	return y + 3
}

// layOutPanels measures the panels, and lines up their plotting areas down
// each column and along each row. Gonum's Align would give all rows one
// height, however many bars they hold.
func (f *Figure) layOutPanels(width vg.Length) []*frame {
	tallest := vg.Length(200)
	if len(f.Panels) > 1 && width == f.textWidth() {
		tallest = min(130, max(300/vg.Length(len(f.Panels)), 85)) // so that a stack of wide panels fits a page
	}
	styles, across := f.styles(), f.across()
	var sizes extent
	for _, p := range f.Panels {
		for _, s := range p.Series {
			sizes.add(s.Sizes...)
		}
	}
	frames := make([]*frame, len(f.Panels))
	for i, p := range f.Panels {
		frames[i] = &frame{Panel: p, styles: styles, width: width, extent: f.valueExtent(p), largestSize: sizes.high}
		if !f.sharesLegend() {
			frames[i].legend = informativeLegend(styles, p)
		}
		frames[i].measureSide(tallest)
	}
	for i, p := range frames {
		for j, other := range frames {
			sameColumn := i%across == j%across && p.Horizontal == other.Horizontal
			sameScale := p.Horizontal && other.Horizontal && f.shareScale(p.Panel, other.Panel)
			if sameColumn || sameScale {
				p.left = max(p.left, other.left)
			}
		}
	}
	flushTitles := slices.ContainsFunc(frames, func(p *frame) bool { return !p.titleFits() })
	for _, p := range frames {
		p.flushTitle = flushTitles
		p.measureEnds()
	}
	for row := range slices.Chunk(frames, across) {
		for _, p := range row {
			for _, other := range row {
				p.top = max(p.top, other.top)
			}
		}
	}
	return frames
}

func (f *Figure) shareScale(a, b *Panel) bool {
	return a == b || f.SharedY || (a.Scale != "" && a.Scale == b.Scale)
}

// valueExtent covers the values of a panel and of those that share its scale.
func (f *Figure) valueExtent(p *Panel) (all extent) {
	for _, other := range f.Panels {
		if e := other.valueExtent(); e.any && f.shareScale(p, other) {
			all.add(e.low, e.high)
		}
	}
	return all
}

// drawTimeline numbers the steps along an arrow, five at most to a row of the default width.
func (f *Figure) drawTimeline(c draw.Canvas, y vg.Length) vg.Length {
	most := max(int(5*f.width()/defaultWidth), 2)
	rows := (len(f.Steps) + most - 1) / most
	across := (len(f.Steps) + rows - 1) / rows
	slot, number := (f.textWidth()-8)/vg.Length(across), 0
	numeral := newPen(xfont.WeightBold, 8.5, paper).aligned(text.XCenter, text.YBottom)
	for row := range slices.Chunk(f.Steps, across) {
		line, tip := y-16, pageMargin+slot*vg.Length(len(row))+8
		c.StrokeLine2(draw.LineStyle{Color: softInk, Width: 1}, pageMargin, line, tip-5, line)
		c.FillPolygon(softInk, []vg.Point{{X: tip, Y: line}, {X: tip - 7, Y: line - 3.2}, {X: tip - 7, Y: line + 3.2}})
		for i, step := range row {
			number++
			x := pageMargin + (vg.Length(i)+0.5)*slot
			c.DrawGlyphNoClip(style(0).marker(7.5), vg.Point{X: x, Y: line})
			c.FillText(numeral, vg.Point{X: x, Y: line - 3}, strconv.Itoa(number))
			below := panelPen.paragraph(c, vg.Point{X: x, Y: line - 12}, text.XCenter, panelPen.wrap(step.Label, slot-8))
			below = tickPen.paragraph(c, vg.Point{X: x, Y: below - 2}, text.XCenter, tickPen.wrap(step.Detail, slot-8))
			y = min(y, below-6)
		}
	}
	return y
}
