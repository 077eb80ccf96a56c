package render

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// sidewaysBar is the room for each bar of a sideways panel, the same in all.
const sidewaysBar = 8.5

// barsAcross is how many bars stand side by side in a category.
func (p *Panel) barsAcross() int {
	if p.Stacked {
		return min(len(p.ofKind(Bars)), 1)
	}
	return len(p.ofKind(Bars))
}

// placeLength is the length on the page of one unit along the axis of places.
func (f *frame) placeLength() vg.Length {
	places, _ := f.axes()
	if f.Horizontal {
		return f.plotHeight / vg.Length(places.Max-places.Min)
	}
	return f.plotWidth() / vg.Length(places.Max-places.Min)
}

func (f *frame) addBars() {
	across := float64(f.barsAcross())
	width := min(0.78/across, 0.12*float64(len(f.Categories)), 0.62)
	if f.Horizontal {
		width = float64(sidewaysBar / f.placeLength())
	}
	for k, s := range f.ofKind(Bars) {
		shift := (float64(k) - (across-1)/2) * width
		base := func(int) float64 { return 0 }
		if f.Stacked {
			shift = 0
			base = func(i int) float64 { return f.stackBase(s, i) }
		}
		for _, i := range s.present(s.Y) {
			f.addBar(f.styles[s], float64(i)+shift, 0.92*width, base(i), s.Y[i])
		}
		f.addWhiskers(s, shift, base, draw.LineStyle{Color: paper, Width: 1.5}) // to stand out from a dark bar
		f.addWhiskers(s, shift, base, draw.LineStyle{Color: ink, Width: 0.7})
	}
}

// addHistograms sets several side by side in each bin, so that none hides another.
func (f *frame) addHistograms() {
	histograms := f.ofKind(Histogram)
	for k, s := range histograms {
		for _, i := range s.present(s.Y, s.X[min(1, len(s.X)):]) {
			bin := s.X[i+1] - s.X[i]
			width := 0.9 * bin / float64(len(histograms))
			f.addBar(f.styles[s], s.X[i]+0.05*bin+(float64(k)+0.5)*width, math.Abs(width), 0, s.Y[i])
		}
	}
}

// addBar makes each bar a chart of its own, since gonum's have no gaps and
// would stack a loss on top of a gain.
func (f *frame) addBar(s style, place, width, base, value float64) {
	bar := &plotter.BarChart{Values: plotter.Values{value}, Width: vg.Length(width) * f.placeLength(), Color: s.colour(), Horizontal: f.Horizontal}
	bar.StackOn(&plotter.BarChart{Values: plotter.Values{base}, XMin: place})
	f.add(bar)
	f.add(hatchedBar{s, f.xy(place-width/2, base), f.xy(place+width/2, base+value)})
}

// A hatchedBar rules a bar's area. Gonum fills only with plain colours.
type hatchedBar struct {
	style            style
	corner, opposite plotter.XY
}

func (h hatchedBar) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	a := vg.Point{X: x(h.corner.X), Y: y(h.corner.Y)}
	b := vg.Point{X: x(h.opposite.X), Y: y(h.opposite.Y)}
	c.Min = vg.Point{X: min(a.X, b.X), Y: min(a.Y, b.Y)}
	c.Max = vg.Point{X: max(a.X, b.X), Y: max(a.Y, b.Y)}
	hatch(c, h.style)
}

// hatch rules a canvas with the style's lines, as one path.
func hatch(c draw.Canvas, s style) {
	const spacing = 3
	angles, line := s.hatching()
	reach := (c.Size().X + c.Size().Y) / 2
	var path vg.Path
	for _, angle := range angles {
		sin, cos := math.Sincos(angle * math.Pi / 180)
		along := vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(reach)
		normal := vg.Point{X: vg.Length(-sin), Y: vg.Length(cos)}
		for i := -int(reach / spacing); i <= int(reach/spacing); i++ {
			middle := c.Center().Add(normal.Scale(vg.Length(i) * spacing))
			for _, segment := range c.ClipLinesXY([]vg.Point{middle.Sub(along), middle.Add(along)}) {
				path.Move(segment[0])
				path.Line(segment[1])
			}
		}
	}
	if len(path) > 0 {
		c.SetLineStyle(line)
		c.Stroke(path)
	}
}
