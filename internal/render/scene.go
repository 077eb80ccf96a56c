package render

import "image/color"

// A scene is a finished drawing that each image format replays. Lengths are
// in points, from the top left corner.
type scene struct {
	title         string
	width, height float64
	shapes        []shape
	labels        []label // drawn over the shapes
}

type point struct{ x, y float64 }

type colour = color.NRGBA

// A shape is a stroked line or, with no width, a filled polygon or disc.
type shape struct {
	points []point
	radius float64 // of a disc around the one point
	colour colour
	width  float64
	dashes []float64
}

// Where along its length a label is anchored.
const (
	start  = 0.0
	middle = 0.5
	end    = 1.0
)

type label struct {
	text   string
	pen    pen
	at     point // on the baseline
	anchor float64
	angle  float64 // degrees anticlockwise
}

func (s *scene) stroke(c colour, width float64, dashes []float64, points ...point) {
	if len(points) > 1 {
		s.shapes = append(s.shapes, shape{points: points, colour: c, width: width, dashes: dashes})
	}
}

func (s *scene) fill(c colour, points ...point) {
	if len(points) > 2 {
		s.shapes = append(s.shapes, shape{points: points, colour: c})
	}
}

func (s *scene) box(c colour, a, b point) { s.fill(c, a, point{b.x, a.y}, b, point{a.x, b.y}) }

func (s *scene) disc(c colour, centre point, radius float64) {
	s.shapes = append(s.shapes, shape{points: []point{centre}, radius: radius, colour: c})
}

func (s *scene) write(p pen, at point, anchor, angle float64, text string) {
	if text = oneLine(text); text != "" {
		s.labels = append(s.labels, label{text, p, at, anchor, angle})
	}
}

// paragraph writes lines down from top, and returns the y below them.
func (s *scene) paragraph(p pen, top point, anchor float64, lines []string) float64 {
	for _, line := range lines {
		s.write(p, point{top.x, top.y + 0.95*p.size}, anchor, 0, line)
		top.y += p.leading()
	}
	return top.y
}
