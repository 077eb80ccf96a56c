package datafile

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
)

// Each writer here saves cleanBrackets.

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func gzipped(content []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(w.Write(content))
	check(w.Close())
	return out.Bytes()
}

func asParquet() []byte {
	type row struct {
		Name  string   `parquet:"name,dict"`
		Lower int64    `parquet:"lower_bound,delta"`
		Rate  float64  `parquet:"rate"`
		Cap   *float64 `parquet:"cap"`
		List  []int32  `parquet:"list"`
	}
	var out bytes.Buffer
	check(parquet.Write(&out, []row{{"Zürich", 0, 0.07, nil, nil}, {"top, all", 18200, -0.325, nil, []int32{1}}},
		parquet.MaxRowsPerRowGroup(1), parquet.Compression(&parquet.Snappy)))
	return out.Bytes()
}

type seekBuffer struct{ bytes.Buffer }

func (s *seekBuffer) Seek(int64, int) (int64, error) { return int64(s.Len()), nil }

func asArrow(stream bool, options ...ipc.Option) []byte {
	schema := arrow.NewSchema([]arrow.Field{
		{Name: "name", Type: &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int8, ValueType: arrow.BinaryTypes.String}},
		{Name: "lower_bound", Type: arrow.PrimitiveTypes.Uint16},
		{Name: "rate", Type: &arrow.Decimal128Type{Precision: 9, Scale: 3}},
		{Name: "cap", Type: arrow.PrimitiveTypes.Float64, Nullable: true},
		{Name: "list", Type: arrow.ListOf(arrow.PrimitiveTypes.Int8), Nullable: true},
	}, nil)
	batch, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader(
		`[{"name":"Zürich","lower_bound":0,"rate":"0.07","list":[1]},{"name":"top, all","lower_bound":18200,"rate":"-0.325"}]`))
	check(err)
	var out seekBuffer
	var w interface {
		Write(arrow.Record) error
		io.Closer
	}
	if options = append(options, ipc.WithSchema(schema)); stream {
		w = ipc.NewWriter(&out, options...)
	} else {
		w = must(ipc.NewFileWriter(&out, options...))
	}
	check(w.Write(batch.NewSlice(0, 1)))
	check(w.Write(batch.NewSlice(1, 2)))
	check(w.Close())
	return out.Bytes()
}

func asWorkbook(edit func(*excelize.File)) []byte {
	book := excelize.NewFile()
	check(book.SetCellValue("Sheet1", "A1", "Read me first"))
	must(book.NewSheet("Scale"))
	for cell, row := range map[string][]any{
		"A1": {"Tax scale, 2019"},
		"A3": {"Name", "Lower bound", "Rate", "Cap"},
		"A4": {"Zürich", 0, 0.07},
		"A6": {"top, all", "$18,200.00", -0.325, "#N/A"},
		"A8": {"Rates exclude the levy."},
	} {
		check(book.SetSheetRow("Scale", cell, &row))
	}
	edit(book)
	return must(book.WriteToBuffer()).Bytes()
}

// pack writes fixed-size values, and strings as they are.
func pack(order binary.ByteOrder, values ...any) (out []byte) {
	for _, v := range values {
		if s, ok := v.(string); ok {
			v = []byte(s)
		}
		out = must(binary.Append(out, order, v))
	}
	return out
}

func padded(width int, filler string, texts ...string) (out string) {
	for _, text := range texts {
		out += text + strings.Repeat(filler, width-len(text))
	}
	return out
}

// asStata writes format 114, big-endian, with the names as value labels in Windows-1252.
func asStata() []byte {
	return pack(binary.BigEndian, "\x72\x01\x01\x00", int16(4), int32(2), make([]byte, 99), []byte{251, 252, 255, 253},
		padded(33, "\x00", "name", "lower_bound", "rate", "cap"), make([]byte, 10+4*49),
		padded(33, "\x00", "names", "", "", ""), make([]byte, 4*81+5),
		int8(1), int16(0), 0.07, int32(2147483621), int8(2), int16(18200), -0.325, int32(2147483622),
		int32(40), padded(36, "\x00", "names"), []int32{2, 16, 0, 7, 1, 2}, "Z\xfcrich\x00top, all\x00")
}

// asSPSS writes a big-endian file in which 9 is declared missing and a name is padded to 300 bytes.
func asSPSS() []byte {
	order := binary.BigEndian
	variable := func(name string, width, missing int32) []byte {
		out := pack(order, []int32{2, width, 0, missing, 0, 0}, padded(8, " ", name))
		for ; width > 8; width -= 8 {
			out = append(out, pack(order, []int32{2, -1, 0, 0, 0, 0}, padded(8, " ", ""))...)
		}
		return out
	}
	name := func(text string) string { // across the two segments
		whole := padded(300, " ", strings.Repeat(" ", 252)+text)
		return whole[:255] + "?" + whole[255:] + "   "
	}
	return pack(order, padded(64, " ", "$FL2"), []int32{2, 41, 0, 0, -1}, 100.0, make([]byte, 84),
		variable("NAME", 255, 0), variable("NAME0", 48, 0), variable("LOWER", 0, 0), variable("RATE", 0, 0), variable("CAP", 0, 1), 9.0,
		[]int32{7, 13, 1, 17}, "LOWER=lower_bound", []int32{7, 14, 1, 12}, "NAME=00300\x00\t", []int32{999, 0},
		name("Zürich"), 0.0, 0.07, 9.0, name("top, all"), 18200.0, -0.325, 9.0)
}

func everyFormat() map[string][]byte {
	return map[string][]byte{
		"gzipped TSV":   gzipped([]byte("name\tlower_bound\trate\nZürich\t0\t0.07\ntop, all\t18200\t-0.325\n")),
		"Parquet":       asParquet(),
		"Arrow file":    asArrow(false),
		"Arrow in LZ4":  asArrow(false, ipc.WithLZ4()),
		"Arrow stream":  asArrow(true, ipc.WithZstd()),
		"workbook":      asWorkbook(func(*excelize.File) {}),
		"Stata":         asStata(),
		"gzipped Stata": gzipped(asStata()),
		"SPSS":          asSPSS(),
	}
}

func spelledOut(frame *Frame) (out []byte) {
	for _, c := range frame.Columns {
		out = fmt.Appendf(out, "%s %q\n", c.Name, texts(c, frame.Rows))
	}
	return out
}

func TestEveryFormatGivesTheCleanResult(t *testing.T) {
	for name, content := range everyFormat() {
		if got, err := brackets(t, string(content), Settings{}); err != nil || !reflect.DeepEqual(got, cleanBrackets) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
		if _, err := brackets(t, string(content[:len(content)-20]), Settings{}); !strings.Contains(fmt.Sprint(err), "truncated") {
			t.Errorf("%s, cut short: got %v", name, err)
		}
		r := must(Open(t.Context(), FromBytes(name, content), Settings{}, "rate"))
		if frame, err := r.Head(t.Context(), 1, Request{Name: "rate"}); err != nil || !reflect.DeepEqual(frame.Columns[0].Numbers, []float64{0.07}) {
			t.Errorf("%s, first row: %v", name, err)
		}
		stopped, stop := context.WithCancel(t.Context())
		stop()
		if _, err := Rows[bracket](stopped, FromBytes(name, content), Settings{}); err != context.Canceled {
			t.Errorf("%s, cancelled: got %v", name, err)
		}
	}
}

func TestWorkbookFaultsAreNamed(t *testing.T) {
	twoSheets := asWorkbook(func(book *excelize.File) { check(book.CopySheet(1, must(book.NewSheet("Old")))) })
	set := func(v any) []byte {
		return asWorkbook(func(book *excelize.File) { check(book.SetCellValue("Scale", "C6", v)) })
	}
	for _, c := range []struct {
		content  []byte
		settings Settings
		want     string
	}{
		{twoSheets, Settings{}, `the sheets "Scale", "Old" all have the columns asked for; the setting sheet decides`},
		{twoSheets, Settings{Sheet: "old"}, "<nil>"},
		{twoSheets, Settings{Sheet: "New"}, `no sheet "New"; the sheets are "Sheet1", "Scale", "Old"`},
		{set("#DIV/0!"), Settings{}, `tax.csv, sheet "Scale", row 6, column "Rate": "#DIV/0!" is not a number`},
		{asWorkbook(func(book *excelize.File) { check(book.SetCellFormula("Scale", "D4", "1+1")) }), Settings{}, "never calculated"},
	} {
		if _, err := brackets(t, string(c.content), c.settings); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	// The decimal mark is for text; a stored number has none.
	for stored, want := range map[any]float64{1.234: 1.234, "1.234": 1234} {
		frame := must(Read(t.Context(), FromBytes("x", set(stored)), Settings{Decimal: ","}, Request{Name: "rate"}))
		if got := frame.Columns[0].Numbers[1]; got != want {
			t.Errorf("%#v: got %v, want %v", stored, got, want)
		}
	}
}

func TestLimitsAreRefusedFromTheHeader(t *testing.T) {
	stata, spss := asStata(), asSPSS()
	binary.BigEndian.PutUint32(stata[6:], MaxRows+1)
	binary.BigEndian.PutUint32(spss[80:], MaxRows+1)
	for want, contents := range map[string][]string{
		"limit of 100000000 rows": {string(stata), string(spss)},
		"limit of 200000 columns": {strings.Repeat("a,", MaxColumns+1)},
		"limit of 16 MiB":         {strings.Repeat("a", MaxRowBytes+1)},
		"save it as .xlsx":        {"\xd0\xcf\x11\xe0\xa1\xb1"},
		"not a text file":         {"\x89PNG\r\n\x1a\n\x00\x00\x00\x0d"},
	} {
		for _, content := range contents {
			if _, err := brackets(t, content, Settings{}); !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("got %.200v, want %s", err, want)
			}
		}
	}
}
