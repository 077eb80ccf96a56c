package panelfile

import (
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"tenure/internal/econ/income"
	"tenure/internal/parallel"
	"tenure/internal/table/datafile"
	"tenure/internal/testenv"
)

// importText takes each file's content, after its name and a colon where the name matters.
func importText(t *testing.T, l Layout, contents ...string) (Result, error) {
	var files []datafile.File
	for i, content := range contents {
		name, rest, named := strings.Cut(content, ":")
		if !named {
			name, rest = fmt.Sprintf("%c.csv", 'a'+i), content
		}
		files = append(files, datafile.FromBytes(name, []byte(rest)))
	}
	return Import(t.Context(), files, Settings{Layout: l, Read: datafile.Settings{Missing: []float64{-10}}, FirstAge: 21, LastAge: 64}, nil)
}

func TestEveryLayoutGivesTheSamePanel(t *testing.T) {
	want := income.Panel{
		Person: []int32{0, 0, 1}, Year: []int32{2001, 2002, 2002}, Age: []int32{21, 22, 40},
		LogIncome: []float64{math.Log(100), math.Log(200), math.Log(300)},
		Controls:  []income.Control{{Name: "school", Values: []float64{1, 1, 0}, Levels: []string{"2", "10"}}},
	}
	for name, c := range map[string]struct {
		layout Layout
		files  []string
	}{
		"long":     {Layout{}, []string{"id,year,age,income,school\n9,2001,21,100,10\n9,2002,22,200,10\n10,2002,40,300,2"}},
		"shuffled": {Layout{}, []string{"School;x;Income;Age;Year;ID\n2,0;a;300,00;40;2002;1e+01\n7;b;5;70;2002;1\n10;c;200;22,9;2002;009\n10;d;100;21;2001;9.0"}},
		"text ids": {Layout{ID: []string{"who"}}, []string{"who,year,age,income,school\nbo,2002,40,300,2\nal,2001,21,100,10\nal,2002,22,200,10"}},
		"wide":     {Layout{}, []string{"id,school,age2001,age2002,income_2001,income_2002\n9,10,21,22,100,200\n10,2,-10,40,,300"}},
		"wide, born": {Layout{Income: "y{year}", Born: "yob", Keep: []string{"year > 2000"}},
			[]string{"id,yob,school,y99,y01,y02\n9,1980,10,1,100,200\n10,1962,2,1,NA,300"}},
		"waves by letter": {Layout{Age: "{wave}hgage", Income: "{wave}gross", Subtract: []string{"{wave}rent"}, Add: []string{"gift"}, FirstYear: 2001},
			[]string{"id,bhgage,bgross,brent,gift,school\n10,40,350,50,0,2\n9,22,199,0,1,10", "id,ahgage,agross,arent,gift,school\n9,21,100,0,0,10"}},
		"year in the name": {Layout{Year: YearFromFileName},
			[]string{"v2_2001.csv:id,age,income,school\n9,21,100,10", "v2_2002.csv:id,age,income,school\n9,22,200,10\n10,40,300,2"}},
	} {
		c.layout.Categories = []string{"school"}
		if got, err := importText(t, c.layout, c.files...); err != nil || !reflect.DeepEqual(got.Panel, want) || len(got.Warnings) > 0 {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestSampleTableCountsEachRule(t *testing.T) {
	got, err := importText(t, Layout{Keep: []string{"sex == m"}, Controls: []string{"kids"}, Weight: "w"}, `id,year,age,income,sex,kids,w
,2001,30,5,M,0,1
1,,30,5,M,0,1
2,2001,30,5,F,0,1
2,2002,31,5,,0,1
3,2001,-10,5,M,0,1
3,2002,31,.,M,0,1
4,2001,30,0,M,0,1
4,2002,31,5,M,NA,1
5,2001,30,5,M,0,0
6,2001,20,5,M,0,1
6,2002,21,50,M,0,1
7,2002,65,5,M,0,1`)
	want := Sample{
		{"read", "read", 0, 0, 12, 7},
		{"no_id", "id missing", 1, 0, 11, 7},
		{"no_year", "year missing", 1, 1, 10, 6},
		{"keep_1", "fails sex == m", 2, 1, 8, 5},
		{"no_age", "age missing", 1, 0, 7, 5},
		{"no_income", "income missing", 1, 1, 6, 4},
		{"income_not_positive", "income not positive", 1, 0, 5, 4},
		{"no_control_kids", "kids missing", 1, 1, 4, 3},
		{"no_weight", "weight missing or not positive", 1, 1, 3, 2},
		{"age_range", "age outside 21 to 64", 2, 1, 1, 1},
	}
	if err != nil || !slices.Equal(got.Sample, want) {
		t.Errorf("got %v, %v", got.Sample, err)
	}
}

func TestFilters(t *testing.T) {
	const content = "id,year,age,income,home state,h\n1,1,21,50,NSW,1\n2,2,21,50,\"A, B\",2.0\n3,3,21,50,Vic,3\n4,4,21,50,,"
	for condition, want := range map[string][]int32{
		"h=2": {2}, "h != 2": {1, 3}, "h<2": {1}, "h <= 2": {1, 2}, "h > 2": {3}, "h >= 2": {2, 3}, "h in (1, 3)": {1, 3},
		`home state == "A, B"`: {2}, "home_state not in vic, 'A, B'": {1},
	} {
		if got, err := importText(t, Layout{Keep: []string{condition}}, content); err != nil || !slices.Equal(got.Panel.Year, want) {
			t.Errorf("%s: got %v, %v", condition, got.Panel.Year, err)
		}
	}
	labelled := &datafile.Column{IsText: true, Codes: []int32{0, 1}, Levels: []string{"1", "2"}, Labels: map[string]string{"2": "Female"}}
	filters, _ := parseFilters([]string{"sex == female"})
	if admits := filters[0].on(labelled); admits(0) || !admits(1) {
		t.Error("a value label is not matched")
	}
}

func TestFaultsAreNamed(t *testing.T) {
	const header = "id,year,age,income\n"
	for _, c := range []struct {
		layout Layout
		files  []string
		want   string
	}{
		{Layout{}, []string{header + "7,2001,30,5\n8,2001,30,5\n7,2001,30,"}, `a.csv, line 4: duplicate person-year: id "7" appears in year 2001 here and at line 2`},
		{Layout{}, []string{header + "7,2001,30,5", header + "\n7,2001,30,5"}, `b.csv, line 3: duplicate person-year: id "7" appears in year 2001 here and at a.csv, line 2`},
		{Layout{}, []string{header + "7,2001,30,refused"}, `line 2, column "income": "refused" is not a number`},
		{Layout{}, []string{header + "7,2001,-3,5"}, `line 2, column "age": -3 is not an age; if it stands for a missing value`},
		{Layout{}, []string{header + "7,2001.5,30,5"}, `2001.5 is not a year`},
		{Layout{}, []string{header + "7,98,30,5\n7,99,31,5\n7,0,32,5"}, `line 4: in 1 of 3 rows the age is more than 2 years from`},
		{Layout{}, []string{header + "7,2001,80,5"}, `none of the 1 rows is left in the sample: the last 1 were dropped as "age outside 21 to 64"`},
		{Layout{}, []string{header}, "a header but no rows"},
		{Layout{Log: true}, []string{header + "7,2001,30,52000"}, "52000 cannot be the log of an income"},
		{Layout{Income: "wage"}, []string{header}, `no column "wage"; the columns are "id"`},
		{Layout{Income: "wage{year}"}, []string{header}, `a.csv: no column matches "wage{year}"`},
		{Layout{Year: YearFromFileName}, []string{header}, "must hold one year"},
		{Layout{Keep: []string{"age"}}, nil, `cannot read "age"`},
		{Layout{Keep: []string{"age > old"}}, nil, "needs a number"},
		{Layout{Keep: []string{"sex != 1 & age > 30"}}, nil, "joins conditions"},
	} {
		if _, err := importText(t, c.layout, c.files...); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func importShared(t *testing.T, name string, s Settings) income.Panel {
	content, err := os.ReadFile(testenv.Shared(t, "panels/"+name))
	if err != nil {
		t.Fatal(err)
	}
	r, err := Import(t.Context(), []datafile.File{datafile.FromBytes(name, content)}, s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return r.Panel
}

// The reference values come from an independent fit with NumPy and SciPy.
func TestLaborSupplyGivesTheReferenceEstimate(t *testing.T) {
	s := Settings{Layout: Layout{Income: "lnwg", Log: true}, FirstAge: 22, LastAge: 60}
	p := importShared(t, "LaborSupply.csv", s)
	r, err := income.Estimate(t.Context(), parallel.Serial{}, p, income.Settings{FirstAge: 22})
	if err != nil || r.People != 532 || len(r.Moments) != 345 {
		t.Fatalf("%d people, %d moments, %v", r.People, len(r.Moments), err)
	}
	for i, want := range []float64{0.979068, 0.010837, 0.066066, 0.012551} {
		if got := r.Process.Values()[i]; math.Abs(got-want) > 1e-6 {
			t.Errorf("%s is %v, want %v", income.Keys[i], got, want)
		}
	}
	if !reflect.DeepEqual(p, importShared(t, "LaborSupply.parquet", s)) {
		t.Error("the Parquet file gives another panel")
	}
}

func TestStataAndCSVGiveTheSamePanel(t *testing.T) {
	s := Settings{Layout: Layout{ID: []string{"idcode"}, Income: "ln_wage", Log: true, Categories: []string{"race"}, Controls: []string{"grade"}}, FirstAge: 21, LastAge: 45}
	if !reflect.DeepEqual(importShared(t, "nlswork.csv", s), importShared(t, "nlswork.dta", s)) {
		t.Error("the panels differ")
	}
}
