package render

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"flag"
	"fmt"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
	"pgregory.net/rapid"
)

var galleryDir = flag.String("gallery", "", "write the sample figures to this folder")

// gallery has a figure of every kind.
func gallery() []*Figure {
	ages := []float64{25, 35, 45, 55, 65, 75}
	lines := NewFigure("Ownership at β = 0.852 and τ − δ, in Zürich and Genève")
	lines.Marks = []string{"published", "synthetic"}
	lines.Note(strings.Repeat("A long note is wrapped to the width of the figure. ", 5))
	lines.Panel("Owners", "Age", "Share of households").Span(0, 1).
		Band("model", "Model", ages, Values{.1, .4, .6, .7, .75, .7}, Values{.3, .6, .8, .9, .9, .85}).
		Line("model", "Model", ages, Values{.2, .5, .7, .8, .82, .8}).
		Line("reform", "Without negative gearing", ages, Values{.3, .56, math.NaN(), .84, .87, .83}).
		Points("data", "Data", ages, Values{.25, .52, .66, .77, .8, .84}).MarkY(0.7, "Exemption ends")
	lines.Panel("Landlords", "Wealth quintile", "Share of households").Over("1", "2", "3", "4", "5").
		Bars("model", "Model", Values{0, .02, .1, .2, .4}).
		Bars("reform", "Without negative gearing", Values{0, .01, .05, .15, .37}).
		Points("data", "Data", nil, Values{.01, .04, .09, .22, .36})

	mixed := NewFigure("Every other kind")
	mixed.Panel("Stacked", "Income state", "Gain, %").Over("Low income", "Middle income", "High income").Stack().
		Bars("policy", "Policy", Values{1, -.5, -1}).Bars("price", "Prices", Values{.4, .3, -.2})
	mixed.Panel("Histograms", "Size change, m²", "Share").
		Histogram("a", "Baseline", Values{-40, -20, 0, 20, 40, 60}, Values{.1, .15, .3, .35, .1}).
		Histogram("b", "No shock", Values{-40, -20, 0, 20, 40, 60}, Values{.05, .1, .35, .3, .2})
	mixed.Panel("Slanted", "", "Revenue, $").Over("Superannuation", "Unincorporated", "Salaries", "Pensions", "Dividends").
		Bars("revenue", "", Values{120000, 80000, 450000, 30000, 60000}).MarkY(200000, "Mean")
	mixed.Panel("Absent", "", "").Reason = "the survey is restricted"
	var years, path Values
	for t := range 60 {
		years, path = append(years, float64(t)), append(path, 3.09+0.05*math.Exp(-float64(t)/9))
	}
	mixed.Panel("Path", "Years since the reform", "Price").Line("price", "", years, path)
	mixed.Panel("Flat", "Period", "Transfer").Line("transfer", "", Values{1, 2, 3}, Values{.2, .2, .2})

	ranges := NewFigure("Error bars")
	ranges.Panel("", "", "Change, %").Over("House price under the lump-sum rebate", "Rent", "Welfare of newborn households").Sideways().
		Range("grid", "Finer grids", nil, Values{-1.5, 3.6, .2}, Values{-1.7, 3.1, -.1}, Values{-1.2, 3.9, .4}).
		Range("reading", "Other readings", nil, Values{-1.5, 3.6, .2}, Values{-2.4, 2, -.5}, Values{-.8, 4.4, .9})

	timeline := NewFigure("Order of decisions")
	for _, step := range []string{"Income is drawn", "Tenure choice", "House value shock", "Consume and save"} {
		timeline.Step(step, "The household learns z and chooses how much housing to own")
	}

	reform := NewFigure("A reform of τ_{LL}, with its errors")
	reform.Panel("Path of p_{t}", "Years", "Price").Line("price", "Model", years, path).PlusMinus(slices.Repeat(Values{.004}, 60)).
		MarkX(0, "Announced").MarkX(4, "First step").MarkX(8, "").MarkX(56, "In full")
	reform.Panel("Groups", "Income state", "Gain, %").
		Points("low", "Low", Values{1, 2, 3}, Values{.2, .1, -.3}).Sized(Values{.5, .2, .01}).
		Points("high", "High", Values{1, 2, 3}, Values{.1, -.1, -.2}).Sized(Values{.1, .3, .2})
	reform.Panel("By age", "", "Gain, %").Over("Young", "Old").Sideways().ShareScale("gain").Bars("gain", "", Values{.4, -.1}).PlusMinus(Values{.1, .2})
	reform.Panel("By tenure", "", "Gain, %").Over("Renters", "Owners", "Landlords").Sideways().ShareScale("gain").Bars("gain", "", Values{.4, 0, -2})
	many := reform.Panel("Many bars", "", "Share").Over("Young", "Old")
	for i := range len(palette) {
		many.Bars(fmt.Sprint("s", i), fmt.Sprint("Series ", i+1), Values{float64(i + 1), float64(9 - i)})
	}
	return []*Figure{lines, mixed, ranges, timeline, reform}
}

func formats(f *Figure) map[string]func() ([]byte, error) {
	return map[string]func() ([]byte, error){"svg": f.SVG, "png": f.PNG, "pdf": f.PDF, "csv": f.CSV, "html": f.HTML}
}

func must(t testing.TB, write func() ([]byte, error)) []byte {
	t.Helper()
	out, err := write()
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func throughJSON[T any](t *testing.T, v *T) *T {
	t.Helper()
	var again T
	if err := json.Unmarshal(must(t, func() ([]byte, error) { return json.Marshal(v) }), &again); err != nil {
		t.Fatal(err)
	}
	return &again
}

func TestFiguresRepeatAfterJSON(t *testing.T) {
	for i, f := range gallery() {
		again := formats(throughJSON(t, f))
		for format, write := range formats(f) {
			out := must(t, write)
			if !bytes.Equal(out, must(t, again[format])) {
				t.Errorf("%s: the %s differs", f.Title, format)
			}
			if *galleryDir != "" {
				if err := os.WriteFile(filepath.Join(*galleryDir, fmt.Sprint(i, ".", format)), out, 0o666); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
}

func TestPDFKeepsGreekAndAccents(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("pdftotext is not on PATH")
	}
	f := gallery()[0]
	read := exec.Command("pdftotext", "-", "-")
	read.Stdin = bytes.NewReader(must(t, f.PDF))
	text := string(must(t, read.Output))
	for _, want := range []string{f.Title, "Rests on synthetic data"} {
		if !strings.Contains(text, want) {
			t.Errorf("the PDF lacks %q:\n%s", want, text)
		}
	}
}

func TestBarsAreDrawnToScale(t *testing.T) {
	f := NewFigure("")
	f.Panel("", "", "").Over("a", "b").Bars("v", "", Values{1, 3})
	picture, err := png.Decode(bytes.NewReader(must(t, f.PNG)))
	if err != nil {
		t.Fatal(err)
	}
	var area [2]float64
	size := picture.Bounds().Size()
	for y := range size.Y {
		for x := range size.X {
			if r, g, b, _ := picture.At(x, y).RGBA(); rgb(r>>8<<16|g>>8<<8|b>>8) == palette[0] {
				area[2*x/size.X]++
			}
		}
	}
	if ratio := area[1] / area[0]; !(math.Abs(ratio-3) < 0.06) {
		t.Errorf("bars of 1 and 3 have areas in the ratio %v", ratio)
	}
}

func TestFigureCSV(t *testing.T) {
	f := NewFigure("")
	f.Panel("By age", "", "").Line("model", "", Values{25, 25, 35}, Values{.1, 1. / 3, math.NaN()})
	f.Panel("", "", "").Over("Renters").Range("gain", "", nil, nil, Values{-1}, Values{2})
	want := "row,column,value\nby_age/25,model,0.1\nby_age/25#2,model,0.3333333333333333\npanel_2/Renters,gain_low,-1\npanel_2/Renters,gain_high,2\n"
	if got := string(must(t, f.CSV)); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestMisshapenFiguresAreRefused(t *testing.T) {
	for want, build := range map[string]func(*Panel){
		"2 values for 1 places": func(p *Panel) { p.Line("k", "", Values{1}, Values{1, 2}) },
		"2 values for 1 place":  func(p *Panel) { p.Histogram("k", "", Values{1, 2}, Values{1, 2}) },
		"bars need":             func(p *Panel) { p.Bars("k", "", Values{1}) },
		"panel has categories":  func(p *Panel) { p.Over("a").Line("k", "", Values{1}, Values{1}) },
		"no key":                func(p *Panel) { p.Line("", "", nil, nil) },
	} {
		f := NewFigure("")
		build(f.Panel("", "", ""))
		for format, write := range formats(f) {
			if _, err := write(); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", format, err, want)
			}
		}
	}
}

// Whatever the values and names, all ink is on the page and the SVG is XML.
func TestEverythingStaysOnThePage(t *testing.T) {
	value := rapid.OneOf(rapid.Float64Range(-1e12, 1e12), rapid.Float64Range(-1, 1), rapid.SampledFrom([]float64{0, 1, math.NaN(), math.Inf(1)}))
	name := rapid.OneOf(rapid.StringN(0, 30, -1), rapid.StringMatching(`([a-zW]{1,12} ){0,6}`))
	property := rapid.Custom(func(t *rapid.T) *Figure {
		f := NewFigure(name.Draw(t, "title"))
		for range rapid.IntRange(1, 4).Draw(t, "panels") {
			n := rapid.IntRange(1, 15).Draw(t, "points")
			values := func() []float64 { return rapid.SliceOfN(value, n, n).Draw(t, "values") }
			p := f.Panel(name.Draw(t, "panel"), name.Draw(t, "x"), "Share")
			if rapid.Bool().Draw(t, "categorical") {
				p.Over(rapid.SliceOfN(name, n, n).Draw(t, "names")...).Bars("a", name.Draw(t, "label"), values()).Bars("b", "", values())
				p.Horizontal, p.Stacked = rapid.Bool().Draw(t, "sideways"), rapid.Bool().Draw(t, "stacked")
			} else {
				p.Line("a", name.Draw(t, "label"), values(), values()).Band("b", "", values(), values(), values())
			}
		}
		return f
	})
	for seed := range 60 {
		f := property.Example(seed)
		p, err := f.picture()
		if err != nil {
			t.Fatal(err)
		}
		p.draw(draw.NewCanvas(&inkChecker{check: func(what string, at vg.Point) {
			if !(at.X >= 0 && at.X <= p.width && at.Y >= 0 && at.Y <= p.height) {
				t.Fatalf("seed %d: %s at %v is off a page of %v by %v", seed, what, at, p.width, p.height)
			}
		}}, p.width, p.height))
		svgText(t, must(t, f.SVG))
	}
}

// An inkChecker is a canvas that reports where ink goes. Only text is ever moved or turned.
type inkChecker struct {
	recorder.Canvas
	check  func(what string, at vg.Point)
	origin vg.Point
	angle  float64
}

func (c *inkChecker) Translate(by vg.Point) { c.origin = by }
func (c *inkChecker) Rotate(angle float64)  { c.angle = angle }
func (c *inkChecker) Pop()                  { c.origin, c.angle = vg.Point{}, 0 }
func (c *inkChecker) Stroke(path vg.Path)   { c.Fill(path) }

func (c *inkChecker) Fill(path vg.Path) {
	for _, part := range path {
		c.check("a shape", part.Pos)
	}
}

func (c *inkChecker) FillString(face font.Face, at vg.Point, text string) {
	sin, cos := math.Sincos(c.angle)
	for _, x := range []vg.Length{at.X, at.X + face.Width(drawable(face, text))} {
		turned := vg.Point{X: x*vg.Length(cos) - at.Y*vg.Length(sin), Y: x*vg.Length(sin) + at.Y*vg.Length(cos)}
		c.check(text, c.origin.Add(turned))
	}
}

func TestWhatAFigureLeavesOut(t *testing.T) {
	f := NewFigure("The title")
	f.Note("The note.")
	f.Marks = []string{"assumed", "synthetic"}
	f.Panel("Shown", "", "").Over("a").Bars("v", "Lone label", Values{1})
	f.Panel("Zeros", "Axis of zeros", "").Over("a").Bars("v", "Lone label", Values{0})
	f.Panel("Survey", "Axis of nothing", "").Reason = "it is restricted"
	expect := func(present bool, phrases ...string) {
		t.Helper()
		_, drawn, _ := strings.Cut(svgText(t, must(t, f.SVG)), f.Title) // after the title for screen readers
		for _, phrase := range phrases {
			if strings.Contains(drawn, phrase) != present {
				t.Errorf("%q should be present: %t, in %q", phrase, present, drawn)
			}
		}
	}
	expect(true, "The title", "The note.", "“Zeros”: every value is zero.", "“Survey”: it is restricted.")
	expect(false, "Lone label", "Axis of", "assumed")
	f.Print.Uncaptioned = true
	expect(true, "Shown", "Rests on synthetic data")
	expect(false, "The title", "The note.")
}

func TestPanelsOnOneScaleDrawEqualValuesEqually(t *testing.T) {
	frames := gallery()[4].layOutPanels(220)
	age, tenure := frames[2], frames[3]
	if age.plot.X.Min != tenure.plot.X.Min || age.plot.X.Max != tenure.plot.X.Max || age.plotWidth() != tenure.plotWidth() {
		t.Errorf("from %v to %v over %v points, but from %v to %v over %v", age.plot.X.Min, age.plot.X.Max, age.plotWidth(),
			tenure.plot.X.Min, tenure.plot.X.Max, tenure.plotWidth())
	}
	if age.plot.X.Max < 0.5 {
		t.Errorf("the axis ends at %v, short of a whisker", age.plot.X.Max)
	}
}

func TestSVGHoldsLongTextToItsWidth(t *testing.T) {
	f := NewFigure("<text >")
	f.Panel("", "", "").Over("a").Bars("v", "", Values{1})
	const note = "A note that a wider font would push off the page."
	f.Note(note)
	want := fmt.Sprintf(`<text textLength="%.1f"[^>]*>%s<`, notePen.Width(note).Points(), note)
	if svg := must(t, f.SVG); !regexp.MustCompile(want).Match(svg) {
		t.Errorf("no %s in\n%s", want, svg)
	}
}

func TestTitlesStartAlike(t *testing.T) {
	for title, flush := range map[string]bool{"Rent": false, "Mean mortgage of those in debt": true} {
		f := NewFigure("")
		f.Panel("Price", "Year", "$").Line("v", "", Values{1, 2}, Values{1e5, 2e5})
		f.Panel(title, "Year", "$").Line("v", "", Values{1, 2}, Values{1e5, 2e5})
		for _, p := range f.layOutPanels(144) {
			if p.flushTitle != flush {
				t.Errorf("beside %q, %q should start at the panel's edge: %t", title, p.Title, flush)
			}
		}
	}
}

func TestSizedPointsOfEqualValueStandApart(t *testing.T) {
	p := NewFigure("").Panel("", "", "").Over("a")
	for _, key := range []string{"w", "x", "y", "z"} {
		p.Points(key, key, nil, Values{1}).Sized(Values{1})
	}
	last := -0.6
	for _, s := range p.Series {
		shift := p.bubbleShift(s)
		if shift < last+0.2 || shift > 0.4 {
			t.Errorf("%s is at %v, after one at %v, in a category from -0.5 to 0.5", s.Key, shift, last)
		}
		last = shift
	}
}

func TestBarsDifferInGrey(t *testing.T) {
	for a := range style(len(hatchings)) {
		for b := range a {
			anglesA, _ := a.hatching()
			anglesB, _ := b.hatching()
			if gap := math.Abs(float64(grey(a.colour())) - float64(grey(b.colour()))); gap < 60 && slices.Equal(anglesA, anglesB) {
				t.Errorf("styles %d and %d have the same hatching, and greys only %v apart", a, b, gap)
			}
		}
	}
}

// svgText parses an SVG and returns its text.
func svgText(t *testing.T, svg []byte) (text string) {
	t.Helper()
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return text
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			text += string(data)
		}
	}
}

func TestALabelKeepsItsStyleAndAPanelRepeatsNone(t *testing.T) {
	f := NewFigure("")
	for _, labels := range [][]string{{"a", "both"}, {"b", "", "", "both"}} {
		p := f.Panel("", "", "")
		for _, label := range labels {
			p.Line("key", label, nil, nil)
		}
	}
	styles, got := f.styles(), ""
	for _, p := range f.Panels {
		for _, s := range p.Series {
			got += fmt.Sprint(styles[s])
		}
	}
	if got != "10"+"1230" {
		t.Errorf("the styles are %s", got)
	}
}

func TestTicksAreRound(t *testing.T) {
	for want, e := range map[string]extent{
		"0.0 0.2 0.4 0.6 0.8 1.0":       {0.03, 0.94, true},
		"−0.5 0.0 0.5 1.0 1.5":          {-0.3, 1.4, true},
		"3.09 3.10 3.11 3.12 3.13 3.14": {3.092, 3.139, true},
		"0 20,000 40,000 60,000":        {0, 55000, true},
	} {
		if got := strings.Join(numericAxis(e, 5, false, true).labels(), " "); got != want {
			t.Errorf("%v: got %s, want %s", e, got, want)
		}
	}
}

func BenchmarkFigure(b *testing.B) {
	for _, format := range []string{"svg", "png", "pdf"} {
		write := formats(gallery()[1])[format]
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				must(b, write)
			}
		})
	}
}
