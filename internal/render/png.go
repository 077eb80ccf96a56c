package render

import (
	"bytes"
	"image/png"
	"math"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

const pngDPI = 216 // three pixels a point

// PNG draws the figure 1,404 pixels wide.
func (f *Figure) PNG() ([]byte, error) {
	s, err := f.scene()
	if err != nil {
		return nil, err
	}
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(s.width), vg.Length(s.height)), vgimg.UseDPI(pngDPI))
	s.replay(canvas)
	var out bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	err = encoder.Encode(&out, canvas.Image())
	return out.Bytes(), err
}

// replay draws the scene on a gonum canvas, whose y axis points up.
func (s *scene) replay(canvas vg.Canvas) {
	flip := func(p point) vg.Point { return vg.Point{X: vg.Length(p.x), Y: vg.Length(s.height - p.y)} }
	for _, sh := range s.shapes {
		var path vg.Path
		if sh.radius > 0 {
			path.Arc(flip(sh.points[0]), vg.Length(sh.radius), 0, 2*math.Pi)
		} else {
			path.Move(flip(sh.points[0]))
			for _, p := range sh.points[1:] {
				path.Line(flip(p))
			}
		}
		canvas.SetColor(sh.colour)
		if sh.width == 0 {
			path.Close()
			canvas.Fill(path)
			continue
		}
		var dashes []vg.Length
		for _, d := range sh.dashes {
			dashes = append(dashes, vg.Length(d))
		}
		canvas.SetLineWidth(vg.Length(sh.width))
		canvas.SetLineDash(dashes, 0)
		canvas.Stroke(path)
	}
	for _, l := range s.labels {
		canvas.SetColor(l.pen.colour)
		canvas.Fill(l.outline(flip(l.at)))
	}
}

// outline traces the label's letters. Filling them is many times quicker than
// the canvas's own text, which resamples a bitmap of each letter.
func (l label) outline(at vg.Point) (path vg.Path) {
	text := l.pen.face.drawable(l.text)
	sin, cos := math.Sincos(l.angle * math.Pi / 180)
	along, scale := -l.anchor*l.pen.width(text), l.pen.size/(64*glyphEm)
	for _, r := range text {
		g := l.pen.face.glyph(r)
		for _, segment := range g.outline {
			var p [3]vg.Point
			for i, arg := range segment.Args {
				x, y := along+float64(arg.X)*scale, -float64(arg.Y)*scale
				p[i] = at.Add(vg.Point{X: vg.Length(x*cos - y*sin), Y: vg.Length(x*sin + y*cos)})
			}
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(p[0])
			case sfnt.SegmentOpLineTo:
				path.Line(p[0])
			case sfnt.SegmentOpQuadTo:
				path.QuadTo(p[0], p[1])
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(p[0], p[1], p[2])
			}
		}
		along += g.advance * l.pen.size
	}
	return path
}
