package render

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/color"
	"image/png"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A picture is a laid-out drawing, ready for any of gonum's canvases.
type picture struct {
	width, height vg.Length
	draw          func(draw.Canvas)
}

// SVG draws the figure with its text as text.
func (f *Figure) SVG() ([]byte, error) {
	p, err := f.picture()
	if err != nil {
		return nil, err
	}
	return p.svg(f.Title), nil
}

// gonum repeats the font at each piece of text, and names no other for readers who lack it.
var (
	svgFont = regexp.MustCompile(`\n\tstyle="font-family:[^;]*;font-variant:normal;(?:font-weight:normal;)?(font-weight:bold;)?font-style:normal;`)
	svgRoot = regexp.MustCompile(`(?s)^.*?<svg([^>]*)>`)
)

const svgStyle = `font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round"`

// svg gives an element that serves both as a file and within a page.
func (p picture) svg(title string) []byte {
	canvas := &svgCanvas{Canvas: vgsvg.New(p.width, p.height)}
	p.draw(draw.New(canvas))
	var out bytes.Buffer
	canvas.WriteTo(&out) // a bytes.Buffer does not fail
	root := svgRoot.FindSubmatch(out.Bytes())
	head := fmt.Appendf(nil, `<svg%s %s role="img"><title>%s</title>`, root[1], svgStyle, escapeHTML(title))
	body := svgFont.ReplaceAll(out.Bytes()[len(root[0]):], []byte(` style="$1`))
	return append(head, canvas.withTextLengths(body)...)
}

// An svgCanvas keeps the width of each piece of text, which gonum's does not write.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, face.Width(drawable(face, text)))
	c.Canvas.FillString(face, at, text)
}

// withTextLengths holds long text to its width, or a viewer with only a wider font would run it off the page.
func (c *svgCanvas) withTextLengths(svg []byte) (out []byte) {
	const long = 40
	for i, piece := range bytes.SplitAfter(svg, []byte("<text ")) {
		out = append(out, piece...)
		if i < len(c.widths) && c.widths[i] > long {
			out = fmt.Appendf(out, `textLength="%.1f" lengthAdjust="spacingAndGlyphs" `, c.widths[i].Points())
		}
	}
	return out
}

const defaultDPI = 216 // three pixels a point

// PNG draws the figure in pixels, and records their size.
func (f *Figure) PNG() ([]byte, error) {
	p, err := f.picture()
	if err != nil {
		return nil, err
	}
	dpi := cmp.Or(f.Print.DPI, defaultDPI)
	canvas := pngCanvas{vgimg.NewWith(vgimg.UseWH(p.width, p.height), vgimg.UseDPI(dpi))}
	p.draw(draw.New(canvas))
	var out bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	if err := encoder.Encode(&out, canvas.Image()); err != nil {
		return nil, err
	}
	return withResolution(out.Bytes(), dpi), nil
}

// withResolution adds the pHYs chunk, which Go's encoder lacks. Word and journals' checks take a picture's size from it.
func withResolution(file []byte, dpi int) []byte {
	const headerEnd, metresAnInch, unitMetre = 33, 0.0254, 1
	perMetre := uint32(math.Round(float64(dpi) / metresAnInch))
	body := binary.BigEndian.AppendUint32([]byte("pHYs"), perMetre)
	body = append(binary.BigEndian.AppendUint32(body, perMetre), unitMetre)
	chunk := binary.BigEndian.AppendUint32(nil, uint32(len(body)-len("pHYs")))
	chunk = binary.BigEndian.AppendUint32(append(chunk, body...), crc32.ChecksumIEEE(body))
	return slices.Insert(file, headerEnd, chunk...)
}

// A pngCanvas shows a box where gonum's would skip a character that the font lacks.
type pngCanvas struct{ *vgimg.Canvas }

func (c pngCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.Canvas.FillString(face, at, drawable(face, text))
}

// PDF draws the figure with its fonts embedded and its text searchable.
func (f *Figure) PDF() ([]byte, error) {
	p, err := f.picture()
	if err != nil {
		return nil, err
	}
	canvas := newPDFCanvas(p.width, p.height)
	canvas.document.SetTitle(drawable(font.DefaultCache.Lookup(titlePen.Font, 1), oneLine(f.Title)), true)
	p.draw(draw.New(canvas))
	var out bytes.Buffer
	_, err = canvas.WriteTo(&out)
	return out.Bytes(), err
}

// A pdfCanvas is gonum's, mended where it falls short: it stamps the time of
// day on the file, darkens translucent colours, and writes text in
// Windows-1252, which has no Greek and no minus sign.
type pdfCanvas struct {
	*vgpdf.Canvas
	document *fpdf.Fpdf
	embedded map[string]bool
}

func newPDFCanvas(width, height vg.Length) pdfCanvas {
	canvas := vgpdf.New(width, height)
	// The document can embed Unicode fonts, but the canvas does not export it.
	field := reflect.ValueOf(canvas).Elem().FieldByName("doc")
	document := reflect.NewAt(field.Type().Elem(), field.UnsafePointer()).Interface().(*fpdf.Fpdf)
	epoch := time.Unix(0, 0).UTC()
	document.SetCreationDate(epoch)
	document.SetModificationDate(epoch)
	document.SetCatalogSort(true)
	document.SetLineJoinStyle("round")
	return pdfCanvas{canvas, document, map[string]bool{}}
}

func (c pdfCanvas) SetColor(colour color.Color) {
	if colour != nil {
		colour = color.RGBA(color.NRGBAModel.Convert(colour).(color.NRGBA))
	}
	c.Canvas.SetColor(colour)
}

func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if !c.embedded[face.Name()] {
		var source bytes.Buffer
		_, err := face.Face.WriteSourceTo(nil, &source)
		c.document.SetError(err)
		c.document.AddUTF8FontFromBytes(face.Name(), "", source.Bytes())
		c.embedded[face.Name()] = true
	}
	c.document.SetFont(face.Name(), "", face.Font.Size.Points())
	c.Push()
	defer c.Pop()
	c.Translate(at)
	c.Scale(1, -1) // the canvas has turned the document's y axis over
	c.document.Text(0, 0, drawable(face, text))
}

// drawable replaces each character that the font lacks by its plain form, or else by a box.
func drawable(face font.Face, text string) string {
	has := func(r rune) bool {
		if r < 0x7f {
			return true
		}
		index, _ := face.Face.GlyphIndex(nil, r)
		return index != 0
	}
	var out strings.Builder
	for _, r := range norm.NFC.String(text) {
		if has(r) {
			out.WriteRune(r)
			continue
		}
		for _, plain := range norm.NFKC.String(string(r)) {
			if !has(plain) {
				plain = '□'
			}
			out.WriteRune(plain)
		}
	}
	return out.String()
}
