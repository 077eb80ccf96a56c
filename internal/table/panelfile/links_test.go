package panelfile

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"tenure/internal/table/datafile"
	"tenure/internal/testenv"
)

// spoiled is a panel of 100 people in 2001 to 2006, with each id and income passed through spoil.
func spoiled(spoil func(id, year int, incomes [][]float64) (int, float64)) string {
	random := rand.New(rand.NewPCG(1, 0))
	incomes := make([][]float64, 100)
	for id := range incomes {
		level := 0.6 * random.NormFloat64()
		for range 6 {
			level = 0.95*level + 0.18*random.NormFloat64()
			incomes[id] = append(incomes[id], math.Round(40000*math.Exp(level+0.15*random.NormFloat64())))
		}
	}
	text := "id,year,age,income\n"
	for id := range incomes {
		for year := range 6 {
			written, income := spoil(id, year, incomes)
			text += fmt.Sprintf("%d,%d,%d,%v\n", written, 2001+year, 21+year, income)
		}
	}
	return text
}

func TestBrokenWavesAreNamed(t *testing.T) {
	when := func(condition bool, then, otherwise int) int {
		return map[bool]int{true: then, false: otherwise}[condition]
	}
	for _, c := range []struct {
		want  string
		spoil func(id, year int, y [][]float64) (int, float64)
	}{
		{"", func(id, year int, y [][]float64) (int, float64) { return id, y[id][year] }},
		{"wave 2004 does not link: its incomes barely follow those of 2003", func(id, year int, y [][]float64) (int, float64) {
			return when(year >= 3, (id+1)%100, id), y[id][year]
		}},
		{"wave 2002 does not link: its incomes barely", func(id, year int, y [][]float64) (int, float64) { return (id + year) % 100, y[id][year] }},
		{"wave 2006 does not link: no one", func(id, year int, y [][]float64) (int, float64) { return when(year == 5, id+100, id), y[id][year] }},
		{"wave 2006 may be a copy: 100 of the 100", func(id, year int, y [][]float64) (int, float64) { return id, y[id][min(year, 4)] }},
		{"wave 2006 may be a copy", func(id, year int, y [][]float64) (int, float64) {
			return id, math.Round(y[id][min(year, 4)] * float64(when(year == 5, 103, 100)) / 100)
		}},
		{"have the largest income, 70000;", func(id, year int, y [][]float64) (int, float64) { return id, min(y[id][year], 70000) }},
		{"in the waves of 2003, ", func(id, year int, y [][]float64) (int, float64) {
			return id, min(y[id][year], float64(when(year == 2, 70000, 1e9)))
		}},
		{"2 of the 600 rows have an income below a fiftieth of the median, and give 5", func(id, year int, y [][]float64) (int, float64) {
			return id, min(y[id][year], float64(when(id < 2 && year == 1, 1+id, 1e9)))
		}},
	} {
		r, err := importText(t, Layout{}, spoiled(c.spoil))
		if all := strings.Join(r.Warnings, "\n"); err != nil || !strings.Contains(all, c.want) || c.want == "" && all != "" {
			t.Errorf("want %q, got %v and\n%s", c.want, err, all)
		}
	}
}

func TestRealPanelsRaiseNoAlarm(t *testing.T) {
	for name, layout := range map[string]Layout{
		"panels/LaborSupply.csv":      {Income: "lnwg", Log: true},
		"panels/nlswork.csv":          {ID: []string{"idcode"}, Income: "ln_wage", Log: true},
		"panels/wagepan.csv":          {ID: []string{"nr"}, Income: "lwage", Log: true, Age: "exper"},
		"real/us_nlsy79_wages.csv.gz": {Income: "wage"},
	} {
		content, err := os.ReadFile(testenv.Shared(t, name))
		if err != nil {
			t.Fatal(err)
		}
		r, err := Import(t.Context(), []datafile.File{datafile.FromBytes(name, content)}, Settings{Layout: layout, LastAge: 64}, nil)
		for _, alarm := range []string{"link", "copy", "largest", "fiftieth"} {
			if all := strings.Join(r.Warnings, "\n"); err != nil || strings.Contains(all, alarm) {
				t.Errorf("%s: %v\n%s", name, err, all)
			}
		}
	}
}
