package datafile

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

var (
	errPageClaims   = errors.New("a page claims more than it holds")
	errPageEncoding = errors.New("its encoding is not supported; write the file with the encodings of Parquet 2.8 or earlier")
)

// A parquetPage has been expanded. Only a page of version 2 keeps its levels apart from its values.
type parquetPage struct {
	header         format.PageHeader
	levels, values []byte
}

// eachPage holds a column chunk's page headers to the bytes behind them, since the
// Parquet library allocates whatever sizes they claim. That costs expanding each page twice.
func (p *parquetSource) eachPage(chunk parquetChunk, visit func(parquetPage) error) error {
	start, rows := cmp.Or(chunk.DictionaryAt, chunk.DataAt), chunk.Values
	if start < 0 || chunk.Stored < 0 || chunk.Stored > p.content.Size-start {
		return errors.New("its data lies outside the file")
	}
	for end := start + chunk.Stored; start < end && rows > 0; {
		header, length, err := p.pageHeader(start, end)
		if err != nil {
			return err
		}
		stored, expanded := int64(header.CompressedPageSize), int64(header.UncompressedPageSize)
		values := int64(header.DataPageHeader.V.NumValues) + int64(header.DataPageHeaderV2.V.NumValues)
		start, rows = start+length+stored, rows-values
		switch {
		case stored < 0, expanded < 0, min(header.DataPageHeader.V.NumValues, header.DataPageHeaderV2.V.NumValues) < 0,
			start > end, rows < 0, int64(header.DictionaryPageHeader.V.NumValues) > 8*expanded:
			return errPageClaims
		case !blockFits(max(expanded, 8*values), stored):
			return errLargeBlock
		}
		page, err := p.readPage(header, start-stored, chunk.Codec)
		if err == nil {
			err = visit(page)
		}
		if err != nil {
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

func (p *parquetSource) readPage(h format.PageHeader, at int64, codec format.CompressionCodec) (page parquetPage, err error) {
	page = parquetPage{header: h, values: make([]byte, h.CompressedPageSize)}
	if _, err := io.ReadFull(p.content.from(at), page.values); err != nil {
		return page, err
	}
	if v2 := h.DataPageHeaderV2.V; h.Type == format.DataPageV2 {
		length := int(v2.RepetitionLevelsByteLength) + int(v2.DefinitionLevelsByteLength)
		if min(v2.RepetitionLevelsByteLength, v2.DefinitionLevelsByteLength, v2.NumNulls) < 0 || length > len(page.values) || v2.NumNulls > v2.NumValues {
			return page, errPageClaims
		}
		page.levels, page.values = page.values[:length], page.values[length:]
		if v2.IsCompressed.Valid && !v2.IsCompressed.V {
			codec = format.Uncompressed
		}
	}
	page.values, err = expandPage(page.values, max(int(h.UncompressedPageSize)-len(page.levels), 0), codec)
	return page, err
}

// check holds the counts inside a page to its header.
func (p parquetPage) check(optional bool) error {
	h, levels, data := p.header, p.levels, p.values
	values, encoding := h.DataPageHeader.V.NumValues, h.DataPageHeader.V.Encoding
	if v2 := h.DataPageHeaderV2.V; h.Type == format.DataPageV2 {
		values, encoding, levels = v2.NumValues, v2.Encoding, levels[v2.RepetitionLevelsByteLength:]
	}
	if encoding > format.ByteStreamSplit {
		return errPageEncoding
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
	switch {
	case len(data) == 0 || codec == format.Uncompressed:
		return data, nil
	case codec == format.Lz4Raw, codec == format.Lz4: // on a bad block the library doubles its buffer without end
		expanded := make([]byte, size)
		if codec == format.Lz4 && expandHadoopLZ4(data, expanded) {
			return expanded, nil
		}
		n, err := lz4.UncompressBlock(data, expanded)
		return expanded[:n], err
	case codec == format.Snappy:
		if claimed, _ := binary.Uvarint(data); claimed > uint64(size) {
			return nil, errPageClaims
		}
		return parquet.Snappy.Decode(make([]byte, size), data)
	case codec == format.Zstd:
		return pageDecoder().DecodeAll(data, make([]byte, 0, size))
	}
	// The library would expand these to any size.
	var stream io.Reader = brotli.NewReader(bytes.NewReader(data))
	if codec == format.Gzip {
		var err error
		if stream, err = gzip.NewReader(bytes.NewReader(data)); err != nil {
			return nil, err
		}
	}
	expanded, err := io.ReadAll(io.LimitReader(stream, int64(size)+1))
	if len(expanded) > size {
		return nil, errPageClaims
	}
	return expanded, err
}

// pageDecoder expands zstd no further than the buffer that it is given.
var pageDecoder = sync.OnceValue(func() *zstd.Decoder {
	d, _ := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true)) // the option is valid
	return d
})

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
