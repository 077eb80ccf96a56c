package datafile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// sheetColumns is the width of a worksheet, and sheetRowLimit its length.
const (
	sheetColumns  = 16384
	sheetRowLimit = 1 << 20
)

const maxTagBytes = 1 << 20

// An outline is what a quick pass over a workbook's XML finds. The pass holds the
// XML to the limits before encoding/xml, which has none and is ten times slower,
// sees any of it. It also finds merged cells, which are listed after the rows.
type outline struct {
	rows, strings, allElements int
	merged                     []cellRange

	depth int
	// recordDepth is the depth of the open row or shared string, or 0.
	recordDepth int
	// length, elements and cells count from the start of that record, or else of the last tag.
	length, elements, cells int
}

func readOutline(xml io.Reader) (*outline, error) {
	o, input := &outline{}, bufio.NewReaderSize(xml, 64<<10)
	var tag []byte
	for {
		var err error
		if tag, err = o.through(input, '<', tag[:0]); err == io.EOF {
			return o, nil
		} else if err != nil {
			return nil, err
		}
		for tag = tag[:0]; !isWholeTag(tag); {
			if tag, err = o.through(input, '>', tag); err != nil {
				return nil, err
			}
			// Each > inside a tag has it scanned again.
			if o.length += len(tag) / 16; o.length > MaxRowBytes {
				return nil, errLongRow
			}
		}
		if err := o.visit(tag); err != nil {
			return nil, err
		}
	}
}

// through appends the input up to and including a byte.
func (o *outline) through(input *bufio.Reader, last byte, text []byte) ([]byte, error) {
	for {
		part, err := input.ReadSlice(last)
		if o.length += len(part); o.length > MaxRowBytes {
			return nil, errLongRow
		}
		if text = append(text, part...); err != bufio.ErrBufferFull {
			return text, err
		}
	}
}

// isWholeTag reports whether text that follows a < and ends in a > is all of its tag.
func isWholeTag(tag []byte) bool {
	switch {
	case len(tag) == 0:
		return false
	case tag[0] == '?':
		return bytes.HasSuffix(tag, []byte("?>"))
	case bytes.HasPrefix(tag, []byte("!--")):
		return len(tag) >= len("!---->") && bytes.HasSuffix(tag, []byte("-->"))
	case bytes.HasPrefix(tag, []byte("![CDATA[")):
		return bytes.HasSuffix(tag, []byte("]]>"))
	}
	var openQuote byte
	for _, c := range tag {
		if c == openQuote {
			openQuote = 0
		} else if openQuote == 0 && (c == '"' || c == '\'') {
			openQuote = c
		}
	}
	return openQuote == 0
}

func (o *outline) visit(tag []byte) error {
	switch {
	case bytes.HasPrefix(tag, []byte("!DOCTYPE")):
		return errors.New("XML with a document type is not supported in a workbook")
	case tag[0] == '?' || tag[0] == '!':
		return nil
	case tag[0] != '/':
		if err := o.enter(tag); err != nil {
			return err
		}
	}
	if tag[0] == '/' || bytes.HasSuffix(tag, []byte("/>")) {
		if o.depth == o.recordDepth {
			o.recordDepth = 0
		}
		o.depth = max(o.depth-1, 0)
	}
	if o.recordDepth == 0 {
		o.length, o.elements, o.cells = 0, 0, 0
	}
	return nil
}

func (o *outline) enter(tag []byte) error {
	o.depth++
	o.elements++
	o.allElements++
	name := tag
	for i, c := range tag {
		if c <= ' ' || c == '/' || c == '>' {
			name = tag[:i]
			break
		}
	}
	switch string(name[bytes.IndexByte(name, ':')+1:]) {
	case "c":
		o.cells++
	case "row":
		o.rows++
		o.startRecord()
	case "si":
		o.strings++
		o.startRecord()
	case "mergeCell":
		if cells, ok := mergedRange(tag); ok {
			o.merged = append(o.merged, cells)
		}
	}
	switch {
	case len(tag) > maxTagBytes:
		return fmt.Errorf("an XML tag is longer than the limit of %d MiB", maxTagBytes>>20)
	case o.depth > MaxDepth:
		return errTooDeep
	case o.cells > sheetColumns:
		return fmt.Errorf("a row has more than a worksheet's limit of %d cells", sheetColumns)
	case o.elements > 16*sheetColumns:
		return fmt.Errorf("a row or a text has more than the limit of %d XML elements", 16*sheetColumns)
	case o.strings > MaxSharedStrings:
		return fmt.Errorf("more than the limit of %d shared strings", MaxSharedStrings)
	case len(o.merged) > sheetRowLimit:
		return fmt.Errorf("more than the limit of %d ranges of merged cells", sheetRowLimit)
	}
	return nil
}

func (o *outline) startRecord() {
	if o.recordDepth == 0 {
		o.recordDepth = o.depth
	}
}
