package brief

import (
	"bytes"
	_ "embed"
	"html/template"
	"math"
	"slices"

	"tenure/internal/render"
)

// Style lays out a brief's fragment, on any page.
//
//go:embed brief.css
var Style string

//go:embed brief.html
var templateText string

var templates = template.Must(template.New("page").Funcs(template.FuncMap{
	"style": func() template.CSS { return template.CSS(Style) },
	"words": func(text string) template.HTML { return template.HTML(render.HTMLText(text)) }, // which escapes it
}).Parse(templateText))

// PrintSize is that of the type, in points. It shrinks as the brief grows, so that it fills no more than an A4 page.
func (b brief) PrintSize() float64 {
	// At a size of one point: the characters in a line of the page, and the lines in its height, with some to spare.
	const across, down, largest, smallest = 1000.0, 570.0, 10.0, 6.0
	paragraphs := slices.Concat([]string{b.Title, b.Reform, b.Budget, b.RangeNote, b.Footer}, b.Outside, b.Caveats)
	fixed := 10 + 2.2*float64(len(b.Results)) // headings, and the chart
	if p := b.Payers; p != nil {
		paragraphs = append(paragraphs, p.Heading+p.Sentence, p.Note)
		fixed += 2 + 1.1*float64(len(p.Rows))
	}
	size := largest
	for ; size > smallest; size -= 0.25 {
		lines := fixed + 1.25*math.Ceil(1.25*float64(len(b.Headline))*size/across)
		for _, text := range paragraphs {
			lines += 0.2 + math.Ceil(float64(len(text))*size/across)
		}
		if lines*size <= down {
			break
		}
	}
	return size
}

func (b brief) page() ([]byte, error)     { return b.execute("page") }
func (b brief) fragment() ([]byte, error) { return b.execute("fragment") }

func (b brief) execute(name string) ([]byte, error) {
	var out bytes.Buffer
	err := templates.ExecuteTemplate(&out, name, b)
	return out.Bytes(), err
}
