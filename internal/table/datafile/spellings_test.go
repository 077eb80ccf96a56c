package datafile

import (
	"math"
	"testing"
)

func TestASectionOfANumberFormatAppliesOnlyToItsNumbers(t *testing.T) {
	for _, c := range []struct {
		code, cell string
		want       storage
	}{
		{"0%", "-3", asShare}, {"0%;@", "-3", asShare}, {"0.0%;[Red]-0.0%", "-0.1", asShare},
		{"0;0%", "14", asNumber}, {"0;0%", "-0.1", asShare}, {"[<1]0%;0", "14", asNumber}, {"[<1]0%;0", "0.14", asShare},
		{`0";";0%`, "2", asNumber}, {`0.0"%";0`, "14", asPercent}, {`0%;0%;"-"`, "0", asNumber},
	} {
		if got := parseFormat(c.code).storageOf([]byte(c.cell)); got != c.want {
			t.Errorf("%s under %s is stored as %d, want %d", c.cell, c.code, got, c.want)
		}
	}
}

func TestEscapesAndHiddenRowsOfAWorkbook(t *testing.T) {
	const escapes = `<row><c t="s"><v>2</v></c><c t="str"><f>"A"</f><v>_x0041_</v></c></row>`
	expect(t, "escapes", shown(t, plainBook{rows: escapes, strings: `<si><t>_xD83D__xDE00_</t></si>`}.String(), Settings{}), "a,b/😀,A")
	const hidden = `<row><c><v>1</v></c><c><v>5</v></c></row><row hidden="1"><c><v>2</v></c><c><v>6</v></c></row>`
	expect(t, "hidden", shown(t, plainBook{rows: hidden}.String(), Settings{}), `a,b/1,5/2,6 f, sheet "S", row 3: a filter or the sheet's layout hides 1 rows…`)
}

func TestSpecialMissingValuesInFixedWidthTextWithACodebook(t *testing.T) {
	codebook := FromBytes("x.xml", []byte(`<?xml version="1.0"?><codeBook xmlns="ddi:codebook:2_5"><dataDscr>
		<var name="id"><location StartPos="1" EndPos="1"/></var><var name="y" dcml="2"><location StartPos="2" width="4"/></var></dataDscr></codeBook>`))
	fixed := FromBytes("x.dat", []byte("11250\n2  .A\n3  .z\n4  ._\n"))
	fixed.Dictionary = &codebook
	for _, file := range []File{fixed, FromBytes("x.csv", []byte("id,y\n1,12.5\n2,.A\n3,.z\n4,._\n"))} {
		reader := must(Open(t.Context(), file, Settings{}, "id", "y"))
		y := must(reader.Read(t.Context(), Request{Name: "y", Kind: Number})).Columns[0].Numbers
		if len(y) != 4 || y[0] != 12.5 || !math.IsNaN(y[1]) || !math.IsNaN(y[2]) || !math.IsNaN(y[3]) {
			t.Errorf("%s: %v", file.Name, y)
		}
	}
}
