package brief

import (
	"bytes"
	_ "embed"
	"html/template"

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

func (b brief) page() ([]byte, error)     { return b.execute("page") }
func (b brief) fragment() ([]byte, error) { return b.execute("fragment") }

func (b brief) execute(name string) ([]byte, error) {
	var out bytes.Buffer
	err := templates.ExecuteTemplate(&out, name, b)
	return out.Bytes(), err
}
