package render

import (
	"bytes"
	"slices"
	"time"

	"codeberg.org/go-pdf/fpdf"
)

// PDF draws the figure with its fonts embedded and its text searchable. It
// uses fpdf directly because gonum's PDF canvas knows only Windows-1252, which
// has no Greek.
func (f *Figure) PDF() ([]byte, error) {
	s, err := f.scene()
	if err != nil {
		return nil, err
	}
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: s.width, Ht: s.height}})
	epoch := time.Unix(0, 0).UTC()
	doc.SetCreationDate(epoch)
	doc.SetModificationDate(epoch)
	doc.SetCatalogSort(true)
	doc.SetTitle(regular.drawable(s.title), true)
	// fpdf pads tables in place, so it gets its own copy of each font.
	doc.AddUTF8FontFromBytes("LiberationSans", "", slices.Clone(regular.ttf))
	doc.AddUTF8FontFromBytes("LiberationSans", "B", slices.Clone(bold.ttf))
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	for _, sh := range s.shapes {
		sh.drawPDF(doc)
	}
	for _, l := range s.labels {
		l.drawPDF(doc)
	}
	var out bytes.Buffer
	err = doc.Output(&out)
	return out.Bytes(), err
}

func (s shape) drawPDF(doc *fpdf.Fpdf) {
	if s.colour.A < 255 {
		doc.SetAlpha(float64(s.colour.A)/255, "Normal")
		defer doc.SetAlpha(1, "Normal")
	}
	r, g, b := int(s.colour.R), int(s.colour.G), int(s.colour.B)
	operation := "F"
	if s.width > 0 {
		operation = "D"
		doc.SetDrawColor(r, g, b)
		doc.SetLineWidth(s.width)
		doc.SetDashPattern(s.dashes, 0)
	} else {
		doc.SetFillColor(r, g, b)
	}
	if s.radius > 0 {
		doc.Circle(s.points[0].x, s.points[0].y, s.radius, operation)
		return
	}
	doc.MoveTo(s.points[0].x, s.points[0].y)
	for _, p := range s.points[1:] {
		doc.LineTo(p.x, p.y)
	}
	doc.DrawPath(operation)
}

func (l label) drawPDF(doc *fpdf.Fpdf) {
	weight := ""
	if l.pen.face == bold {
		weight = "B"
	}
	doc.SetFont("LiberationSans", weight, l.pen.size)
	doc.SetTextColor(int(l.pen.colour.R), int(l.pen.colour.G), int(l.pen.colour.B))
	if l.angle != 0 {
		doc.TransformBegin()
		doc.TransformRotate(l.angle, l.at.x, l.at.y)
		defer doc.TransformEnd()
	}
	text := l.pen.face.drawable(l.text)
	doc.Text(l.at.x-l.anchor*l.pen.width(text), l.at.y, text)
}
