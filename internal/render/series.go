package render

import "slices"

const (
	lineWidth   = 1.4
	lineMarker  = 1.9
	pointMarker = 2.4
	bandOpacity = 56
)

// marked says whether a line has few enough points to mark each.
func (s *Series) marked() bool { return len(s.Y) <= 16 }

func (s *Series) x(i int) float64 {
	if len(s.X) == 0 {
		return float64(i)
	}
	return s.X[i]
}

// runs splits a series into stretches of indexes at which nothing is missing.
func (s *Series) runs(parts ...Values) (runs [][]int) {
	open := false
	for i := range parts[0] {
		if !finite(s.x(i)) || slices.ContainsFunc(parts, func(v Values) bool { return !finite(v[i]) }) {
			open = false
			continue
		}
		if !open {
			runs, open = append(runs, nil), true
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], i)
	}
	return runs
}

func (s *Series) present(parts ...Values) []int { return slices.Concat(s.runs(parts...)...) }

func (p *Panel) ofKind(kind Kind) []*Series {
	return slices.DeleteFunc(slices.Clone(p.Series), func(s *Series) bool { return s.Kind != kind })
}

func (p *Panel) count(kind Kind) int { return len(p.ofKind(kind)) }

// barsAcross is how many bars stand side by side in a category.
func (p *Panel) barsAcross() int {
	if p.Stacked {
		return min(p.count(Bars), 1)
	}
	return p.count(Bars)
}

// drawAreas draws what lies under the axes' lines: bands, bins and bars.
func (f *frame) drawAreas(on *scene) {
	for _, s := range f.ofKind(Band) {
		for _, run := range s.runs(s.Low, s.High) {
			var lower, upper []point
			for _, i := range run {
				lower, upper = append(lower, f.at(s.x(i), s.Low[i])), append(upper, f.at(s.x(i), s.High[i]))
			}
			slices.Reverse(lower)
			on.fill(translucent(f.styles[s].colour(), bandOpacity), append(upper, lower...)...)
		}
	}
	// Several histograms share each bin, side by side, so that none hides another.
	histograms := f.ofKind(Histogram)
	for k, s := range histograms {
		for _, i := range s.present(s.Y, s.X[min(1, len(s.X)):]) {
			bin := s.X[i+1] - s.X[i]
			width := 0.9 * bin / float64(len(histograms))
			from := s.X[i] + 0.05*bin + float64(k)*width
			on.box(f.styles[s].colour(), f.at(from, 0), f.at(from+width, s.Y[i]))
		}
	}
	across := float64(f.barsAcross())
	width := min(0.78/across, 0.12*float64(len(f.Categories)), 0.62)
	for k, s := range f.ofKind(Bars) {
		for _, i := range s.present(s.Y) {
			centre, base := float64(i)+(float64(k)-(across-1)/2)*width, 0.0
			if f.Stacked {
				centre, base = float64(i), f.stackBase(s, i)
			}
			on.box(f.styles[s].colour(), f.at(centre-0.46*width, base), f.at(centre+0.46*width, base+s.Y[i]))
		}
	}
}

// drawMarks draws what lies on top: lines, ranges and points.
func (f *frame) drawMarks(on *scene) {
	for _, s := range f.ofKind(Line) {
		f.drawLine(on, s)
	}
	ranges := f.ofKind(Range)
	for k, s := range ranges {
		shift := 0.0
		if n := float64(len(ranges)); len(f.Categories) > 0 {
			shift = (float64(k) - (n-1)/2) * min(0.7/n, 0.3)
		}
		f.drawRange(on, s, shift)
	}
	for _, s := range f.ofKind(Points) {
		radius := pointMarker
		if len(s.Y) > 40 {
			radius = 1.5
		}
		for _, i := range s.present(s.Y) {
			at := f.at(s.x(i), s.Y[i])
			if f.count(Bars) > 0 {
				on.disc(paper, at, 1.55*radius) // to stand out from a dark bar
			}
			f.styles[s].mark(on, at, radius)
		}
	}
}

func (f *frame) drawLine(on *scene, s *Series) {
	style := f.styles[s]
	for _, run := range s.runs(s.Y) {
		var points []point
		for _, i := range run {
			points = append(points, f.at(s.x(i), s.Y[i]))
		}
		on.stroke(style.colour(), lineWidth, style.dashes(), points...)
		if s.marked() || len(points) == 1 {
			for _, p := range points {
				style.mark(on, p, lineMarker)
			}
		}
	}
}

func (f *frame) drawRange(on *scene, s *Series, shift float64) {
	style := f.styles[s]
	serif := point{2.2, 0}
	if f.Horizontal {
		serif = point{0, 2.2}
	}
	for _, i := range s.present(s.Low, s.High) {
		ends := []point{f.at(s.x(i)+shift, s.Low[i]), f.at(s.x(i)+shift, s.High[i])}
		on.stroke(style.colour(), lineWidth, nil, ends...)
		for _, e := range ends {
			on.stroke(style.colour(), 0.9, nil, point{e.x - serif.x, e.y - serif.y}, point{e.x + serif.x, e.y + serif.y})
		}
	}
	for _, i := range s.present(s.Y) {
		style.mark(on, f.at(s.x(i)+shift, s.Y[i]), pointMarker)
	}
}
