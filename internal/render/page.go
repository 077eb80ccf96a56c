package render

import (
	"slices"
	"strconv"
)

// A figure is 6.5 inches wide, the text width of a letter page.
const (
	pageWidth  = 468
	pageMargin = 8
	textWidth  = pageWidth - 2*pageMargin
	panelGap   = 10
)

// scene lays the figure out for print.
func (f *Figure) scene() (*scene, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	s := &scene{title: oneLine(f.Title), width: pageWidth}
	y := s.paragraph(titlePen, point{pageMargin, pageMargin}, start, titlePen.wrap(f.Title, textWidth)) + 4
	if slices.Contains(f.Marks, "synthetic") {
		const text = "Rests on synthetic data"
		badge := pen{bold, 7.5, warning}
		s.box(highlight, point{pageMargin, y}, point{pageMargin + badge.width(text) + 8, y + 12})
		s.write(badge, point{pageMargin + 4, y + 8.7}, start, 0, text)
		y += 17
	}
	if len(f.Steps) > 0 {
		y = f.drawTimeline(s, y)
	} else {
		y = f.drawPanels(s, y)
	}
	for _, note := range f.footnotes() {
		y = s.paragraph(notePen, point{pageMargin, y + 2}, start, notePen.wrap(note, textWidth))
	}
	s.height = float64(int(y + pageMargin))
	return s, nil
}

func (f *Figure) footnotes() []string {
	notes := slices.Clone(f.Notes)
	if f.Reason != "" {
		notes = append(notes, notComputedNote(f.Reason))
	}
	if len(f.Marks) > 0 {
		notes = append(notes, marksNote(f.Marks))
	}
	return notes
}

// across is the number of panels in a row.
func (f *Figure) across() int {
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

func (f *Figure) drawPanels(s *scene, y float64) float64 {
	styles, across := f.styles(), f.across()
	y += drawLegend(s, f.sharedLegend(styles), point{pageMargin, y}, textWidth) + 3
	width := (textWidth - panelGap*float64(across-1)) / float64(across)
	for row := range slices.Chunk(f.layOutPanels(styles, width), across) {
		height := 0.0
		for i, p := range row {
			p.draw(s, point{pageMargin + float64(i)*(width+panelGap), y})
			height = max(height, p.height())
		}
		y += height + 6
	}
	return y - 3
}

// layOutPanels measures the panels, and lines up their plotting areas down
// each column and along each row.
func (f *Figure) layOutPanels(styles map[*Series]style, width float64) []*frame {
	tallest := 200.0
	if len(f.Panels) > 1 && width == textWidth {
		tallest = 130 // so that a stack of wide panels fits a page
	}
	ownLegends := f.sharedLegend(styles) == nil
	frames, extents := make([]*frame, len(f.Panels)), make([]extent, len(f.Panels))
	for i, p := range f.Panels {
		frames[i] = &frame{Panel: p, styles: styles, width: width}
		if ownLegends {
			frames[i].legend = legendOf(styles, p)
		}
		for _, other := range f.Panels {
			if e := other.valueExtent(); e.any && (other == p || f.SharedY || p.Scale != "" && p.Scale == other.Scale) {
				extents[i].add(e.low, e.high)
			}
		}
		frames[i].measureSide(extents[i], tallest)
	}
	across := f.across()
	for i, p := range frames {
		for j := i % across; j < len(frames); j += across {
			if frames[j].Horizontal == p.Horizontal {
				p.left = max(p.left, frames[j].left)
			}
		}
		p.measureEnds(extents[i])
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

// drawTimeline numbers the steps along an arrow, five at most to a row.
func (f *Figure) drawTimeline(s *scene, y float64) float64 {
	rows := (len(f.Steps) + 4) / 5
	across := (len(f.Steps) + rows - 1) / rows
	slot, number := (textWidth-8)/float64(across), 0
	for row := range slices.Chunk(f.Steps, across) {
		line, tip := y+16, pageMargin+slot*float64(len(row))+8
		s.stroke(softInk, 1, nil, point{pageMargin, line}, point{tip - 5, line})
		s.fill(softInk, point{tip, line}, point{tip - 7, line - 3.2}, point{tip - 7, line + 3.2})
		for i, step := range row {
			number++
			x := pageMargin + (float64(i)+0.5)*slot
			s.disc(palette[0], point{x, line}, 7.5)
			s.write(pen{bold, 8.5, paper}, point{x, line + 3}, middle, 0, strconv.Itoa(number))
			below := s.paragraph(panelPen, point{x, line + 12}, middle, panelPen.wrap(step.Label, slot-8))
			y = max(y, s.paragraph(tickPen, point{x, below + 2}, middle, tickPen.wrap(step.Detail, slot-8))+6)
		}
	}
	return y
}
