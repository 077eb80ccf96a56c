package datafile

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
)

type bracket struct {
	Name  string   `col:"name"`
	Lower int      `col:"lower_bound" range:"[0,inf)"`
	Rate  float64  `col:"rate" range:"[-1,1]"`
	Cap   *float64 `col:"cap" optional:"true"`
}

func brackets(t *testing.T, content string, settings Settings) ([]bracket, error) {
	return Rows[bracket](t.Context(), FromBytes("tax.csv", []byte(content)), settings)
}

var cleanBrackets = []bracket{{"Zürich", 0, 0.07, nil}, {"top, all", 18200, -0.325, nil}}

func TestOrdinaryFormsGiveTheCleanResult(t *testing.T) {
	const header, rows = "name,lower_bound,rate\n", "Zürich,0,0.07\n\"top, all\",18200,-0.325\n"
	for name, content := range map[string]string{
		"clean":              header + rows,
		"no final line end":  header + strings.TrimSpace(rows),
		"mark and CRLF":      "\ufeff" + strings.ReplaceAll(header+rows, "\n", "\r\n"),
		"Windows-1252":       header + strings.ReplaceAll(rows, "ü", "\xfc"),
		"title":              "Tax scale, 2019\nAll residents\n\n" + header + rows,
		"padded title":       "Tax scale,,\n,,\n" + header + rows + ",,\n",
		"comments":           "# from \"the act, s. 1\n" + header + "# resident\n" + rows,
		"footnotes":          header + rows + "\nSource: ATO, 2019\nRates exclude the levy.\n",
		"blank rows":         header + "\n" + strings.ReplaceAll(rows, "\n", "\n \n"),
		"header case":        " Name , Lower Bound,RATE\n" + rows,
		"repeated header":    header + strings.Replace(rows, "\n", "\n"+header, 1),
		"trailing delimiter": header + strings.ReplaceAll(rows, "\n", ",\n"),
		"other columns":      "rate,x,name,lower_bound,cap\n0.07,5\" nail,Zürich,0,NA\n-0.325,\"a\nb\",\"top, all\",18200,.\n",
		"tabs":               "name\tlower_bound\trate\nZürich\t0\t.07\ntop, all\t18200\t-3.25e-1\n",
		"spaces":             "name   lower_bound rate\nZürich  0 0.07\n\"top, all\" 18200 -0.325\n",
		"decimal commas":     "name;lower_bound;rate\nZürich;0;0,07\ntop, all;18.200;-0,325\n",
		"sep line":           "sep=|\nname|lower_bound|rate\nZürich|0|0.07\ntop, all|18200|-0.325\n",
		"dollars":            header + "Zürich,$0,7%\n\"top, all\",\"$18,200.00\",(0.325)\n",
		"euros":              "name;lower_bound;rate\nZürich;0 €;7,0 %\ntop, all;€ 18\u00a0200,-;−0,325\n",
		"francs":             "name;lower_bound;rate\nZürich;CHF 0;0.07\ntop, all;Fr. 18'200.-;0.325-\n",
	} {
		got, err := brackets(t, content, Settings{})
		if err != nil || !reflect.DeepEqual(got, cleanBrackets) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestSettingsDecide(t *testing.T) {
	content := "name,lower_bound,rate\nOrt:Von:rate:cap\nZ\x9frich:0:7%:-9\ntop, all:18.200:-325e-3:keine\n"
	got, err := brackets(t, content, Settings{
		Encoding: "macintosh", Delimiter: ":", Decimal: ",", HeaderRow: 2,
		Missing: []float64{-9}, MissingText: []string{"Keine"},
		Rename: []Rename{{"Ort", "name"}, {"von", "lower_bound"}},
	})
	if err != nil || !reflect.DeepEqual(got, cleanBrackets) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	const header = "name,lower_bound,rate\n"
	for content, want := range map[string]string{
		"":                                      "tax.csv: the file is empty",
		"\n \n":                                 "tax.csv: the file holds no table",
		header:                                  "tax.csv: the table has a header but no rows",
		"name,lower,rate\na,1,0\n":              `no column "lower_bound"; the columns are "name", "lower", "rate"`,
		header + "\na,ten,0\n":                  `tax.csv, line 3, column "lower_bound": "ten" is not a number`,
		header + "a,1,Inf\n":                    `"Inf" is not a number`,
		header + "a,0x10,0\n":                   `"0x10" is not a number`,
		header + "a,1 2,0\n":                    `"1 2" is not a number`,
		header + "a,1.5,0\n":                    `line 2, column "lower_bound": 1.5 is not a whole number`,
		header + "a,1,32\n":                     `line 2, column "rate": 32 is outside [-1,1]`,
		header + "a,,0\n":                       `line 2, column "lower_bound": the value is missing`,
		header + "a,1,0\nb,2":                   "line 3: 2 cells under a header of 3; the file is truncated",
		header + "a,1,0\nb":                     "line 3: 1 cells under a header of 3",
		header + "a,1,200,0.1\n":                "line 2: 4 cells under a header of 3",
		header + "\"a,1,0\nb,2,0\n":             "line 2: a quote opens here",
		header + "\"a,1,0\n\"b\",2,0\n":         "line 2: a quote opens here",
		header + "a,1,0.5\nb,2,\"0,5\"\n":       `line 3, column "rate": "0,5" and "0.5" on line 2 have different decimal marks`,
		"name;lower_bound;rate\na;1.200;0\n":    `line 2, column "lower_bound": "1.200" could be 1.2 or 1200; the setting decimal`,
		"name\tlower_bound\trate\na\t1,200\t0":  `"1,200" could be 1200 or 1.2`,
		"name,rate,lower_bound,rate\na,0,1,0\n": `columns 2 and 4 are both called "rate"`,
	} {
		if _, err := brackets(t, content, Settings{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}

func TestOneColumnWithDecimalCommas(t *testing.T) {
	frame, err := Read(t.Context(), FromBytes("x", []byte("share\n1,250\n2,5\n")), Settings{}, Request{Name: "share"})
	if err != nil || !reflect.DeepEqual(frame.Columns[0].Numbers, []float64{1.25, 2.5}) {
		t.Errorf("got %v, %v", frame, err)
	}
}
