package datafile

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
)

// spssFile is a .sav or .zsav file, as PSPP's "System File Format" describes it.
type spssFile struct {
	file          File
	order         binary.ByteOrder
	encoding      encoding.Encoding
	compression   int64
	bias          float64
	systemMissing float64
	rows          int64 // negative if the writer did not know
	slots         int   // of eight bytes, in a row
	dataAt        int64
	variables     []*spssVariable
	columns       []field
}

type spssVariable struct {
	shortName, name, description []byte
	slot                         int
	width                        int64 // 0 for a number
	// missing holds the values declared missing. If missingRange, the first two bound a range.
	missing      [][]byte
	missingRange bool
	labels       *spssLabels
}

type spssLabels struct {
	values, texts [][]byte
	decoded       map[string]string
}

// Extension records, by subtype.
const (
	spssMachineIntegers   = 3
	spssMachineFloats     = 4
	spssLongNames         = 13
	spssVeryLongStrings   = 14
	spssEncoding          = 20
	spssLongStringLabels  = 21
	spssLongStringMissing = 22
)

func (s *spssFile) fields() []field { return s.columns }
func (s *spssFile) format() string  { return "SPSS" }

func (s *spssFile) float(b []byte) float64 { return math.Float64frombits(unsigned(b, s.order)) }

func (s *spssFile) text(b []byte) []byte { return toUTF8(bytes.TrimRight(b, " \x00"), s.encoding) }

func openSPSS(ctx context.Context, file File, settings Settings, _ []string) (source, error) {
	s := &spssFile{file: file, systemMissing: -math.MaxFloat64}
	c := newCursor(ctx, file, 0, binary.LittleEndian)
	c.skip(4 + 60) // magic and product
	if layout := c.int32(); layout != 2 && layout != 3 {
		c.order = binary.BigEndian
	}
	s.order = c.order
	c.skip(4) // slots in a row, which some writers get wrong
	if s.compression = c.int32(); s.compression < 0 || s.compression > spssZlib {
		c.fail("unknown compression %d", s.compression)
	}
	c.skip(4) // the weight variable
	s.rows, s.bias = c.int32(), s.float(c.bytes(8))
	c.skip(9 + 8 + 64 + 3) // date, time and label
	extensions := s.readDictionary(c)
	s.dataAt = c.offset
	switch {
	case c.err != nil:
		return nil, c.err
	case len(s.variables) == 0:
		return nil, errNoTable
	}
	if s.encoding, _ = settings.encoding(); s.encoding == nil {
		s.encoding = s.declaredEncoding(extensions)
	}
	if floats := extensions[spssMachineFloats]; len(floats) >= 8 {
		s.systemMissing = s.float(floats[:8])
	}
	if err := s.joinLongStrings(extensions); err != nil {
		return nil, err
	}
	if err := s.readLongStringExtensions(ctx, extensions); err != nil {
		return nil, err
	}
	for _, v := range s.variables {
		s.columns = append(s.columns, field{name: string(s.text(v.name)), description: string(s.text(v.description)), isText: v.width > 0, labels: s.labels(v)})
	}
	return s, nil
}

// readDictionary returns the extension records by subtype.
func (s *spssFile) readDictionary(c *cursor) map[int64][]byte {
	extensions, bySlot := map[int64][]byte{}, map[int64]*spssVariable{}
	for c.err == nil {
		switch kind := c.int32(); kind {
		case 2:
			if v := s.readVariable(c); v.width >= 0 { // or else it continues a string
				s.variables, bySlot[int64(v.slot)] = append(s.variables, v), v
			}
			if s.slots++; 8*s.slots > MaxRowBytes {
				c.err = errLongRow
			}
		case 3:
			labels := &spssLabels{}
			for n := c.int32(); n > 0 && c.err == nil; n-- {
				labels.values = append(labels.values, c.bytes(8))
				length := c.unsigned(1)
				labels.texts = append(labels.texts, c.bytes(length))
				c.skip(7 - length%8)
			}
			if c.int32() != 4 {
				c.fail("value labels belong to no variable")
			}
			for n := c.int32(); n > 0 && c.err == nil; n-- {
				if v := bySlot[c.int32()-1]; v != nil {
					v.labels = labels
				}
			}
		case 6:
			c.skip(80 * c.int32()) // documents
		case 7:
			subtype := c.int32()
			extensions[subtype] = c.bytes(c.int32() * c.int32())
		case 999:
			c.skip(4)
			return extensions
		default:
			c.fail("unknown record %d", kind)
		}
	}
	return nil
}

func (s *spssFile) readVariable(c *cursor) *spssVariable {
	v := &spssVariable{slot: s.slots, width: c.int32()}
	described, missing := c.int32() != 0, c.int32()
	c.skip(8) // display formats
	v.shortName = bytes.TrimRight(c.bytes(8), " \x00")
	v.name = v.shortName
	if described {
		length := c.int32()
		v.description = c.bytes(length)
		c.skip(-length & 3)
	}
	if v.width < -1 || v.width > 255 || missing < -3 || missing == -1 || missing > 3 {
		c.fail("variable %s is malformed", quote(string(v.name)))
		return v
	}
	v.missingRange = missing < 0
	for range max(missing, -missing) {
		v.missing = append(v.missing, c.bytes(8))
	}
	return v
}

// declaredEncoding returns nil for UTF-8 and for a character set that it does not know.
func (s *spssFile) declaredEncoding(extensions map[int64][]byte) encoding.Encoding {
	name := string(extensions[spssEncoding])
	if integers := extensions[spssMachineIntegers]; name == "" && len(integers) >= 32 {
		name = fmt.Sprintf("windows-%d", s.order.Uint32(integers[28:]))
	}
	if e, err := htmlindex.Get(name); err == nil && !strings.EqualFold(name, "utf-8") {
		return e
	}
	return nil
}

func assignments(record []byte) map[string]string {
	values := map[string]string{}
	for pair := range strings.SplitSeq(string(record), "\t") {
		key, value, _ := strings.Cut(strings.Trim(pair, "\x00"), "=")
		values[key] = value
	}
	return values
}

// joinLongStrings gives variables their full names, and makes one variable of
// the segments in which a string longer than 255 bytes is stored.
func (s *spssFile) joinLongStrings(extensions map[int64][]byte) error {
	names, widths := assignments(extensions[spssLongNames]), assignments(extensions[spssVeryLongStrings])
	var joined []*spssVariable
	for i := 0; i < len(s.variables); i++ {
		v := s.variables[i]
		if name := names[string(v.shortName)]; name != "" {
			v.name = []byte(name)
		}
		if width, _ := strconv.ParseInt(widths[string(v.shortName)], 10, 32); width > 255 {
			v.width = width
			i += int(width+251)/252 - 1
		}
		if stored := max(v.width+(v.width-1)/255, 8); int64(8*v.slot)+stored > int64(8*s.slots) {
			return fmt.Errorf("the file is damaged: variable %s is wider than a row", quote(string(s.text(v.name))))
		}
		joined = append(joined, v)
	}
	s.variables = joined
	return nil
}

// readLongStringExtensions reads labels and missing values of strings longer than eight bytes.
func (s *spssFile) readLongStringExtensions(ctx context.Context, extensions map[int64][]byte) error {
	byName := map[string]*spssVariable{}
	for _, v := range s.variables {
		byName[strings.ToLower(string(v.name))] = v
	}
	for _, subtype := range []int64{spssLongStringLabels, spssLongStringMissing} {
		c := newCursor(ctx, FromBytes("", extensions[subtype]), 0, s.order)
		for c.err == nil && c.left() > 0 {
			v := byName[strings.ToLower(string(c.bytes(c.int32())))]
			if v == nil || v.width == 0 {
				v = &spssVariable{}
			}
			if subtype == spssLongStringMissing {
				count, length := c.unsigned(1), c.int32()
				for range count {
					v.missing = append(v.missing, c.bytes(length))
				}
				continue
			}
			c.skip(4) // the variable's width
			v.labels = &spssLabels{}
			for n := c.int32(); n > 0 && c.err == nil; n-- {
				v.labels.values = append(v.labels.values, c.bytes(c.int32()))
				v.labels.texts = append(v.labels.texts, c.bytes(c.int32()))
			}
		}
		if c.err != nil {
			return fmt.Errorf("the file is damaged: extension record %d is malformed", subtype)
		}
	}
	return nil
}

func (s *spssFile) labels(v *spssVariable) map[string]string {
	l := v.labels
	if l == nil {
		return nil
	}
	if l.decoded == nil {
		l.decoded = map[string]string{}
		for i, value := range l.values {
			key := string(s.text(value))
			if v.width == 0 {
				key = FormatNumber(s.float(value))
			}
			l.decoded[key] = string(s.text(l.texts[i]))
		}
	}
	return l.decoded
}
