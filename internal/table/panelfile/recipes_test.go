package panelfile

import (
	"fmt"
	"math"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"tenure/internal/config"
	"tenure/internal/table/datafile"
)

// recipe returns the settings that a page of the manual gives under a heading.
func recipe(t *testing.T, page, heading string) (patterns []string, s Settings) {
	text, err := os.ReadFile("../../../docs/" + page)
	if err != nil {
		t.Fatal(err)
	}
	block := regexp.MustCompile("(?s)\n## " + heading + ".*?```toml\n(.*?)```").FindSubmatch(text)
	if block == nil {
		t.Fatalf("%s has no recipe under %s", page, heading)
	}
	root, err := config.Parse(page, append(block[1], "income.first_age = 21\nincome.last_age = 64"...))
	if err != nil {
		t.Fatal(err)
	}
	var income struct {
		Panel []string `toml:"panel"`
		Settings
	}
	if err := config.Decode(root.Get("income"), &income, "net_of_years", "consecutive_years"); err != nil {
		t.Fatal(err)
	}
	return income.Panel, income.Settings
}

func madeUpHILDA() (files []string) {
	for i, wave := range []string{"a", "b", "c"} {
		columns := "id>xwaveid,age>@hgage,income>@hifefp,=100>@hifefn,=300>@hifinip,=400>@hifinin,=1>@hgsex,=01>@hhpno,=1>@esdtl,=500>@hiwsfei,=2>@edhigh1"
		files = append(files, "data/hilda/Combined_"+wave+"150c.dta:"+long(strings.ReplaceAll(columns, "@", wave), 2001+i))
	}
	return files
}

func madeUpPSID(t *testing.T) []string {
	dictionary, data := "#delimit ;\ninfix ER30001 1 - 4 ER30002 5 - 7\n", ""
	for i, names := range [][]any{{"ER33602", "ER33604", "ER20456"}, {"ER33702", "ER33704", "ER24099"}, {"ER33802", "ER33804", "ER28037"}} {
		at := 8 + 12*i
		dictionary += fmt.Sprintf("%s %d - %d %s %d - %d long %s %d - %d\n", names[0], at, at+1, names[1], at+2, at+4, names[2], at+5, at+11)
	}
	for person := range people {
		data += fmt.Sprintf("%4d%3d", 10+person/2, person%2)
		for _, year := range []int{2001, 2003, 2005} {
			data += fmt.Sprintf("%2d%3d%7d", 1, ageOf(person, year), incomeOf(person, year))
		}
		data += "\r\n"
	}
	zipped := archive(t, "J1.txt:"+data, "J1.do:"+dictionary+"using [path]\\J1.txt, clear\n;", "J1_codebook.pdf:%PDF-")
	return []string{"data/psid/" + zipped}
}

func TestRecipesRunOnMadeUpReleases(t *testing.T) {
	dutch := []int{2017, 2018, 2019}
	own := func(person, year int) float64 { return float64(incomeOf(person, year)) }
	for _, c := range []struct {
		page, heading string
		files         []string
		people        int
		income        func(person, year int) float64
	}{
		{"hilda.md", "2", madeUpHILDA(), people, own},
		{"surveys.md", "The PSID", madeUpPSID(t), people, own},
		{"surveys.md", "The DNB", append(each(dutch, "data/dnb/agi%den_2.0.dta", "household>nohhold,member>nomem,income>btot"),
			each(dutch, "data/dnb/hhi%den_2.0.dta", "household>nohhold,member>nomem,born>gebjaar,member>positie,degree>oplmet,=2>aantalhh")...), people / 2,
			func(head, year int) float64 {
				return (own(2*head, year) + own(2*head+1, year)) / map[int]float64{2017: 0.958, 2018: 0.974, 2019: 1}[year]
			}},
		{"surveys.md", "SOEP", []string{
			"data/soep/pequiv.dta:" + long("id>pid,year>syear,income>i11110,=2080>e11101", 2001, 2002, 2003),
			"data/soep/ppathl.dta:" + long("id>pid,year>syear,born>gebjahr,=1>sex,=1500.5>phrf", 2000, 2001, 2002, 2003)}, people, own},
	} {
		patterns, s := recipe(t, c.page, c.heading)
		var files []datafile.File
		for _, file := range c.files {
			name, content, _ := strings.Cut(file, ":")
			for _, pattern := range patterns {
				if matched, _ := path.Match(pattern, name); matched {
					files = append(files, datafile.FromBytes(name, []byte(content)))
				}
			}
		}
		s.LastAge = 120
		r, err := Import(t.Context(), files, s, nil)
		if p := r.Panel; err != nil || p.Len() != 3*c.people || len(r.Warnings) > 0 && !strings.HasPrefix(r.Warnings[0], "the youngest") {
			t.Errorf("%s, %s: %d rows, %q, %v", c.page, c.heading, p.Len(), r.Warnings, err)
		}
		for row, v := range r.Panel.LogIncome {
			person := int(r.Panel.Person[row])
			if want := math.Log(c.income(person, int(r.Panel.Year[row]))); math.Abs(v-want) > 1e-12 {
				t.Fatalf("%s, row %d: got %v, want %v", c.heading, row, v, want)
			}
			if len(s.Indicators) == 0 {
				continue
			}
			if got, hasDegree := r.Panel.Controls[0].Values[row], person%4 >= 2; (got == 1) != hasDegree {
				t.Fatalf("%s, row %d: education is %v", c.heading, row, got)
			}
		}
	}
}
