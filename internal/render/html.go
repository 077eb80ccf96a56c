package render

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"html"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// HTML writes the table as a fragment: a figure element with its caption.
func (t *Table) HTML() ([]byte, error) {
	g, err := t.Grid()
	if err != nil {
		return nil, err
	}
	return fmt.Appendf(nil, "<figure><figcaption>%s</figcaption>\n%s</figure>\n", HTMLText(g.Title), g.HTML()), nil
}

// HTML writes the grid and its notes, without the title.
func (g *Grid) HTML() []byte {
	var out bytes.Buffer
	if len(g.Rows) > 0 {
		fmt.Fprintf(&out, `<div class="scroll" tabindex="0" role="group" aria-label="%s"><table>`, escapeHTML(g.Title))
		g.writeHTMLHead(&out)
		for _, r := range g.Rows {
			if r.Section != "" {
				fmt.Fprintf(&out, `<tr class="section"><th colspan="%d"><span>%s</span></th></tr>`, len(g.Columns)+1, HTMLText(r.Section))
			}
			fmt.Fprintf(&out, `<tr%s><th scope="row">%s</th>`, classIf(r.Rule, "rule"), HTMLText(r.Label))
			for _, c := range r.Cells {
				c.writeHTML(&out)
			}
			out.WriteString("</tr>\n")
		}
		out.WriteString("</tbody></table></div>\n")
	}
	writeHTMLNotes(&out, g.Notes)
	return out.Bytes()
}

func (g *Grid) writeHTMLHead(out *bytes.Buffer) {
	out.WriteString("<thead>")
	if g.Groups != nil {
		out.WriteString("<tr><td></td>")
		for _, group := range g.Groups {
			fmt.Fprintf(out, `<th colspan="%d"%s>%s</th>`, group.Span, classIf(group.Label != "", "group"), HTMLText(group.Label))
		}
		out.WriteString("</tr>")
	}
	fmt.Fprintf(out, `<tr><th class="words">%s</th>`, HTMLText(g.Stub))
	for _, c := range g.Columns {
		fmt.Fprintf(out, `<th scope="col"%s>%s</th>`, classIf(c.Words, "words"), HTMLText(c.Label))
	}
	out.WriteString("</tr></thead>\n<tbody>")
}

func (c GridCell) writeHTML(out *bytes.Buffer) {
	fmt.Fprintf(out, "<td%s>", classIf(c.Words, "words"))
	switch {
	case c.Number:
		out.WriteString(escapeHTML(Typeset(c.Text)))
	case c.Reason != "":
		fmt.Fprintf(out, `<abbr title="%s">%s</abbr>`, escapeHTML(notComputedNote(c.Reason)), c.Text)
	default:
		out.WriteString(HTMLText(c.Text))
	}
	if a := c.Aside; a.Text != "" {
		fmt.Fprintf(out, `<small class="%s" title="%s">%s</small>`, escapeHTML(a.Class), escapeHTML(a.Tooltip), escapeHTML(a.Text))
	}
	out.WriteString("</td>")
}

// HTML writes the figure's legend, panels and notes, without the title. Each
// panel is an inline SVG of its own, so that a narrow screen can stack them.
func (f *Figure) HTML() ([]byte, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	f = f.withoutEmptyPanels()
	var out bytes.Buffer
	if len(f.Steps) > 0 {
		out.WriteString(`<ol class="steps">`)
		for _, s := range f.Steps {
			fmt.Fprintf(&out, "<li><b>%s</b> %s</li>", HTMLText(s.Label), HTMLText(s.Detail))
		}
		out.WriteString("</ol>\n")
	} else if len(f.Panels) > 0 {
		f.writeHTMLPanels(&out)
	} else if f.Image != nil {
		f.writeHTMLImage(&out)
	}
	writeHTMLNotes(&out, f.Footnotes())
	return out.Bytes(), nil
}

// writeHTMLImage uses an img element, in which an SVG file can run no script. Browsers show no PDF file there.
func (f *Figure) writeHTMLImage(out *bytes.Buffer) {
	address := html.EscapeString("data:" + f.Image.MediaType + ";base64," + base64.StdEncoding.EncodeToString(f.Image.Content))
	if strings.HasPrefix(f.Image.MediaType, "image/") {
		fmt.Fprintf(out, `<p><img src="%s" alt="%s" style="max-width:100%%;background:#fff"></p>`+"\n", address, escapeHTML(f.Title))
	} else {
		fmt.Fprintf(out, `<p><a href="%s" download="figure.pdf">Download the figure (PDF)</a></p>`+"\n", address)
	}
}

// screenPanelWidth, in points, keeps labels legible at a phone's width.
const screenPanelWidth = 260

func (f *Figure) writeHTMLPanels(out *bytes.Buffer) {
	if entries := f.sharedLegend(); len(entries) > 0 {
		out.WriteString(`<ul class="legend">`)
		for _, e := range entries {
			swatch := picture{swatchWidth, legendLeading, func(c draw.Canvas) { e.Thumbnail(&c) }}
			fmt.Fprintf(out, `<li><span aria-hidden="true">%s</span>%s</li>`, swatch.svg(""), HTMLText(e.label))
		}
		out.WriteString("</ul>\n")
	}
	fmt.Fprintf(out, `<div class="panels across-%d">`, f.across())
	for _, p := range f.layOutPanels(screenPanelWidth) {
		panel := picture{screenPanelWidth, p.height(), func(c draw.Canvas) { p.draw(c, vg.Point{Y: c.Max.Y}) }}
		out.Write(panel.svg(cmp.Or(p.Title, f.Title)))
	}
	out.WriteString("</div>\n")
}

func writeHTMLNotes(out *bytes.Buffer, notes []string) {
	for _, note := range notes {
		fmt.Fprintf(out, "<p class=\"note\">%s</p>\n", HTMLText(note))
	}
}

func classIf(condition bool, class string) string {
	if condition {
		return ` class="` + class + `"`
	}
	return ""
}

func escapeHTML(s string) string { return html.EscapeString(oneLine(s)) }

// HTMLText makes a label text within an element, with its subscripts.
func HTMLText(label string) string { return tagged(typesetProse(label), html.EscapeString) }
