package panelfile

import (
	"strings"
	"testing"
)

func TestIDsInOtherCodePagesStayApartAndWarn(t *testing.T) {
	for ids, want := range map[[2]string]string{
		{"Zoë", "Zoé"}:       "",
		{"Zo\x8f", "Zo\x90"}: `a.csv, line 2, column "id": "Zo\u008f" was read as Windows-1252`, // Mac Roman's è and ê
		{"Zo", "Zo\ufffd"}:   "a.csv, line 3, column \"id\": \"Zo\ufffd\" has lost a character",
	} {
		got, err := importText(t, Layout{}, "id,year,age,income\n"+ids[0]+",2001,21,100\n"+ids[1]+",2002,22,100")
		warnings := strings.Join(got.Warnings, "\n")
		if err != nil || got.Panel.People() != 2 || !strings.HasPrefix(warnings, want) || want == "" && warnings != "" {
			t.Errorf("%q: got %+v, %v", ids, got, err)
		}
	}
}

func TestKeepMatchesAPercentageAsItsShare(t *testing.T) {
	got, err := importText(t, Layout{Keep: []string{"fte != 0.07"}}, "id,year,age,income,fte\n1,2001,21,100,7%\n2,2001,21,100,100%")
	if err != nil || got.Panel.Len() != 1 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestKeepWarnsOfAValueThatNoFileHas(t *testing.T) {
	const header = "id,year,age,income,state\n"
	got, err := importText(t, Layout{Keep: []string{"state not in NT, ATC", "age > 20"}}, header+"1,2001,21,100,ACT", header+"2,2001,21,100,nt")
	if want := `keep: no row has "ATC" in state, as a value or a label`; err != nil || strings.Join(got.Warnings, "\n") != want {
		t.Errorf("got %q, %v", got.Warnings, err)
	}
}
