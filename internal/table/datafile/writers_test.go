package datafile

import (
	"bytes"
	"encoding/binary"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

// These tests make the valid but unusual files that other programs write.

func TestSPSSOfOtherWriters(t *testing.T) {
	order := binary.LittleEndian
	file := func(records ...any) string {
		return string(append(pack(order, padded(64, " ", "$FL2"), []int32{2, -1, 0, 0, -1}, 100.0, make([]byte, 84)), pack(order, records...)...))
	}
	variable := func(name string, width int32) []byte {
		return pack(order, []int32{2, width, 0, 0, 0, 0}, padded(8, " ", name))
	}
	extension := func(subtype int32, body []byte) []byte {
		return pack(order, []int32{7, subtype, 1, int32(len(body))}, body)
	}
	label := func(v float64, text string) []byte {
		return pack(order, []int32{3, 1}, v, byte(len(text)), padded(7, " ", text), []int32{4, 1, 1})
	}
	codePage := func(page int32) []byte { return extension(3, pack(order, []int32{0, 0, 0, 0, 1, 1, 2, page})) }
	end := []int32{999, 0}
	for want, content := range map[string]string{
		"SEX/male/female":              file(variable("SEX", 0), label(1, "male"), label(2, "female"), end, 1.0, 2.0),
		"pay_1,pay_2/1,2":              file(variable("PAY", 0), variable("PAY", 0), extension(13, []byte("PAY=pay_1\tPAY=pay_2")), end, 1.0, 2.0),
		"id,pay/1,2":                   file(variable("v1", 0), variable("V2", 0), extension(13, []byte("V1=id")), extension(13, []byte("v2=pay")), end, 1.0, 2.0),
		"T/東京":                         file(variable("T", 8), codePage(932), end, "\x93\x8c\x8b\x9e    "),
		"T/Łódź":                       file(variable("T", 8), codePage(28592), end, "\xa3\xf3d\xbc    "),
		"T/Zürich":                     file(variable("T", 8), extension(20, []byte("CP850")), end, "Z\x81rich  "),
		"…\"7777\", is not supported…": file(variable("T", 8), codePage(7777), end, "abc     "),
		"JOB/clerk": file(variable("JOB", 16), variable("", -1),
			extension(22, pack(order, int32(3), "JOB", byte(2), int32(8), "refused ", int32(8), "unknown ")), end, padded(16, " ", "clerk")),
	} {
		expect(t, want, shown(t, content, Settings{}), want)
	}
	inUTF8 := file(variable("T", 8), codePage(65001), end, "Zürich ")
	expect(t, "UTF-8 among older files", shown(t, inUTF8, Settings{Encoding: "windows-1252"}), "T/Zürich")
}

func TestStataWithPaddingAfterItsEnd(t *testing.T) {
	want := shown(t, string(asStata()), Settings{})
	for _, padding := range []string{"\x1a", "\r\n", string(make([]byte, 100))} {
		expect(t, padding, shown(t, string(asStata())+padding, Settings{}), want)
	}
}

func TestArrowFileWithoutALeadingSchema(t *testing.T) {
	content := asArrow(false)
	want := shown(t, string(content), Settings{})
	expect(t, "whole", want, "name,lower_bound,rate,cap/Zürich,0,0.07,/…")
	copy(content[8:], make([]byte, 16))
	expect(t, "unframed", shown(t, string(content), Settings{}), want)
}

// onePage writes a Parquet file whose only column, v, has one page of version 2. Its footer has a key without a value.
func onePage(element format.SchemaElement, codec format.CompressionCodec, rows, nulls, expanded int32, levels, values []byte) string {
	encode := func(v any) []byte { return must(thrift.Marshal(new(thrift.CompactProtocol), v)) }
	header := format.PageHeader{Type: format.DataPageV2, UncompressedPageSize: int32(len(levels)) + expanded, CompressedPageSize: int32(len(levels) + len(values))}
	header.DataPageHeaderV2.Valid = true
	header.DataPageHeaderV2.V = format.DataPageHeaderV2{NumValues: rows, NumNulls: nulls, NumRows: rows, DefinitionLevelsByteLength: int32(len(levels))}
	page := bytes.Join([][]byte{encode(&header), levels, values}, nil)
	element.Name = "v"
	element.RepetitionType.V, element.RepetitionType.Valid = format.Optional, true
	root := format.SchemaElement{Name: "table"}
	root.NumChildren.V, root.NumChildren.Valid = 1, true
	chunk := parquetChunk{Type: element.Type.V, Encodings: []format.Encoding{format.Plain}, Path: []string{"v"}, Codec: codec, Values: int64(rows), Stored: int64(len(page)), DataAt: 4}
	footer := encode(&parquetFooter{1, []format.SchemaElement{root, element}, int64(rows), []parquetRowGroup{{Columns: []parquetColumn{{Chunk: chunk}}, Rows: int64(rows)}}})
	footer = append(footer[:len(footer)-1], "\x19\x1c\x18\x01k\x00\x00"...)
	return string(pack(binary.LittleEndian, "PAR1", page, footer, int32(len(footer)), "PAR1"))
}

func TestParquetOfOtherWriters(t *testing.T) {
	column := func(of format.Type, length int32, logical format.LogicalType) (e format.SchemaElement) {
		e.Type.V, e.Type.Valid = of, true
		e.TypeLength.V, e.TypeLength.Valid = length, length > 0
		e.LogicalType = logical
		return e
	}
	double := column(format.Double, 0, format.LogicalType{})
	present, absent, number := []byte{2, 1}, []byte{2, 0}, pack(binary.LittleEndian, 1.5)
	block := make([]byte, lz4.CompressBlockBound(8))
	block = block[:must(lz4.CompressBlock(number, block, nil))]
	hadoop := pack(binary.BigEndian, int32(8), int32(len(block)), block)
	for name, c := range map[string][2]string{
		"half precision": {onePage(column(format.FixedLenByteArray, 2, format.LogicalType{Value: &format.Float16Type{}}), format.Uncompressed, 1, 0, 2, present, []byte{0, 0xc1}), "v/-2.5"},
		"UUID":           {onePage(column(format.FixedLenByteArray, 16, format.LogicalType{Value: &format.UUIDType{}}), format.Uncompressed, 1, 0, 16, present, append(make([]byte, 15), 0xff)), "v/00000000-0000-0000-0000-0000000000ff"},
		"only nulls":     {onePage(double, format.Snappy, 1, 1, 0, absent, nil), "v/"},
		"Hadoop's LZ4":   {onePage(double, format.Lz4, 1, 0, 8, present, hadoop), "v/1.5"},
		"bare LZ4":       {onePage(double, format.Lz4, 1, 0, 8, present, block), "v/1.5"},
		"LZO":            {onePage(double, format.LZO, 1, 0, 8, present, number), `f, column "v": its compression, LZO, is not supported…`},
		"a vast page":    {onePage(double, format.Gzip, 1, 0, 1<<29, present, gzipped(number)), `f, column "v": a compressed block expands beyond the limit…`},
		"a false size":   {onePage(double, format.Gzip, 1, 0, 4, present, gzipped(number)), "…damaged: a page claims more than it holds…"},
	} {
		expect(t, name, shown(t, c[0], Settings{}), c[1])
	}
	const rows = 3_000_000
	constant := must(zstd.NewWriter(nil)).EncodeAll(bytes.Repeat(number, rows), nil)
	content := onePage(double, format.Zstd, rows, 0, 8*rows, append(binary.AppendUvarint(nil, 2*rows), 1), constant)
	frame, err := must(Open(t.Context(), FromBytes("f", []byte(content)), Settings{})).Head(t.Context(), 1)
	if err != nil || spell(frame) != "v/1.5" {
		t.Errorf("a constant column: %v", err)
	}
}
