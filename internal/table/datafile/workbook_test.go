package datafile

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// zipped takes each member's name and then its content.
func zipped(members ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for i := 0; i < len(members); i += 2 {
		must(must(w.Create(members[i])).Write([]byte(members[i+1])))
	}
	check(w.Close())
	return out.String()
}

// A plainBook is a workbook whose main part has an unusual name, under a header of the shared strings a and b.
type plainBook struct {
	rows, afterRows, strings, settings string
	utf16                              bool
}

func (b plainBook) String() string {
	members := []string{
		"_rels/.rels", `<Relationships><Relationship Type="x/officeDocument" Target="/book/main.xml"/></Relationships>`,
		"book/main.xml", `<workbook><sheets><sheet name="S" id="1"/></sheets>` + b.settings + `</workbook>`,
		"book/_rels/main.xml.rels", `<Relationships><Relationship Id="1" Type="x/worksheet" Target="s.xml"/><Relationship Type="x/sharedStrings" Target="t.xml"/></Relationships>`,
		"book/t.xml", `<sst><si><t>a</t></si><si><t>b</t></si>` + b.strings + `</sst>`,
		"book/s.xml", `<worksheet><sheetData><row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>` + b.rows + `</sheetData>` + b.afterRows + `</worksheet>`,
	}
	for i := 1; b.utf16 && i < len(members); i += 2 {
		members[i] = must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + members[i]))
	}
	return zipped(members...)
}

func TestWorkbooksOfOtherWriters(t *testing.T) {
	const row, short, note = `<row><c><v>1</v></c><c><v>5</v></c></row>`, `<row><c><v>2</v></c></row>`, `<row><c t="str"><v>Source: a survey</v></c></row>`
	const zero, calculate = `<row><c><v>1</v></c><c><f>A2*52</f><v>0</v></c></row>`, `<calcPr fullCalcOnLoad="1"/>`
	for name, c := range map[string]struct {
		book plainBook
		want string
	}{
		"UTF-16":       {plainBook{rows: row, utf16: true}, "a,b/1,5"},
		"empty string": {plainBook{rows: row + `<row><c><v>2</v></c><c t="s"/></row>`}, "a,b/1,5/2,"},
		"merged down": {plainBook{rows: row + short + short, afterRows: `<mergeCells><mergeCell ref="B2:B3"/></mergeCells>`},
			`a,b/1,5/2,5/2, f, sheet "S", row 3, column "b": cells are merged…`},
		"merged note":     {plainBook{rows: row + note, afterRows: `<mergeCells><mergeCell ref="A3:B3"/></mergeCells>`}, "a,b/1,5"},
		"not calculated":  {plainBook{rows: zero, settings: calculate}, "…never calculated…"},
		"a true zero":     {plainBook{rows: zero + `<row><c><v>1</v></c><c><f>A3*52</f><v>52</v></c></row>`, settings: calculate}, "a,b/1,0/1,52"},
		"a > in a remark": {plainBook{rows: `<!-- <a><a> --><row x="/>"><c><v>1</v></c><c t="str"><v><![CDATA[<b>]]></v></c></row>`}, "a,b/1,<b>"},
	} {
		expect(t, name, shown(t, c.book.String(), Settings{}), c.want)
	}
	_, err := Read(t.Context(), FromBytes("f", []byte(plainBook{rows: zero, settings: calculate}.String())), Settings{}, Request{Name: "b"})
	expect(t, "zeros as numbers", fmt.Sprint(err), `f, sheet "S", row 2, column "b": every formula in this column has the result 0…`)
}

func TestSmallFilesCannotAskForMuch(t *testing.T) {
	megabyte := `<si><t>` + strings.Repeat("x", 1<<20) + `</t></si>`
	for want, content := range map[string]string{
		"…limit of 64 levels…":              plainBook{rows: strings.Repeat("<a>", 100)}.String(),
		"…limit of 5000000 shared strings…": plainBook{strings: strings.Repeat("<si/>", MaxSharedStrings)}.String(),
		"…tag is longer than the limit…":    plainBook{rows: "<row" + strings.Repeat(` a=""`, 1<<18) + "/>"}.String(),
		"…limit of 500000 XML elements…":    plainBook{settings: strings.Repeat("<a/>", maxIndexElements)}.String(),
		"…limit of 16384 cells…":            plainBook{rows: "<row>" + strings.Repeat("<c/>", 20000) + "</row>"}.String(),
		"…s.xml: a row is longer…":          plainBook{rows: "<row><c><v>" + strings.Repeat("1", MaxRowBytes) + "</v></c></row>"}.String(),
		"f: a row is longer…":               plainBook{rows: "<row>" + strings.Repeat(`<c t="s"><v>2</v></c>`, 17) + "</row>", strings: megabyte}.String(),
		"…hold more text than the limit…":   plainBook{rows: strings.Repeat(`<row><c><v>1</v></c></row>`, 100) + strings.Repeat(`<row><c><v>1</v></c><c t="s"><v>2</v></c></row>`, 300), strings: megabyte}.String(),
		"…cells in the columns read…":       plainBook{rows: strings.Repeat(`<row><c r="XFD2" t="s"><v>0</v></c></row>`, 2000)}.String(),
		"…250 times its compressed size…":   string(gzipped(append([]byte("<stata_dta>"), make([]byte, 25<<20)...))),
	} {
		expect(t, want, shown(t, content, Settings{}), want)
	}
}

func TestArchives(t *testing.T) {
	const table = "a,b\n1,2\n"
	// table, as bzip2 -1 writes it.
	const inBzip2 = "\x42\x5a\x68\x31\x31\x41\x59\x26\x53\x59\xbf\x87\x40\x7f\x00\x00\x03\x59\x00\x00\x10\x00\x04\x30\x00\x30\x00\x20\x00\x30\xc0\x08\x69\xb2\x88\x23\x27\x8b\xb9\x22\x9c\x28\x48\x5f\xc3\xa0\x3f\x80"
	two := zipped("x/2001.csv", table, "x/2002.csv", "a,b\n3,4")
	for _, c := range []struct{ content, member, want string }{
		{inBzip2, "", "a,b/1,2"},
		{zipped("README.txt", "Hello", "__MACOSX/._t.csv", "\x00", "guide.pdf", "%PDF-", "t.csv", table), "", "a,b/1,2"},
		{zipped("t.dta", string(asStata())), "", "name,lower_bound,rate,cap/Zürich,0,0.07,/…"},
		{zipped("t.xlsx", plainBook{}.String()), "", "a,b"},
		{zipped("J1.txt", "12\n", "J1.do", "infix a 1 b 2 using J1.txt", "J1_formats.do", "label define x"), "", "a,b/1,2"},
		{two, "", `f: the archive holds "x/2001.csv", "x/2002.csv"; the setting member decides`},
		{two, "*2.CSV", "a,b/3,4"},
		{two, "y", `f: no member matches "y"…`},
		{zipped("t.csv", "a,b\n1"), "", "f/t.csv, line 2: 1 cells…"},
		{zipped("inner.zip", two), "", "…inside another archive is not supported…"},
		{zipped("META-INF/manifest.xml", ""), "", "f: OpenDocument files are not supported…"},
	} {
		expect(t, c.want, shown(t, c.content, Settings{Member: c.member}), c.want)
	}
}
