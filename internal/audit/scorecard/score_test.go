package scorecard

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tenure/internal/render"
	"tenure/internal/table/datafile"
	"tenure/internal/testenv"
)

const header = "exhibit,row,column,value,note\n"

func read(t *testing.T, rows string) []Published {
	t.Helper()
	published, err := Read(t.Context(), datafile.FromBytes("p.csv", []byte(header+rows)))
	if err != nil {
		t.Fatal(err)
	}
	return published
}

func TestVerdictMindsThePrintedDigits(t *testing.T) {
	for _, c := range []struct {
		printed    string
		reproduced float64
		want       Verdict
	}{
		{"100", 105, Match}, {"100", 105.1, Differs}, {"-2.00", -1.9, Match}, {"-2.00", 2, Differs},
		{"0.1", 0.2, Match}, {"0.10", 0.2, Differs}, {"0.10", 0.11, Match}, {"0.100", 0.11, Differs},
		{"0.3", 0.4, Match}, {"0.000", -0.001, Match}, {"0.000", 0.0011, Differs}, {"−0.50", -0.5, Match},
	} {
		table := render.NewTable("")
		table.Set("r", "c", c.reproduced)
		if got := Judge("s", read(t, "t,r,c,"+c.printed+",\n"), map[string]*render.Table{"t": table})[0].Verdict; got != c.want {
			t.Errorf("%v against %s: got %s, want %s", c.reproduced, c.printed, got, c.want)
		}
	}
}

func TestScorecard(t *testing.T) {
	main := render.NewTable("")
	main.Column("base", "")
	main.Column("reform", "").Against("base")
	main.Column("data", "").As(render.Input)
	main.Row("price", "").Values(3, 3.125, 3.5)
	main.Row("rent", "").Values(0.5, 0.75)
	main.Row("wealth", "").Skip("needs the survey")
	main.Cells["rent"]["base"].As(render.Fitted).Because("the grid is coarse")
	appendix := render.NewTable("")
	appendix.Column("base", "")
	appendix.Column("half", "").Against("base")
	appendix.Row("price", "").Values(3, 2.5)
	scores := Judge("s", read(t, `t,price,base,3.10,
t,price,reform,3.05,=odd
t,price,data,3.5,
t,rent,base,0.70,
t,rent,reform,0.95,
t,wealth,base,1,
t,debt,base,1,
a,price,half,2.90,
absent,price,base,1,
`), map[string]*render.Table{"t": main, "a": appendix})
	want := `study,exhibit,row,column,published,reproduced,verdict,basis,reason,baseline,published_change,reproduced_change,change_verdict,note,repeat_of,cause,evidence,effect_ratio,effect_verdict,sensitive_to,cause_if_mirrored
s,t,price,base,3.10,3,match,predicted,,,,,,,,,,,,,
s,t,price,reform,3.05,3.125,match,predicted,,base,-0.05,0.125,wrong_sign,'=odd,,,,,,,
s,t,price,data,3.5,3.5,match,input,,,,,,,,,,,,,
s,t,rent,base,0.70,0.5,differs,fitted,Unexplained. A guess: the grid is coarse,,,,,,,,,,,,
s,t,rent,reform,0.95,0.75,differs,predicted,Unexplained.,base,0.25,0.25,match,,,,,,,,
s,t,wealth,base,1,,not_computed,predicted,needs the survey,,,,,,,,,,,,
s,t,debt,base,1,,not_computed,predicted,the table has no such number,,,,,,,,,,,,
s,a,price,half,2.90,2.5,differs,predicted,Unexplained.,base,-0.2,-0.5,differs,,,,,,,,
s,absent,price,base,1,,not_computed,predicted,no stage of the study makes this table,,,,,,,,,,,,
`
	if got := string(CSV(scores)); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	tally := Tally{Published: 9, Predicted: Count{2, 0, 4}, Fitted: Count{0, 0, 1}, Copied: 1, NotComputed: 3, WrongSign: 1}
	if got := Sum(scores); got != tally {
		t.Errorf("got %+v, want %+v", got, tally)
	}
	if misses := Misses(scores); len(misses) != 2 || misses[0].Row != "rent" {
		t.Errorf("misses: %+v", misses)
	}
}

func TestAGainOfTheWrongSignIsAReversal(t *testing.T) {
	table := render.NewTable("")
	table.Set("welfare", "a", -0.12)
	table.Set("welfare", "b", 0.5)
	table.Set("welfare", "c", -0.001)
	scores := Judge("s", read(t, "t,welfare,a,0.13,\nt,welfare,b,0.13,\nt,welfare,c,0.00,\n"), map[string]*render.Table{"t": table})
	if got := Reversals(scores); len(got) != 1 || got[0].Column != "a" {
		t.Errorf("got %+v", got)
	}
}

func TestBadPublishedNumbersNameTheirLine(t *testing.T) {
	for rows, want := range map[string]string{
		"t,r,c,1,\nt,r,c,2,\n": "also on line 2", "t,r,c,1,\nt,s,c,NaN,\n": "line 3", "t,r,c,\"0,5\",\n": "not a plain decimal",
		"t,r,c,1,\nTotal,,,1,\n": "needs an exhibit, a row and a column",
	} {
		if _, err := Read(t.Context(), datafile.FromBytes("p.csv", []byte(header+rows))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", rows, err, want)
		}
	}
}

func TestThePapersPrint1998Numbers(t *testing.T) {
	count := 0
	for _, study := range []string{"ahuri", "australia", "netherlands", "switzerland", "us"} {
		content, err := os.ReadFile(filepath.Join(testenv.Root(t), File(study)))
		if err != nil {
			t.Fatal(err)
		}
		published, err := Read(t.Context(), datafile.FromBytes(study, content))
		if err != nil {
			t.Fatal(err)
		}
		count += len(published)
	}
	if count != 1998 {
		t.Errorf("got %d", count)
	}
}
