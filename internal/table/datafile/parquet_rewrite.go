package datafile

import (
	"encoding/binary"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

// needsRewriting reports valid pages that the library cannot expand: those in
// Hadoop's LZ4, and those of nulls alone, to which Spark gives no compressed bytes.
func (p parquetPage) needsRewriting(codec format.CompressionCodec) bool {
	return codec == format.Lz4 || codec != format.Uncompressed && p.header.Type == format.DataPageV2 && len(p.values) == 0
}

// rewrite copies a chunk, uncompressed, into a file of one column in memory.
func (p *parquetSource) rewrite(element format.SchemaElement, chunk parquetChunk) (parquet.ColumnChunk, error) {
	pages := []byte("PAR1")
	copied := chunk
	copied.Codec, copied.DictionaryAt, copied.DataAt = format.Uncompressed, 0, int64(len(pages))
	err := p.eachPage(chunk, func(page parquetPage) error {
		h := page.header
		h.UncompressedPageSize = int32(len(page.levels) + len(page.values))
		h.CompressedPageSize, h.CRC = h.UncompressedPageSize, 0
		header, err := thrift.Marshal(new(thrift.CompactProtocol), &h)
		pages = append(append(append(pages, header...), page.levels...), page.values...)
		if h.Type == format.DictionaryPage {
			copied.DictionaryAt, copied.DataAt = copied.DataAt, int64(len(pages))
		}
		if !blockFits(int64(len(pages)), chunk.Stored) {
			return errLargeBlock
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	copied.Stored = int64(len(pages) - len("PAR1"))
	root := p.footer.Schema[0]
	root.NumChildren.V = 1
	file, err := parquetFooter{
		Version: p.footer.Version, Schema: []format.SchemaElement{root, element}, Rows: chunk.Values,
		RowGroups: []parquetRowGroup{{Columns: []parquetColumn{{Chunk: copied}}, Rows: chunk.Values}},
	}.open(FromBytes("", pages))
	if err != nil {
		return nil, err
	}
	return file.RowGroups()[0].ColumnChunks()[0], nil
}

// expandHadoopLZ4 reads blocks that each follow their two sizes. It reports
// false for other data, since some writers put a bare block under the same name.
func expandHadoopLZ4(data, into []byte) bool {
	for len(data) >= 8 {
		expanded, stored := int(binary.BigEndian.Uint32(data)), int(binary.BigEndian.Uint32(data[4:]))
		if data = data[8:]; expanded > len(into) || stored > len(data) {
			return false
		}
		if n, err := lz4.UncompressBlock(data[:stored], into[:expanded]); err != nil || n != expanded {
			return false
		}
		data, into = data[stored:], into[expanded:]
	}
	return len(data) == 0 && len(into) == 0
}
