package terminal

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"tenure/internal/render"
)

func TestHeadingsAreStackedAndLabelsWrapped(t *testing.T) {
	table := render.NewTable("Effects of τ_{k}")
	table.Column("baseline", "Baseline")
	table.Column("lump", "Lump sum").In("Without the deduction")
	table.Column("rent", "Rental assistance").In("Without the deduction")
	table.Row("price", "House price of the mean home, $ *a year*").Digits(1).Values(3.1, 3, -2.5)
	table.Note("A note\x1b with <words>.")
	grid, err := table.Grid()
	if err != nil {
		t.Fatal(err)
	}
	want := `Effects of τ_k

                                       Without the
                                        deduction
                                  ────────────────────
                                                Rental
                        Baseline  Lump sum  assistance
──────────────────────────────────────────────────────
House price of the           3.1       3.0        -2.5
  mean home, $ *a
  year*

A note with <words>.
`
	if got := Table(grid, 54); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAnyTableFitsAndKeepsEachNumberWholeInItsRow(t *testing.T) {
	words := rapid.StringMatching(`[a-zβ住]{1,14}( [a-z]{1,30}){0,6}`)
	rapid.Check(t, func(t *rapid.T) {
		width := rapid.IntRange(40, 120).Draw(t, "width")
		grid := &render.Grid{Title: words.Draw(t, "title"), Notes: []string{words.Draw(t, "note")}}
		groups := []string{"", words.Draw(t, "group"), words.Draw(t, "group")}
		for range rapid.IntRange(1, 15).Draw(t, "columns") {
			column := render.GridColumn{Label: words.Draw(t, "heading"), Group: rapid.SampledFrom(groups).Draw(t, "in")}
			grid.Columns = append(grid.Columns, column)
		}
		for i := range 3 {
			var cells []string
			for j := range grid.Columns {
				cells = append(cells, fmt.Sprintf("-%d,%03d.5", i+1, j))
			}
			grid.Rows = append(grid.Rows, Row(fmt.Sprintf("R%d %s", i+1, words.Draw(t, "label")), cells...))
		}
		got := Table(grid, width)
		found := 0
		for line := range strings.Lines(got) {
			if Width(strings.TrimSuffix(line, "\n")) > width {
				t.Fatalf("wider than %d:\n%s", width, got)
			}
			for i, row := range grid.Rows {
				for _, cell := range row.Cells {
					if strings.HasPrefix(line, fmt.Sprint("R", i+1)) {
						found += strings.Count(line, cell.Text)
					}
				}
			}
		}
		if found != 3*len(grid.Columns) {
			t.Fatalf("%d numbers are beside their labels:\n%s", found, got)
		}
	})
}

func TestALongNameGetsALineOfItsOwn(t *testing.T) {
	const name = "taxes.family_threshold_per_child"
	grid := NewGrid(true, "Name", "Meaning")
	grid.Rows = append(grid.Rows, Row(name, strings.Repeat("many words ", 9)))
	if got := Table(grid, 40); !strings.Contains(got, "\n"+name+"\n") {
		t.Errorf("got\n%s", got)
	}
}

func TestLongLinesHangUnderTheirLastField(t *testing.T) {
	var out strings.Builder
	screen := &Screen{Out: &out, Width: 30}
	fmt.Fprint(screen, "short  and  aligned\nwarning: one two three ")
	fmt.Fprint(screen, "four five six\n  read   seven eight nine ten eleven\n")
	want := "short  and  aligned\nwarning: one two three four\n         five six\n  read   seven eight nine ten\n         eleven\n"
	if out.String() != want {
		t.Errorf("got\n%s", &out)
	}
}

func TestColumnsRunDownwards(t *testing.T) {
	if got := Columns([]string{"a", "b", "long-name", "c", "d"}, 16); got != "  a          c\n  b          d\n  long-name\n" {
		t.Errorf("got\n%s", got)
	}
}
