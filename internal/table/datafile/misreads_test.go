package datafile

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// warned returns a file that adds its warnings to a text.
func warned(name, content string, warnings *strings.Builder) File {
	file := FromBytes(name, []byte(content))
	file.Warn = func(doubt *Error) { fmt.Fprintln(warnings, doubt) }
	return file
}

// shown reads a file as tenure show --labels does. It joins cells by commas and rows by slashes, and adds any warning or error.
func shown(t *testing.T, content string, settings Settings) string {
	var warnings strings.Builder
	frame, err := Read(t.Context(), warned("f", content, &warnings), settings)
	if err != nil {
		return err.Error()
	}
	return strings.TrimSpace(spell(frame) + " " + warnings.String())
}

func spell(frame *Frame) string {
	rows := make([][]string, frame.Rows+1)
	for _, c := range frame.Columns {
		rows[0] = append(rows[0], c.Name)
		for row := range frame.Rows {
			rows[row+1] = append(rows[row+1], c.Label(row))
		}
	}
	var lines []string
	for _, cells := range rows {
		lines = append(lines, strings.Join(cells, ","))
	}
	return strings.Join(lines, "/")
}

// expect wants the very text, or if want ends in … its start, or if it also starts with one any part of it.
func expect(t *testing.T, name, got, want string) {
	t.Helper()
	part, isStart := strings.CutSuffix(want, "…")
	part, isInside := strings.CutPrefix(part, "…")
	if got != want && !(isStart && strings.HasPrefix(got, part)) && !(isInside && strings.Contains(got, part)) {
		t.Errorf("%s: got %.300q, want %q", name, got, want)
	}
}

func TestHeadersThatLookLikeSomethingElse(t *testing.T) {
	for content, want := range map[string]string{
		",2001,2002\nNSW,1,2\nVIC,3,4":                      ",2001,2002/NSW,1,2/VIC,3,4",
		",25,35\nNSW,1,2\nVIC,3,4":                          ",25,35/NSW,1,2/VIC,3,4",
		",b,,d\n1,x,2,y\n3,x,4,y":                           ",b,,d/1,x,2,y/3,x,4,y",
		"a,b,\n1,2,3\n4,5,6":                                "a,b,/1,2,3/4,5,6",
		"1,2,3\na,b,c\n4,5,6":                               "a,b,c/4,5,6",
		"Table 1,,Rents,\nstate,2001,2002,2003\nNSW,1,2,3":  "state,2001,2002,2003/NSW,1,2,3",
		"# id,income\n1,5\n2,6":                             "id,income/1,5/2,6",
		"# saved today\n# id income\n1.0e+00 5.0e+00\n2 6":  "id,income/1,5/2,6",
		"# from the act, s. 1\nid,income\n1,5":              "id,income/1,5",
		"\"id\" \"town\"\n\"1\" 7 \"A B\"\n\"2\" 8 \"C\"\n": ",id,town/1,7,A B/2,8,C",
		"id\tincome\n1\t7\t5\n2\t8\t6\n":                    ",id,income/1,7,5/2,8,6 f, line 1: every row has one cell more than the header…",
		"id,income\n1,27,905\n2,31,163\n":                   "…3 cells under a header of 2…",
		"1,2001,5\n2,2001,6\n":                              "…the first line looks like data…",
		" 10012001 29\n 10012002 30\n":                      "…fixed-width text, give its dictionary…",
	} {
		expect(t, content, shown(t, content, Settings{}), want)
	}
}

func TestRowsBetweenStrayQuotes(t *testing.T) {
	for content, want := range map[string]string{
		"a\tb\n1\t\"big\n2\t12\"\n3\tx":            `a,b/1,"big/2,12"/3,x f, line 2: a quote opens here and closes on line 3…`,
		"a,b,c\n1,\"big,x\n2,y,z\n3,12\",x\n4,y,z": `a,b,c/1,"big,x/2,y,z/3,12",x/4,y,z f, line 2: a quote opens…`,
		"a,b,c\n1,x,\"big\n2,y,12\"\n":             "…they were read as one cell…",
		"a,b\n1,\"1 Main St\nSydney, NSW\"\n":      "a,b/1,1 Main St\nSydney, NSW",
		"a,b,c\n1,\"one\ntwo\nthree\",x\n":         "a,b,c/1,one\ntwo\nthree,x",
	} {
		expect(t, content, shown(t, content, Settings{}), want)
	}
}

func TestPointsThatMayGroupThousands(t *testing.T) {
	many := strings.Repeat("1.251,0.5\n", 10)
	for content, want := range map[string]string{
		"v\tw\n698\t1\n1.251\t1":   `…"1.251" could be 1.251 or 1251…`,
		"v\tw\n0\t1\n26.400\t1":    `…"26.400" could be 26.4 or 26400…`,
		"v,w\n698,0.5\n" + many:    `…"1.251" could be 1.251 or 1251…`,
		"v\tw\n1\t1\n1.125\t1":     "v,w/1,1/1.125,1",
		"v\tw\n1698\t1\n1.251\t1":  "v,w/1698,1/1.251,1",
		"v\tw\n698\t0,5\n1.251\t1": "v,w/698,0.5/1251,1",
	} {
		frame, err := Read(t.Context(), FromBytes("f", []byte(content)), Settings{}, Request{Name: "v"}, Request{Name: "w"})
		got := fmt.Sprint(err)
		if err == nil {
			got = spell(frame)
		}
		expect(t, content, got, want)
	}
}

func TestRowsWarnsOfWhatMayNotBeMeant(t *testing.T) {
	type household struct {
		Income   float64 `col:"income"`
		Town     string  `col:"town" optional:"true"`
		Mortgage float64 `col:"mortgage" optional:"true"`
	}
	incomes := "income\n"
	for i := range 40 {
		incomes += fmt.Sprintln(20000 + 1500*i)
	}
	for content, want := range map[string]string{
		"income,morgage\n5,1":              `…"mortgage" is absent and was taken as empty, while one of a similar name is unused; did you mean "morgage"?…`,
		"income,mortgage_debt\n5,1":        `…did you mean "mortgage_debt"?…`,
		"income,town\n5,\xcc\xe8\xf0":      "…was read as Windows-1252…",
		"income,source\n5,x":               "",
		incomes:                            "",
		incomes + "99999998":               `f, line 42, column "income": 99999998 looks like a code…`,
		incomes + "-9":                     "…-9 looks like a code…",
		incomes + "-9\n-2500":              "",
		incomes + "997\n99995":             "",
		incomes + "888888\n888888\n888888": "…888888 is far above the other values, and repeated…",
		incomes + "888888":                 "",
		"income\n1\n-1\n2":                 "",
	} {
		var warnings strings.Builder
		must(Rows[household](t.Context(), warned("f", content, &warnings), Settings{}))
		expect(t, content[max(len(content)-25, 0):], warnings.String(), want)
	}
}

func TestCodesLabelledAsNoAnswerAreMissing(t *testing.T) {
	var warnings strings.Builder
	b := newBuilder(warned("f", "", &warnings), Settings{}, 0)
	b.addColumn(0, field{name: "pay", labels: map[string]string{"0": "Inap.: no pay", "1": "Imputed, since missing", "9998": "Don’t know", "-1": "[-1] keine Angabe", "9997": "9,997 or more"}}, Number)
	for i, v := range []float64{0, 1, 9998, -1, 9997} {
		check(b.startRow(i + 1))
		check(b.sinks[0].number(v))
	}
	if got := texts(must(b.finish()).Columns[0], 5); !slices.Equal(got, []string{"0", "1", "", "", "9997"}) {
		t.Errorf("got %q", got)
	}
	expect(t, "certain", warnings.String(), `…row 3, column "pay": 9998 is labelled "Don’t know", so it was read as missing…`)
	expect(t, "in doubt", warnings.String(), `…1 is labelled "Imputed, since missing", yet was read as a number…`)
}

func TestFixedWidthTextInEachDialect(t *testing.T) {
	const data = "  7Zürich 12345\r\n 10Bern     2.5\r\n 11       -0050\r\n"
	const want = "id,town,pay/7,Zürich,123.45/10,Bern,2.5/11,,-0.5"
	for dictionary, want := range map[string]string{
		"FILE HANDLE F / NAME='a/b.txt' .\nDATA LIST FILE = F FIXED /\n id 1 - 3 town 4-10 (A)\n pay 11-15 (2)\n .\nEXECUTE .": want,
		"DATA X;\n INFILE 'f';\n INPUT\n id 1-3 town $ 4-10\n pay 11-15 .2;\nRUN;":                                             want,
		"input @1 id 3. @4 town $7. @11 pay 5.2;":                                                                              want,
		"dictionary using f {\n _column(1) int id %3f \"Person\"\n _column(4) str7 town %7s\n _column(11) pay %5.2f\n}":        want,
		"#delimit ;\n* infix, as a remark ;\ninfix\n id 1 - 3 str town 4 - 10 long pay 11 - 15\nusing f.txt, clear\n;":         "id,town,pay/7,Zürich,12345/…",
		"quietly infix ///\n long pay 11-15 ///\n using f\nreplace pay = pay / 100":                                            `…its "replace" is not carried out…`,
		"infix id 1-3 2: pay 1-5 using f": `…"2: pay 1-5" is not supported in a dictionary…`,
		"infix id 1-3 pay 11-20 using f":  "…line 1, column \"pay\": the line ends inside this column…",
		"regress y x":                     "d: it lists no positions…",
	} {
		var warnings strings.Builder
		file := warned("f", data, &warnings)
		file.Dictionary = new(FromBytes("d", []byte(dictionary)))
		frame, err := Read(t.Context(), file, Settings{})
		got := fmt.Sprint(err)
		if err == nil {
			got = spell(frame) + warnings.String()
		}
		expect(t, dictionary, got, want)
	}
}
