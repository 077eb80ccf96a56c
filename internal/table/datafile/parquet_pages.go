package datafile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

var errPageClaims = errors.New("a page claims more than it holds")

// checkPages holds a column chunk's page headers to the bytes behind them,
// since the Parquet library allocates whatever sizes they claim.
func (p *parquetSource) checkPages(chunk *format.ColumnMetaData, rows int64, optional bool) error {
	start := chunk.DataPageOffset
	if chunk.DictionaryPageOffset != 0 {
		start = chunk.DictionaryPageOffset
	}
	if chunk.NumValues != rows {
		return fmt.Errorf("%d values for %d rows", chunk.NumValues, rows)
	}
	if start < 0 || chunk.TotalCompressedSize < 0 || chunk.TotalCompressedSize > p.content.Size-start {
		return errors.New("its data lies outside the file")
	}
	for end := start + chunk.TotalCompressedSize; start < end && rows > 0; {
		header, length, err := p.pageHeader(start, end)
		if err != nil {
			return err
		}
		stored, expanded := int64(header.CompressedPageSize), int64(header.UncompressedPageSize)
		values := int64(header.DataPageHeader.V.NumValues) + int64(header.DataPageHeaderV2.V.NumValues)
		start, rows = start+length+stored, rows-values
		if stored < 0 || min(header.DataPageHeader.V.NumValues, header.DataPageHeaderV2.V.NumValues) < 0 || start > end || rows < 0 || !plausibleExpansion(expanded, stored) || !plausibleExpansion(values, stored) ||
			int64(header.DictionaryPageHeader.V.NumValues) > 8*expanded {
			return errPageClaims
		}
		if err := p.checkPage(header, start-stored, chunk.Codec, optional); err != nil {
			return err
		}
	}
	return nil
}

// pageHeader decodes from a window that grows until the header fits.
func (p *parquetSource) pageHeader(start, end int64) (header format.PageHeader, length int64, err error) {
	for size := int64(256); ; size *= 16 {
		window := make([]byte, min(size, end-start))
		if _, err := io.ReadFull(p.content.from(start), window); err != nil {
			return header, 0, err
		}
		reader := new(thrift.CompactProtocol).NewReaderFromBytes(window)
		if walker := varints(window); walker.skipThrift(thriftStruct, 0) {
			err = thrift.NewDecoder(reader).Decode(&header)
			return header, int64(reader.BytesRead()), err
		}
		if size >= min(end-start, MaxRowBytes) {
			return header, 0, errors.New("a page header is malformed")
		}
	}
}

// checkPage does the same for the counts inside a page, which costs expanding it twice.
func (p *parquetSource) checkPage(h format.PageHeader, at int64, codec format.CompressionCodec, optional bool) (err error) {
	data := make([]byte, h.CompressedPageSize)
	if _, err := io.ReadFull(p.content.from(at), data); err != nil {
		return err
	}
	var levels []byte
	values, encoding, size := h.DataPageHeader.V.NumValues, h.DataPageHeader.V.Encoding, int(h.UncompressedPageSize)
	if v2 := h.DataPageHeaderV2.V; h.Type == format.DataPageV2 {
		values, encoding = v2.NumValues, v2.Encoding
		from, to := int(v2.RepetitionLevelsByteLength), int(v2.RepetitionLevelsByteLength)+int(v2.DefinitionLevelsByteLength)
		if from < 0 || to < from || to > len(data) || v2.NumNulls < 0 || v2.NumNulls > values {
			return errPageClaims
		}
		levels, data = data[from:to], data[to:]
		if v2.IsCompressed.Valid && !v2.IsCompressed.V {
			codec = format.Uncompressed
		}
	}
	if data, err = expandPage(data, size, codec); err != nil {
		return err
	}
	if h.Type == format.DataPage && optional && h.DataPageHeader.V.DefinitionLevelEncoding == format.RLE {
		if len(data) < 4 || int64(binary.LittleEndian.Uint32(data)) > int64(len(data)-4) {
			return errPageClaims
		}
		end := 4 + int(binary.LittleEndian.Uint32(data))
		levels, data = data[4:end], data[end:]
	}
	ok := runsFit(levels, 1, values)
	switch {
	case len(data) == 0:
	case encoding == format.RLEDictionary, encoding == parquet.PlainDictionary.Encoding():
		ok = ok && runsFit(data[1:], uint64(data[0]), values)
	case encoding == format.RLE:
		ok = ok && runsFit(data[min(len(data), 4):], 1, values)
	case encoding == format.DeltaBinaryPacked, encoding == format.DeltaLengthByteArray:
		ok = ok && deltasFit(data, 1, values)
	case encoding == format.DeltaByteArray:
		ok = ok && deltasFit(data, 2, values)
	}
	if !ok {
		return errPageClaims
	}
	return nil
}

func expandPage(data []byte, size int, codec format.CompressionCodec) ([]byte, error) {
	var claimed uint64
	switch {
	case len(data) == 0 || codec == format.Uncompressed:
		return data, nil
	case codec == format.Lz4Raw: // on a bad block the library doubles its buffer without end
		expanded := make([]byte, size)
		n, err := lz4.UncompressBlock(data, expanded)
		return expanded[:n], err
	case codec == format.Snappy:
		claimed, _ = binary.Uvarint(data)
	case codec == format.Zstd:
		var frame zstd.Header
		if err := frame.Decode(data); err != nil {
			return nil, err
		}
		claimed = frame.FrameContentSize
	}
	if claimed > uint64(size) {
		return nil, errPageClaims
	}
	return parquet.LookupCompressionCodec(codec).Decode(make([]byte, size), data)
}

// varints reads a page's variable-length integers, and zeros once the page runs out.
type varints []byte

func (v *varints) next() uint64 {
	x, n := binary.Uvarint(*v)
	if n <= 0 {
		n = len(*v)
	}
	*v = (*v)[n:]
	return x
}

func (v *varints) skip(n uint64) { *v = (*v)[min(n, uint64(len(*v))):] }

// runsFit reports whether run-length data holds no more than the page's values and padding.
func runsFit(data varints, bitWidth uint64, values int32) bool {
	const padding = 1024
	for left := uint64(values) + padding; len(data) > 0; {
		header := data.next()
		count, length := header>>1, (bitWidth+7)/8
		if packed := header&1 == 1; packed && count <= left {
			count, length = 8*count, count*bitWidth
		}
		if count > left {
			return false
		}
		left -= count
		if count > 0 {
			data.skip(length)
		}
	}
	return true
}

// deltasFit reports whether each of so many delta-encoded lists holds no more than the page's values.
func deltasFit(data varints, lists int, values int32) bool {
	for range lists {
		blockSize, miniBlocks, count, _ := data.next(), data.next(), data.next(), data.next()
		if count > uint64(values) || miniBlocks == 0 {
			return false
		}
		for read := uint64(1); read < count && len(data) > 0; {
			data.next()
			widths := data[:min(miniBlocks, uint64(len(data)))]
			data.skip(miniBlocks)
			for i := 0; i < len(widths) && read < count; i++ {
				data.skip(blockSize / miniBlocks * uint64(widths[i]) / 8)
				read += blockSize / miniBlocks
			}
		}
	}
	return true
}
