package panelfile

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"tenure/internal/table/datafile"
)

// The made-up survey follows 30 people, two to a household, from 2001.
const people = 30

func ageOf(person, year int) int { return 21 + person + year - 2001 }

func incomeOf(person, year int) int {
	return 20000 + 1000*person + rand.New(rand.NewPCG(uint64(person), uint64(year))).IntN(5000)
}

// cell spells one column of the survey, which may be a constant after "=".
func cell(column string, person, year int) string {
	if constant, ok := strings.CutPrefix(column, "="); ok {
		return constant
	}
	if column == "financial" {
		return fmt.Sprintf("%d-%02d", year, (year+1)%100)
	}
	return fmt.Sprint(map[string]int{
		"id": 100 + person, "household": 10 + person/2, "member": person % 2, "year": year, "wave": (year-2001)/2 + 1, "sex": person % 2, "degree": 4 + person/2%4,
		"age": ageOf(person, year), "first_age": ageOf(person, 2001), "born": year - ageOf(person, year),
		"income": incomeOf(person, year), "monthly": incomeOf(person, year) / 12,
	}[column])
}

// long writes the named columns, each under its own name or, as in "age>hgage", another.
func long(columns string, years ...int) string {
	var names []string
	for column := range strings.SplitSeq(columns, ",") {
		names = append(names, column[strings.Index(column, ">")+1:])
	}
	text := strings.Join(names, ",")
	for _, year := range years {
		for person := range people {
			var cells []string
			for column := range strings.SplitSeq(columns, ",") {
				source, _, _ := strings.Cut(column, ">")
				cells = append(cells, cell(source, person, year))
			}
			text += "\n" + strings.Join(cells, ",")
		}
	}
	return text
}

// wide writes an age and an income for each year, under the names given.
func wide(names string, years ...int) string {
	text := "id," + names
	for person := range people {
		text += "\n" + cell("id", person, 0)
		for _, year := range years {
			text += "," + cell("age", person, year) + "," + cell("income", person, year)
		}
	}
	return text
}

// archive takes members as importText takes files.
func archive(t *testing.T, members ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, member := range members {
		name, content, _ := strings.Cut(member, ":")
		file, err := w.Create(name)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(file, content)
	}
	w.Close()
	return "a.zip:" + out.String()
}

func workbook(t *testing.T, sheets ...string) string {
	book := excelize.NewFile()
	for _, sheet := range sheets {
		name, content, _ := strings.Cut(sheet, ":")
		book.NewSheet(name)
		for i, line := range strings.Split(content, "\n") {
			book.SetSheetRow(name, fmt.Sprint("A", i+1), new(strings.Split(line, ",")))
		}
	}
	out, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return "a.xlsx:" + out.String()
}

func each(years []int, name, columns string) (files []string) {
	for _, year := range years {
		files = append(files, fmt.Sprintf(name, year)+":"+long(columns, year))
	}
	return files
}

func TestEveryReleaseGivesTheCleanPanel(t *testing.T) {
	yearly, biennial := []int{2001, 2002, 2003}, []int{2001, 2003, 2005}
	pair := []string{"household", "member"}
	for name, c := range map[string]struct {
		layout  Layout
		years   []int
		files   []string
		warning string
	}{
		"biennial by its ages": {Layout{Age: "r{wave}age", Income: "r{wave}earn", FirstYear: 2001}, biennial,
			[]string{wide("r1age,r1earn,r2age,r2earn,r3age,r3earn", biennial...)}, "ages rise by 2 a wave"},
		"biennial and long": {Layout{Year: "wave", FirstYear: 2001}, biennial, []string{long("id,wave,age,income", biennial...)}, "ages rise by 2 a wave"},
		"biennial as set":   {Layout{Year: "wave", Years: biennial}, biennial, []string{long("id,wave,age,income", biennial...)}, ""},
		"past z": {Layout{Age: "{wave}age", Income: "{wave}inc", FirstYear: 1976}, yearly,
			[]string{wide("zage,zinc,baage,bainc,bbage,bbinc", yearly...)}, ""},
		"a column for each year": {Layout{Years: biennial, Columns: map[string][]string{"age": {"V1", "V3", "V5"}, "income": {"V2", "V4", "V6"}}}, biennial,
			[]string{wide("V1,V2,V3,V4,V5,V6", biennial...)}, ""},
		"one age":              {Layout{AgeYear: 2001}, yearly, []string{long("id,year,first_age>age,income", yearly...)}, ""},
		"financial years":      {Layout{Keep: []string{"year > 2000"}}, yearly, []string{long("id,financial>year,age,income", yearly...)}, ""},
		"financial, wide":      {Layout{}, yearly, []string{wide("age2001-02,income 2001-02,age2002-03,income 2002-03,age2003,income2003/04", yearly...)}, ""},
		"partitions":           {Layout{}, yearly, append(each(yearly, "p/year=%d/0.csv", "id,age,income"), "p/_SUCCESS:"), ""},
		"a folder for each":    {Layout{Year: YearFromFileName}, yearly, each(yearly, "%d/part-0.csv", "id,age,income"), ""},
		"a sheet for each":     {Layout{}, yearly, []string{workbook(t, append(each(yearly, "Year %d", "id,age,income"), "Notes:Made up")...)}, ""},
		"an archive":           {Layout{}, yearly, []string{archive(t, append(each(yearly, "w%d.csv", "id,year,age,income"), "codes.csv:a,b\n1,2")...)}, "left out a table"},
		"joined by year":       {Layout{ID: pair, Year: YearFromFileName, Born: "born"}, yearly, slices.Concat(each(yearly, "agi%d.csv", "household,member,income"), each(yearly, "hhi%d.csv", "member,household,born")), ""},
		"joined for all years": {Layout{Born: "born", Keep: []string{"sex in 0, 1"}}, yearly, []string{long("id,born,sex", 2001), long("id,year,income", yearly...)}, ""},
		"joined by household":  {Layout{ID: pair, Keep: []string{"ok == 1"}}, yearly, []string{long("household,member,year,age,income", yearly...), long("household,year,=1>ok", yearly...)}, ""},
	} {
		want, _ := importText(t, Layout{}, long("id,year,age,income", c.years...))
		got, err := importText(t, c.layout, c.files...)
		warnings := strings.Join(got.Warnings, "\n")
		if err != nil || !reflect.DeepEqual(got.Panel, want.Panel) || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: %d rows, %q, %v", name, got.Panel.Len(), warnings, err)
		}
	}
}

func TestMisreadsAreNamed(t *testing.T) {
	const all = "id,year,age,income"
	yearly := []int{2001, 2002, 2003}
	repeated := all + "\n1,2001,30,5555555\n2,2001,30,5555555\n3,2001,30,5555555"
	for _, c := range []struct {
		layout Layout
		files  []string
		want   string
	}{
		{Layout{}, []string{"id,age,income2001,income2002\n1,30,5,6"}, "one age cannot serve for 2 years; set age_year"},
		{Layout{}, []string{long("id,year,first_age>age,income", yearly...)}, "each person has the same age in every year"},
		{Layout{Age: "a{wave}", Income: "y{wave}"}, []string{wide("a1,y1,a2,y2,a3,y3", 2001, 2002, 2005)}, "out of step between 1 of 2 pairs of waves: from 2 to 3, ages rise by 3.0"},
		{Layout{Born: "born", Income: "y{wave}", FirstYear: 2001}, []string{"id,born,y1,y2\n1,1980,50,60"}, "waves were taken to be a year apart"},
		{Layout{}, []string{wide("age2001,income2001,age2002,income2002,age2003,inc2003", yearly...)}, `["age2003"] seem to belong to waves that were left out`},
		{Layout{Born: "born"}, []string{"id,born,income2001,income2002,income03\n1,1980,50,60,70"}, `["income03"] seem to belong`},
		{Layout{}, []string{long(all, 2001, 2002, 2004, 2005)}, "there is no wave between 2002 and 2004"},
		{Layout{}, []string{long(all, 2001), long("id,year,age,income>wage", 2002)}, `b.csv: no column "income"`},
		{Layout{Keep: []string{"sex == 1"}}, []string{long(all+",sex", 2001, 2002), long(all+",=m>sex", 2003)}, `no row is left of the waves of 2003, mostly through the rule "fails sex == 1"`},
		{Layout{Keep: []string{"sex != 1"}}, []string{long(all+",sex", 2001, 2002), long(all+",=m>sex", 2003)}, `no row of 2003 has "1" in sex, though other waves do; its code or label may differ there (b.csv)`},
		{Layout{}, []string{long(all, 2001, 2003), strings.Join(strings.Split(long(all, 2002), "\n")[:11], "\n")}, "wave 2002 stands out: it keeps 10 of its 10 rows"},
		{Layout{}, []string{long(all, yearly...), long("id,year,age,monthly>income", 2004)}, "wave 2004 stands out: the same people's incomes are 0.08"},
		{Layout{}, []string{long(all, yearly...), repeated}, "the income 5555555 is far from the others, and repeated"},
		{Layout{Add: []string{"gift"}}, []string{all + ",gift\n1,2001,21,500,-9\n2,2001,21,600,0"}, `column "gift": -9 looks like a code`},
		{Layout{Categories: []string{"state"}}, []string{all + ",state\n1,2001,21,50,nsw.\n2,2001,21,50,NSW"}, "were taken as one category"},
		{Layout{Categories: []string{"state"}}, []string{long(all+",=NSW>state", yearly...) + "\n1,2001,21,50,NWS"}, `only one row has "NWS"`},
		{Layout{}, []string{long(all, 2001), all}, "b.csv: the table has a header but no rows"},
		{Layout{Categories: []string{"state"}}, []string{all + ",state\n1,2001,21,50,Refused"}, `"Refused" was taken as a category of its own`},
		{Layout{}, []string{all + "\nab,2001,21,50\nAB,2002,22,50"}, "were taken as two people"},
		{Layout{Born: "born"}, []string{long("id,year,income", yearly...), "id,born\n100,1980\n100,1981"}, `b.csv, line 3, column "born": id "100" has another value at line 2`},
		{Layout{Born: "born"}, []string{long("id,year,income", yearly...), "id,born\n100,1980", "id,born\n100,1981"}, "the same id has another value at b.csv, line 2"},
		{Layout{Born: "born"}, []string{long("id,year,income", yearly...), "id,born\n100,1980"}, `a.csv, line 3, column "born": no other file has a row for this id and year`},
		{Layout{Born: "born"}, []string{long("id,year,income", yearly...), "id,born\n100,80"}, `b.csv, line 2, column "born": 80 is not a year of birth`},
		{Layout{Born: "born"}, []string{long("id,year,income", yearly...), "id,born\n7,1980"}, "nor does another file have it"},
		{Layout{Years: yearly, Columns: map[string][]string{"age": {"a", "a", "a"}, "income": {"V1", "V2", "V3"}}}, []string{"id,a,V1\n1,21,50"}, `no row has the column "V2"`},
		{Layout{Years: yearly, Columns: map[string][]string{"income": {"V1"}}}, nil, "give one column for each year"},
		{Layout{}, []string{all + "\n1,2001-05,21,50"}, `"2001-05" is not a year such as 2001 or 2001-02`},
	} {
		got, err := importText(t, c.layout, c.files...)
		if said := fmt.Sprint(got.Warnings, err); !strings.Contains(said, c.want) {
			t.Errorf("got %s, want %s", said, c.want)
		}
	}
}

// A cohort is too young in its first waves, and the survey then slows to every second year.
func TestAnOrdinaryCohortDrawsNoWarning(t *testing.T) {
	files := []datafile.File{datafile.FromBytes("a", []byte(long("id,year,age,income", 2001, 2002, 2003, 2004, 2006, 2008, 2010)))}
	got, err := Import(t.Context(), files, Settings{Layout: Layout{Keep: []string{"year < 2010"}}, FirstAge: 52, LastAge: 64}, nil)
	if err != nil || len(got.Warnings) > 0 {
		t.Fatal(got.Warnings, err)
	}
	want := float64(incomeOf(28, 2004)+incomeOf(29, 2004)) / 2
	if w := got.Waves[3]; w.Year != 2004 || w.Rows != people || w.People != 2 || math.Abs(w.MedianIncome-want) > 1e-6 || got.Waves[0].People != 0 {
		t.Errorf("got %+v, want a median of %v in 2004", got.Waves, want)
	}
}

func TestKeepMatchesALabelAfterItsCode(t *testing.T) {
	filters, _ := parseFilters([]string{"sex == male"})
	for _, label := range []string{"Male", "[1] Male", "1. male", "1.male", "(1) MALE"} {
		if filters[0].index("1", label) != 0 || filters[0].index("2", strings.Replace(strings.ToLower(label), "male", "female", 1)) >= 0 {
			t.Errorf("%q is not told from its opposite", label)
		}
	}
}

func TestSelectionAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		values := make([]float64, 1+random.IntN(30))
		for i := range values {
			values[i] = float64(random.IntN(8))
		}
		n := random.IntN(len(values))
		want := slices.Sorted(slices.Values(values))[n]
		if got := nthSmallest(values, n); got != want || slices.Max(values[:n+1]) != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
