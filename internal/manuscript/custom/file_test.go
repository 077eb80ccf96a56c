package custom

import (
	"strings"
	"testing"

	"tenure/internal/table/datafile"
)

func TestAFilesCellsArePrintedAsAScriptMeantThem(t *testing.T) {
	for content, want := range map[string]string{
		"term,a\nx,0.50\ny,-12.5\nz,1000\n":                 "x=0.50 y=-12.5 z=1,000",
		"term,a\nx,\"1,000\"\ny,\"2,000.50\"\n":             "x=1,000 y=2,000.50",
		"term;a\r\nx;0,50\r\ny;1,000\r\n":                   "x=0.50 y=1.000",
		"term,a\nx,0.123456789\ny,0.5\nz,1541\n":            "x=0.123 y=0.500 z=1,541",
		"term,a\nx,0.5***\n,(0.03)\ny,14%\nz,-2.50\nw,NA\n": "x=0.5*** x#2=(0.03) y=14% z=-2.50 w=",
		"\"\",\"a\"\n\"x\",1e-3\n":                          "x=0.001",
		"region,a\nNA,1\nEU,2\n1.10,3\n":                    "NA=1 EU=2 1.10=3",
		"k;a\nx;1 200,50\ny;3\n":                            "x=1,200.50 y=3",
		",a\nx,2\n":                                         "x=2",
		"row,column,value\nx,a,2\nyear,a,2005\n":            "x=2 year=2005",
		"term,a\nx,1\nx,2\n":                                `t.csv, line 3, column "term": "x" is also on line 2`,
		"row,column,value\nx,a,2\nx,a,3\n":                  "t.csv, line 3: row x, column a is given twice",
		"term\nx\n":                                         "t.csv: a table needs a header",
	} {
		table, err := readTable(t.Context(), datafile.FromBytes("t.csv", []byte(content)), datafile.Settings{})
		if err != nil {
			if !strings.HasPrefix(err.Error(), want) {
				t.Errorf("%q: %v", content, err)
			}
			continue
		}
		var cells []string
		for _, row := range table.Rows {
			cells = append(cells, row.Key+"="+table.Printed(row.Key, "a").Text)
		}
		if got := strings.Join(cells, " "); got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}
