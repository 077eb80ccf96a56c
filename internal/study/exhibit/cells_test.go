package exhibit

import (
	"strings"
	"testing"

	"tenure/internal/render"
)

func TestACellIsRestyledFromItsUnroundedNumberInItsPrintedUnit(t *testing.T) {
	table := render.NewTable("")
	table.Column("c", "Reform")
	for key, label := range map[string]string{
		"share": "Owners", "scaled": "Owners, %", "tiny": "Change, points", "pct": "Gain, %", "hidden": "Rent", "money": "Tax",
		"rounded": "Revenue", "error": "Price", "year": "Year",
	} {
		table.Row(key, label)
	}
	table.Set("share", "c", 0.66749).Digits(3)
	table.Set("scaled", "c", 0.66749).ShowAs("66.7").Times(100)
	table.Set("tiny", "c", 0.0003).ShowAs("0.0").Times(100)
	table.Set("pct", "c", 2.184).Digits(2)
	table.Set("hidden", "c", 0.25).ShowAs("17,900")
	table.Set("money", "c", -1668.4).Money("$", 0)
	table.Set("rounded", "c", -1668.4).ShowAs("-1,700")
	table.Set("error", "c", -1.234).ShowAs("-1.2 ± 0.1")
	table.Set("year", "c", 2005).Format = render.Year
	for _, c := range []struct {
		row     string
		digits  *int
		percent bool
		want    string
	}{
		{"share", nil, false, "0.667"}, {"share", nil, true, "66.7"}, {"share", new(2), true, "66.75"},
		{"scaled", nil, true, "66.7"}, {"scaled", new(2), false, "66.75"}, {"tiny", new(2), false, "0.03"},
		{"pct", new(1), true, "2.2"},
		{"hidden", new(-3), false, "18,000"}, {"hidden", new(1), false, "has no more digits"},
		{"money", new(-2), false, "-$1,700"}, {"money", nil, true, "cannot be given in per cent"},
		{"rounded", nil, false, "-1,700"}, {"rounded", new(1), false, "-1,668.4"},
		{"error", nil, false, "-1.2 ± 0.1"}, {"error", new(2), false, "-1.23"},
		{"year", new(0), false, "2005"},
	} {
		got, err := Restyle(table, c.row, "c", c.digits, c.percent)
		if err == nil && got.Text != c.want || err != nil && !strings.HasSuffix(err.Error(), c.want) {
			t.Errorf("%s: got %q, %v; want %s", c.row, got.Text, err, c.want)
		}
	}
}

func TestAFiguresDataComeBeforeWhatItDraws(t *testing.T) {
	f := render.NewFigure("Path")
	f.Panel("Price", "Year", "$").Line("reform", "", []float64{0}, []float64{700000}).Key = "price"
	f.Data = []render.Entry{{Row: "price/1", Column: "reform", Value: 3.1}}
	if csv, _ := f.CSV(); string(csv) != "row,column,value\nprice/1,reform,3.1\ndrawn/0,reform,700000\n" {
		t.Errorf("got %s", csv)
	}
	if drawn := figureNumbers(f)[1]; drawn.Unit != "$" || drawn.RowLabel != "Year: 0" {
		t.Errorf("got %+v", drawn)
	}
}
