package exhibit

import (
	"regexp"
	"strconv"

	"tenure/internal/config"
	"tenure/internal/study"
)

// FigureKeys are those of the [figures] table, which an exhibit of one's own may also set.
var FigureKeys = []string{"captions", "width", "dpi"}

// ReadFigures lays a table's FigureKeys over some settings. It passes over the keys in others.
func ReadFigures(value *config.Value, figures study.Figures, others ...string) (study.Figures, error) {
	table := struct {
		Captions bool          `toml:"captions" optional:"true"`
		Width    *config.Value `toml:"width"`
		DPI      int           `toml:"dpi" range:"[72,1200]" optional:"true"`
	}{Captions: !figures.Uncaptioned, DPI: figures.DPI}
	err := config.Decode(value, &table, others...)
	figures.Uncaptioned, figures.DPI = !table.Captions, table.DPI
	if err == nil && table.Width != nil {
		figures.Width, err = readWidth(table.Width)
	}
	return figures, err
}

var (
	length      = regexp.MustCompile(`^(\d+\.?\d*) ?(in|cm|mm|pt)$`)
	pointsAUnit = map[string]float64{"in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "pt": 72 / 72.27} // LaTeX's pt, as \the\linewidth prints it
)

// readWidth turns a number of inches, or a length with its unit, into points.
func readWidth(value *config.Value) (float64, error) {
	const narrowest, widest = 2, 14 // inches
	var inches float64
	var text string
	if config.Decode(value, &text) == nil {
		parts := length.FindStringSubmatch(text)
		if parts == nil {
			return 0, value.Errorf(`%q is not a length such as "3.25in", "8.5cm", "85mm" or "345pt"`, text)
		}
		amount, _ := strconv.ParseFloat(parts[1], 64)
		inches = amount * pointsAUnit[parts[2]] / pointsAUnit["in"]
	} else if err := config.Decode(value, &inches); err != nil {
		return 0, err
	}
	if !(inches >= narrowest && inches <= widest) {
		return 0, value.Errorf(`%.3g inches is not from %d to %d; another unit is written as in "85mm"`, inches, narrowest, widest)
	}
	return inches * pointsAUnit["in"], nil
}
