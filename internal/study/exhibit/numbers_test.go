package exhibit

import (
	"slices"
	"testing"

	"tenure/internal/render"
)

func TestATablesUnitsAreThoseOfItsStoredNumbers(t *testing.T) {
	table := render.NewTable("Effects")
	table.Column("level", "Cut, 25% discount")
	table.Column("change_pct", "Change, %").In("Reform")
	table.Section("Housing")
	table.Row("yield", "Gross yield, % a year").Values(4.2, -1)
	table.Row("owners", "Owners, % of households")
	table.Set("owners", "level", 0.691).ShowAs("69.1")
	table.Row("transfer", "Transfer, $ a year")
	table.Set("transfer", "level", -0.01).ShowAs("−1,346")
	table.Row("price", "Price").Money("€", 0).Values(250000)
	table.Row("ratio", "Price over rent, median").Values(20)

	numbers := tableNumbers(table)
	var units []string
	for _, n := range numbers {
		units = append(units, n.Unit)
	}
	if want := []string{"% a year", "%", "share of households", modelUnits, "€", ""}; !slices.Equal(units, want) {
		t.Errorf("got %q, want %q", units, want)
	}
	if want := (Number{"yield", "change_pct", -1, "%", "Gross yield, % a year", "Housing", "Change, %", "Reform", "Effects"}); numbers[1] != want {
		t.Errorf("got %+v", numbers[1])
	}
}

func TestAFiguresNumbersNameTheirPanelAndSeries(t *testing.T) {
	f := render.NewFigure("By age")
	f.Panel("Wealth", "Age", "Mean, $").Line("model", "Model", []float64{25, 35}, []float64{1, 2})
	f.Panel("Owners", "Age", "% of households").Line("data", "Survey", []float64{25}, []float64{30}).Key = "owners"
	if got, want := figureNumbers(f)[2], (Number{"owners/25", "data", 30, "% of households", "Age: 25", "Owners", "Survey", "% of households", "By age"}); got != want {
		t.Errorf("got %+v", got)
	}
	f.Data = []render.Entry{{Row: "owners/1", Column: "reform", Value: 0.3}}
	if got := figureNumbers(f)[0]; got.Unit != "share of households" || got.RowLabel != "Period 1" {
		t.Errorf("got %+v", got)
	}
}
