package render

import (
	"encoding/json"
	"math"
)

// Figure is a grid of panels, or a timeline.
type Figure struct {
	Title   string   `json:"title"`
	Panels  []*Panel `json:"panels,omitempty"`
	Columns int      `json:"columns,omitempty"`  // panels across; 0 chooses
	SharedY bool     `json:"shared_y,omitempty"` // one value scale for all panels
	Steps   []Step   `json:"steps,omitempty"`    // a timeline, drawn in place of panels
	Notes   []string `json:"notes,omitempty"`
	Marks   []string `json:"marks,omitempty"`  // status of the inputs, such as "synthetic"
	Reason  string   `json:"reason,omitempty"` // why nothing is drawn, for a figure without panels
	// Data, if set, are the numbers behind the plotted points, in other units or unsmoothed. The CSV holds both.
	Data []Entry `json:"data,omitempty"`
	// Image, if set, was drawn by another program, and stands in place of panels. Only HTML shows it.
	Image *Image `json:"image,omitempty"`
	Print Print  `json:"-"`
}

// Print says how a figure's files are made. The zero value gives the defaults.
type Print struct {
	// Uncaptioned leaves the title and notes out, for a journal's own caption.
	Uncaptioned bool
	Width       float64 // in points; text keeps its size
	DPI         int     // of the PNG file
}

// An Image is the content of a picture's file.
type Image struct {
	MediaType string `json:"media_type"`
	Content   []byte `json:"content"`
}

// Step is one event on a timeline.
type Step struct {
	Label  string `json:"label"`
	Detail string `json:"detail,omitempty"`
}

// Panel is one pair of axes. Its x axis is numeric unless it has categories.
type Panel struct {
	Key        string      `json:"key,omitempty"` // in the CSV; made from Title if empty
	Title      string      `json:"title,omitempty"`
	XLabel     string      `json:"x_label,omitempty"`
	YLabel     string      `json:"y_label,omitempty"`
	Categories []string    `json:"categories,omitempty"`
	Horizontal bool        `json:"horizontal,omitempty"` // categories run down the side: for long names
	Stacked    bool        `json:"stacked,omitempty"`    // bars stand on, not beside, each other
	Include    []float64   `json:"include,omitempty"`    // values the y axis must reach, such as 0 and 1
	Series     []*Series   `json:"series,omitempty"`
	References []Reference `json:"references,omitempty"`
	Events     []Reference `json:"events,omitempty"` // upright lines at values of x
	Scale      string      `json:"scale,omitempty"`  // panels that name the same scale share their value axis
	Reason     string      `json:"reason,omitempty"` // why a panel without series is left out
}

// Kind is how a series is drawn.
type Kind string

// The kinds of series.
const (
	Line      Kind = "line"
	Points    Kind = "points"
	Bars      Kind = "bars"
	Histogram Kind = "histogram" // X holds the len(Y)+1 edges of the bins
	Range     Kind = "range"     // a whisker from Low to High, with a dot at Y
	Band      Kind = "band"      // the area from Low to High
)

// Series is one set of plotted values. Series with the same label share a
// style and a legend entry across panels; one with no label has no entry.
type Series struct {
	Key   string `json:"key"` // the column in the CSV
	Label string `json:"label,omitempty"`
	Kind  Kind   `json:"kind"`
	X     Values `json:"x,omitempty"` // nil in a panel with categories: one value for each
	Y     Values `json:"y,omitempty"`
	Low   Values `json:"low,omitempty"`
	High  Values `json:"high,omitempty"`
	Sizes Values `json:"sizes,omitempty"` // of points: each marker's area is in proportion
}

// Reference is a thin line across a panel.
type Reference struct {
	Label string  `json:"label,omitempty"`
	Value float64 `json:"value"`
}

// Values are plotted numbers. NaN leaves a gap, and is null in JSON.
type Values []float64

// MarshalJSON writes gaps as null.
func (v Values) MarshalJSON() ([]byte, error) {
	cells := make([]*float64, len(v))
	for i := range v {
		if finite(v[i]) {
			cells[i] = &v[i]
		}
	}
	return json.Marshal(cells)
}

// UnmarshalJSON reads null as a gap.
func (v *Values) UnmarshalJSON(data []byte) error {
	var cells []*float64
	if err := json.Unmarshal(data, &cells); err != nil {
		return err
	}
	*v = make(Values, len(cells))
	for i, c := range cells {
		(*v)[i] = math.NaN()
		if c != nil {
			(*v)[i] = *c
		}
	}
	return nil
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// NewFigure returns an empty figure.
func NewFigure(title string) *Figure { return &Figure{Title: title} }

// Panel adds a panel. Panels fill the grid row by row.
func (f *Figure) Panel(title, xLabel, yLabel string) *Panel {
	p := &Panel{Title: title, XLabel: xLabel, YLabel: yLabel}
	f.Panels = append(f.Panels, p)
	return p
}

// Step adds an event to the timeline.
func (f *Figure) Step(label, detail string) { f.Steps = append(f.Steps, Step{label, detail}) }

// Note adds a note under the figure.
func (f *Figure) Note(note string) { f.Notes = append(f.Notes, note) }

// Over makes the x axis categorical. Pass nil for x to the panel's series.
func (p *Panel) Over(categories ...string) *Panel { p.Categories = categories; return p }

// Stack stacks the panel's bars.
func (p *Panel) Stack() *Panel { p.Stacked = true; return p }

// Sideways lists the categories down the side and the values along the bottom.
func (p *Panel) Sideways() *Panel { p.Horizontal = true; return p }

// Span makes the value axis reach these values as well as the data.
func (p *Panel) Span(values ...float64) *Panel { p.Include = values; return p }

// Line adds a line.
func (p *Panel) Line(key, label string, x, y []float64) *Panel {
	return p.add(&Series{Key: key, Label: label, Kind: Line, X: x, Y: y})
}

// Points adds markers without a line.
func (p *Panel) Points(key, label string, x, y []float64) *Panel {
	return p.add(&Series{Key: key, Label: label, Kind: Points, X: x, Y: y})
}

// Bars adds one bar for each of the panel's categories.
func (p *Panel) Bars(key, label string, y []float64) *Panel {
	return p.add(&Series{Key: key, Label: label, Kind: Bars, Y: y})
}

// Histogram adds bins; there is one more edge than there are heights.
func (p *Panel) Histogram(key, label string, edges, heights []float64) *Panel {
	return p.add(&Series{Key: key, Label: label, Kind: Histogram, X: edges, Y: heights})
}

// Range adds whiskers from low to high with a dot at y, which may be nil.
func (p *Panel) Range(key, label string, x, y, low, high []float64) *Panel {
	return p.add(&Series{Key: key, Label: label, Kind: Range, X: x, Y: y, Low: low, High: high})
}

// Band shades the area from low to high.
func (p *Panel) Band(key, label string, x, low, high []float64) *Panel {
	return p.add(&Series{Key: key, Label: label, Kind: Band, X: x, Low: low, High: high})
}

// MarkY draws a reference line at a value of y. The label may be empty.
func (p *Panel) MarkY(y float64, label string) *Panel {
	p.References = append(p.References, Reference{Label: label, Value: y})
	return p
}

// MarkX draws a labelled upright line at a value of x, such as the year in
// which a reform is announced. The label may be empty.
func (p *Panel) MarkX(x float64, label string) *Panel {
	p.Events = append(p.Events, Reference{Label: label, Value: x})
	return p
}

// ShareScale gives the panel one value axis with the others that name this scale.
func (p *Panel) ShareScale(name string) *Panel { p.Scale = name; return p }

// Between gives the series added last a range around each value: whiskers on
// bars and points, a band around a line. NaN leaves a value without one.
func (p *Panel) Between(low, high []float64) *Panel {
	s := p.Series[len(p.Series)-1]
	s.Low, s.High = low, high
	return p
}

// PlusMinus is [Panel.Between] for a range of each value plus or minus its error.
func (p *Panel) PlusMinus(errors []float64) *Panel {
	y := p.Series[len(p.Series)-1].Y
	low, high := make([]float64, len(errors)), make([]float64, len(errors))
	for i := range min(len(y), len(errors)) {
		low[i], high[i] = y[i]-errors[i], y[i]+errors[i]
	}
	return p.Between(low, high)
}

// Sized makes the area of each marker of the points added last proportional to
// its size, such as a group's share of households. In a panel with categories,
// such series stand side by side.
func (p *Panel) Sized(sizes []float64) *Panel {
	p.Series[len(p.Series)-1].Sizes = sizes
	return p
}

func (p *Panel) add(s *Series) *Panel {
	p.Series = append(p.Series, s)
	return p
}
