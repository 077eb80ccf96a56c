package datafile

import (
	"context"
	"encoding/binary"
	"errors"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// checkFooter refuses a footer whose lists claim more entries than they hold,
// before the Parquet library allocates them.
func checkFooter(ctx context.Context, file File) error {
	tail := newCursor(ctx, file, max(file.Size-8, 0), binary.LittleEndian)
	length := tail.unsigned(4)
	if !tail.accept("PAR1") || length > file.Size-12 {
		return errTruncated
	}
	footer := newCursor(ctx, file, file.Size-8-length, nil).bytes(length)
	malformed := errors.New("the Parquet file is damaged: its footer is malformed")
	var metadata format.FileMetaData
	if walker := varints(footer); !walker.skipThrift(thriftStruct, 0) ||
		thrift.NewDecoder(new(thrift.CompactProtocol).NewReaderFromBytes(footer)).Decode(&metadata) != nil {
		return malformed
	}
	children := int64(0)
	for _, element := range metadata.Schema {
		children += max(int64(element.NumChildren.V), 0)
		if children >= int64(len(metadata.Schema)) || element.TypeLength.V > MaxRowBytes {
			return malformed
		}
	}
	return nil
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
