package datafile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// A parquetFooter is as much of a footer as it takes to read the values. The library is given
// only this, since it refuses some valid forms of the rest, such as a key without a value.
type parquetFooter struct {
	Version   int32                  `thrift:"1,required"`
	Schema    []format.SchemaElement `thrift:"2,required"`
	Rows      int64                  `thrift:"3,required"`
	RowGroups []parquetRowGroup      `thrift:"4,required"`
}

type parquetRowGroup struct {
	Columns []parquetColumn `thrift:"1,required"`
	Bytes   int64           `thrift:"2,required"`
	Rows    int64           `thrift:"3,required"`
}

type parquetColumn struct {
	OtherFile string       `thrift:"1,optional"`
	Offset    int64        `thrift:"2,required"`
	Chunk     parquetChunk `thrift:"3,optional"`
	Encrypted []byte       `thrift:"9,optional"`
}

type parquetChunk struct {
	Type         format.Type             `thrift:"1,required"`
	Encodings    []format.Encoding       `thrift:"2,required"`
	Path         []string                `thrift:"3,required"`
	Codec        format.CompressionCodec `thrift:"4,required"`
	Values       int64                   `thrift:"5,required"`
	Expanded     int64                   `thrift:"6,required"`
	Stored       int64                   `thrift:"7,required"`
	DataAt       int64                   `thrift:"9,required"`
	DictionaryAt int64                   `thrift:"11,optional"`
}

var errParquetFooter = errors.New("the Parquet file is damaged: its footer is malformed")

// readFooter refuses a footer whose lists claim more entries than they hold, before they are allocated.
func readFooter(ctx context.Context, file File) (footer parquetFooter, err error) {
	tail := newCursor(ctx, file, max(file.Size-8, 0), binary.LittleEndian)
	length := tail.unsigned(4)
	if !tail.accept("PAR1") || length > file.Size-12 {
		return footer, errTruncated
	}
	encoded := newCursor(ctx, file, file.Size-8-length, nil).bytes(length)
	if walker := varints(encoded); !walker.skipThrift(thriftStruct, 0) ||
		thrift.NewDecoder(new(thrift.CompactProtocol).NewReaderFromBytes(encoded)).Decode(&footer) != nil {
		return footer, errParquetFooter
	}
	for _, group := range footer.RowGroups {
		for _, column := range group.Columns {
			if len(column.Encrypted) > 0 {
				return footer, errors.New(parquetEncrypted)
			}
			if column.OtherFile != "" {
				return footer, errors.New("a Parquet file that only lists other files is not supported; name those files")
			}
		}
	}
	return footer, nil
}

// topLevel picks the table's columns out of a schema, which lists a tree depth first.
func (f parquetFooter) topLevel() (columns []format.SchemaElement, err error) {
	var childrenLeft []int32 // of each open group
	for i, element := range f.Schema {
		if i > 0 && len(childrenLeft) == 0 || element.TypeLength.V > MaxRowBytes {
			return nil, errParquetFooter
		}
		if len(childrenLeft) == 1 {
			columns = append(columns, element)
		}
		if i > 0 {
			childrenLeft[len(childrenLeft)-1]--
		}
		if childrenLeft = append(childrenLeft, element.NumChildren.V); len(childrenLeft) > MaxDepth {
			return nil, errTooDeep
		}
		for len(childrenLeft) > 0 && childrenLeft[len(childrenLeft)-1] <= 0 {
			childrenLeft = childrenLeft[:len(childrenLeft)-1]
		}
	}
	switch {
	case len(childrenLeft) > 0:
		return nil, errParquetFooter
	case len(columns) > MaxColumns:
		return nil, errTooManyColumns
	}
	return columns, nil
}

// open gives the library the pages of a file with this footer after them.
func (f parquetFooter) open(pages File) (*parquet.File, error) {
	tail, err := thrift.Marshal(new(thrift.CompactProtocol), &f)
	if err != nil {
		return nil, err
	}
	tail = append(binary.LittleEndian.AppendUint32(tail, uint32(len(tail))), "PAR1"...)
	file, err := parquet.OpenFile(extendedFile{pages, tail}, pages.Size+int64(len(tail)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, fmt.Errorf("the Parquet file is damaged: %w", err)
	}
	return file, nil
}

// An extendedFile is a file with more bytes after it.
type extendedFile struct {
	File
	tail []byte
}

func (e extendedFile) ReadAt(p []byte, offset int64) (int, error) {
	rest := bytes.NewReader(e.tail[min(max(offset-e.Size, 0), int64(len(e.tail))):])
	return io.ReadFull(io.MultiReader(e.from(offset), rest), p)
}

// Types of Thrift's compact protocol.
const (
	thriftTrue = 1 + iota
	thriftFalse
	thriftByte
	thriftInt16
	thriftInt32
	thriftInt64
	thriftDouble
	thriftBinary
	thriftList
	thriftSet
	thriftMap
	thriftStruct
)

// skipThrift passes over one value, and reports whether all of it was there.
func (v *varints) skipThrift(kind byte, depth int) bool {
	const deepest = 32
	if len(*v) == 0 || depth > deepest {
		return false
	}
	switch first := (*v)[0]; kind {
	case thriftTrue, thriftFalse, thriftByte:
		v.skip(1)
	case thriftInt16, thriftInt32, thriftInt64:
		v.next()
	case thriftDouble:
		v.skip(8)
	case thriftBinary:
		v.skip(v.next())
	case thriftList, thriftSet:
		v.skip(1)
		count := uint64(first >> 4)
		if count == 15 {
			count = v.next()
		}
		for range count {
			if !v.skipThrift(first&15, depth+1) {
				return false
			}
		}
	case thriftStruct:
		for len(*v) > 0 {
			header := (*v)[0]
			if v.skip(1); header == 0 {
				return true
			}
			if header>>4 == 0 {
				v.next() // the field's number
			}
			// A field's truth is in its header.
			if kind := header & 15; kind != thriftTrue && kind != thriftFalse && !v.skipThrift(kind, depth+1) {
				return false
			}
		}
		return false
	default: // Parquet uses no maps
		return false
	}
	return true
}
