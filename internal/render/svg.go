package render

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// SVG draws the figure with its text as text.
func (f *Figure) SVG() ([]byte, error) {
	s, err := f.scene()
	if err != nil {
		return nil, err
	}
	s.shapes = append([]shape{{points: []point{{}, {s.width, 0}, {s.width, s.height}, {0, s.height}}, colour: paper}}, s.shapes...)
	return s.svg(fmt.Sprintf(`xmlns="http://www.w3.org/2000/svg" width="%spt" height="%spt" role="img"`, short(s.width), short(s.height))), nil
}

// svg writes the scene tersely, since the report holds hundreds: neighbours
// that look alike share one element or group.
func (s *scene) svg(attributes string) []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, `<svg %s viewBox="0 0 %s %s" font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round">`,
		attributes, short(s.width), short(s.height))
	if s.title != "" {
		fmt.Fprintf(&out, "<title>%s</title>", escapeHTML(s.title))
	}
	for i := 0; i < len(s.shapes); {
		paint := s.shapes[i].svgPaint()
		fmt.Fprintf(&out, "\n<path %s d=\"", paint)
		for ; i < len(s.shapes) && s.shapes[i].svgPaint() == paint; i++ {
			s.shapes[i].writeSVGPath(&out)
		}
		out.WriteString(`"/>`)
	}
	for i := 0; i < len(s.labels); {
		paint := s.labels[i].svgPaint()
		fmt.Fprintf(&out, "\n<g %s>", paint)
		for ; i < len(s.labels) && s.labels[i].svgPaint() == paint; i++ {
			l := s.labels[i]
			if l.angle == 0 {
				fmt.Fprintf(&out, `<text x="%s" y="%s">`, short(l.at.x), short(l.at.y))
			} else {
				fmt.Fprintf(&out, `<text transform="translate(%s %s) rotate(%s)">`, short(l.at.x), short(l.at.y), short(-l.angle))
			}
			out.WriteString(escapeHTML(l.text) + "</text>")
		}
		out.WriteString("</g>")
	}
	out.WriteString("</svg>\n")
	return out.Bytes()
}

func (s shape) svgPaint() string {
	paint := fmt.Sprintf(`fill="%s"`, hexColour(s.colour))
	if s.width > 0 {
		paint = fmt.Sprintf(`fill="none" stroke="%s" stroke-width="%s"`, hexColour(s.colour), short(s.width))
	}
	if len(s.dashes) > 0 {
		paint += ` stroke-dasharray="` + strings.Trim(fmt.Sprint(s.dashes), "[]") + `"`
	}
	if s.colour.A < 255 {
		paint += ` opacity="` + short(float64(s.colour.A)/255) + `"`
	}
	return paint
}

func (s shape) writeSVGPath(out *bytes.Buffer) {
	if p, r := s.points[0], s.radius; r > 0 {
		fmt.Fprintf(out, "M%s %sa%[3]s %[3]s 0 0 1 %[4]s 0a%[3]s %[3]s 0 0 1-%[4]s 0", short(p.x-r), short(p.y), short(r), short(2*r))
		return
	}
	separator := "M"
	for _, p := range s.points {
		out.WriteString(separator + short(p.x) + " " + short(p.y))
		separator = " "
	}
}

func (l label) svgPaint() string {
	paint := fmt.Sprintf(`font-size="%s" fill="%s"`, short(l.pen.size), hexColour(l.pen.colour))
	if l.pen.face == bold {
		paint += ` font-weight="bold"`
	}
	switch l.anchor {
	case middle:
		paint += ` text-anchor="middle"`
	case end:
		paint += ` text-anchor="end"`
	}
	return paint
}

func hexColour(c colour) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func short(v float64) string { return strconv.FormatFloat(math.Round(v*100)/100, 'f', -1, 64) }
