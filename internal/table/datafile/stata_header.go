package datafile

import (
	"context"
	"encoding/binary"
	"fmt"
	"strconv"

	"golang.org/x/text/encoding"
)

// Storage types as formats 117 and later number them. 1 to 2045 are strings of that length.
const (
	stataLongestString = 2045
	stataStrL          = 32768
	stataDouble        = 65526
	stataFloat         = 65527
	stataLong          = 65528
	stataInt           = 65529
	stataByte          = 65530
)

// oldHeaderBytes is the length of the header before format 117.
const oldHeaderBytes = 109

// stataFile is a .dta file, as Stata's "help dta" describes it.
type stataFile struct {
	file      File
	release   int
	order     binary.ByteOrder
	encoding  encoding.Encoding
	columns   []field
	variables []stataVariable
	rows      int64
	rowBytes  int64
	dataAt    int64
	strLs     map[strLKey]extent
}

type stataVariable struct {
	storage       int64
	offset, width int64
	labelSet      string
}

type strLKey struct{ variable, observation uint64 }

type extent struct{ offset, length int64 }

func (s *stataFile) fields() []field { return s.columns }
func (s *stataFile) format() string  { return fmt.Sprintf("Stata, format %d", s.release) }

// since picks a size that changed with a release.
func (s *stataFile) since(release int, now, before int64) int64 {
	if s.release >= release {
		return now
	}
	return before
}

func (s *stataFile) nameBytes() int64 { return s.since(118, 129, s.since(110, 33, 9)) }

// tag reads markup that only formats 117 and later have.
func (s *stataFile) tag(c *cursor, markup string) {
	if s.release >= 117 {
		c.expect(markup)
	}
}

func (s *stataFile) text(b []byte) string { return string(toUTF8(beforeZero(b), s.encoding)) }

func openStata(ctx context.Context, file File, settings Settings, _ []string) (source, error) {
	s := &stataFile{file: file}
	s.encoding, _ = settings.encoding()
	c := newCursor(ctx, file, 0, binary.LittleEndian)
	count, err := s.readHeader(c)
	if err != nil {
		return nil, err
	}
	if s.release >= 118 {
		s.encoding = preferUTF8(s.encoding)
	}
	s.readVariables(c, count)
	s.skipCharacteristics(c)
	s.dataAt = c.offset
	switch {
	case c.err != nil:
		return nil, c.err
	case s.rowBytes > MaxRowBytes:
		return nil, errLongRow
	case s.rows < 0 || s.rows > MaxRows:
		return nil, errTooManyRows
	case s.rows*s.rowBytes > c.left():
		return nil, fmt.Errorf("the file is truncated: it holds %d of its %d rows", c.left()/s.rowBytes, s.rows)
	}
	c = newCursor(ctx, file, s.dataAt+s.rows*s.rowBytes, s.order)
	s.indexStrLs(c)
	s.readValueLabels(c)
	return s, c.err
}

// readHeader returns the number of variables.
func (s *stataFile) readHeader(c *cursor) (int64, error) {
	var bigEndian bool
	if c.accept("<stata_dta><header><release>") {
		s.release, _ = strconv.Atoi(string(c.bytes(3)))
		c.expect("</release><byteorder>")
		bigEndian = string(c.bytes(3)) == "MSF"
	} else if c.has(oldHeaderBytes) {
		s.release, bigEndian = int(c.unsigned(1)), c.unsigned(1) == 1
		c.skip(2)
	}
	if c.err == nil && (s.release < 108 || s.release > 119) {
		return 0, fmt.Errorf("format %d of Stata is not supported, only 108 to 119; write it again with saveold, version(14)", s.release)
	}
	if bigEndian {
		c.order = binary.BigEndian
	}
	s.order = c.order
	s.tag(c, "</byteorder><K>")
	count := c.unsigned(s.since(119, 4, 2))
	s.tag(c, "</K><N>")
	s.rows = c.unsigned(s.since(118, 8, 4))
	if s.release >= 117 {
		c.expect("</N><label>")
		c.skip(c.unsigned(s.since(118, 2, 1)))
		c.expect("</label><timestamp>")
		c.skip(c.unsigned(1))
		c.expect("</timestamp></header><map>")
		c.skip(14 * 8) // some writers get the map wrong, and reading in order needs none
		c.expect("</map>")
	} else {
		c.skip(81 + 18) // label and time stamp
	}
	switch {
	case c.err == nil && count == 0:
		return 0, errNoTable
	case count > MaxColumns:
		return 0, errTooManyColumns
	}
	c.has(count * s.nameBytes())
	return count, c.err
}

func (s *stataFile) readVariables(c *cursor, count int64) {
	s.variables, s.columns = make([]stataVariable, count), make([]field, count)
	s.tag(c, "<variable_types>")
	for i := range s.variables {
		v := stataVariable{storage: s.readStorage(c), offset: s.rowBytes}
		switch v.storage {
		case stataByte:
			v.width = 1
		case stataInt:
			v.width = 2
		case stataLong, stataFloat:
			v.width = 4
		case stataDouble, stataStrL:
			v.width = 8
		default:
			if v.width = v.storage; v.width < 1 || v.width > stataLongestString {
				c.fail("variable %d has an unknown type", i+1)
			}
		}
		s.variables[i], s.columns[i].isText = v, v.storage <= stataStrL
		s.rowBytes += v.width
	}
	s.tag(c, "</variable_types><varnames>")
	for i := range s.columns {
		s.columns[i].name = s.text(c.bytes(s.nameBytes()))
	}
	s.tag(c, "</varnames><sortlist>")
	c.skip((count + 1) * s.since(119, 4, 2))
	s.tag(c, "</sortlist><formats>")
	c.skip(count * s.since(118, 57, s.since(114, 49, 12)))
	s.tag(c, "</formats><value_label_names>")
	for i := range s.variables {
		s.variables[i].labelSet = s.text(c.bytes(s.nameBytes()))
	}
	s.tag(c, "</value_label_names><variable_labels>")
	for i := range s.columns {
		s.columns[i].description = s.text(c.bytes(s.since(118, 321, 81)))
	}
	s.tag(c, "</variable_labels>")
}

// readStorage translates the type codes of older formats.
func (s *stataFile) readStorage(c *cursor) int64 {
	code := c.unsigned(s.since(117, 2, 1))
	switch {
	case s.release >= 117:
		return code
	case s.release >= 111 && code > 250:
		return stataByte - (code - 251)
	case s.release >= 111:
		return code
	case code > 127:
		return code - 127
	}
	return map[int64]int64{'b': stataByte, 'i': stataInt, 'l': stataLong, 'f': stataFloat, 'd': stataDouble}[code]
}

func (s *stataFile) skipCharacteristics(c *cursor) {
	if s.release < 117 {
		for kind := int64(1); kind != 0; {
			kind = c.unsigned(1)
			c.skip(c.unsigned(s.since(110, 4, 2)))
		}
		return
	}
	c.expect("<characteristics>")
	for c.accept("<ch>") {
		c.skip(c.unsigned(4))
		c.expect("</ch>")
	}
	c.expect("</characteristics><data>")
}

func (s *stataFile) indexStrLs(c *cursor) {
	s.strLs = map[strLKey]extent{}
	s.tag(c, "</data><strls>")
	for s.release >= 117 && c.accept("GSO") {
		key := strLKey{uint64(c.unsigned(4)), uint64(c.unsigned(s.since(118, 8, 4)))}
		c.skip(1) // text or binary
		length := c.unsigned(4)
		s.strLs[key] = extent{c.offset, length}
		c.skip(length)
	}
	s.tag(c, "</strls>")
}

func (s *stataFile) readValueLabels(c *cursor) {
	sets := map[string]map[string]string{}
	s.tag(c, "<value_labels>")
	for c.err == nil && (s.release < 117 && !c.onlyPaddingLeft() || c.accept("<lbl>")) {
		c.skip(4) // the table's length, which its parts give again
		name := s.text(c.bytes(s.nameBytes()))
		c.skip(3)
		count, textBytes := c.unsigned(4), c.unsigned(4)
		offsets, values, text := c.bytes(4*count), c.bytes(4*count), c.bytes(textBytes)
		s.tag(c, "</lbl>")
		labels, copied := map[string]string{}, int64(0)
		for i := int64(0); i < count && c.err == nil; i++ {
			offset := int64(s.order.Uint32(offsets[4*i:]))
			label := s.text(text[min(offset, textBytes):])
			// Entries that all point at one long text would multiply it.
			if copied += int64(len(label)); offset > textBytes || copied > 1<<20+16*textBytes {
				c.fail("the value labels %s overlap or lie outside their table", quote(name))
			}
			labels[FormatNumber(s.number(stataLong, values[4*i:]))] = label
		}
		sets[name] = labels
	}
	s.tag(c, "</value_labels></stata_dta>")
	for i, v := range s.variables {
		if v.labelSet != "" {
			s.columns[i].labels = sets[v.labelSet]
		}
	}
}
