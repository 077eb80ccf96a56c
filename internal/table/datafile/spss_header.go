package datafile

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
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
	labels       []*spssLabels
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
	s.chooseEncoding(settings, extensions)
	if floats := extensions[spssMachineFloats]; len(floats) >= 8 {
		s.systemMissing = s.float(floats[:8])
	}
	if err := s.joinLongStrings(extensions); err != nil {
		return nil, err
	}
	if err := s.readLongStringExtensions(ctx, extensions); err != nil {
		return nil, err
	}
	const mostJoinedLabels = 1_000_000
	joined := 0
	for _, v := range s.variables {
		f := field{name: string(s.text(v.name)), description: string(s.text(v.description)), isText: v.width > 0}
		for _, l := range v.labels {
			if len(v.labels) == 1 {
				f.labels = s.decodeLabels(v, l) // shared with other variables
				break
			}
			if joined += len(l.values); joined > mostJoinedLabels {
				return nil, fmt.Errorf("more than the limit of %d value labels in sets that must be joined", mostJoinedLabels)
			}
			if f.labels == nil {
				f.labels = map[string]string{}
			}
			maps.Copy(f.labels, s.decodeLabels(v, l))
		}
		s.columns = append(s.columns, f)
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
			} else if len(s.variables) > MaxColumns {
				c.err = errTooManyColumns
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
					v.labels = append(v.labels, labels)
				}
			}
		case 6:
			c.skip(80 * c.int32()) // documents
		case 7:
			subtype := c.int32()
			earlier := extensions[subtype]
			switch subtype {
			case spssLongNames, spssVeryLongStrings:
				earlier = append(earlier, '\t')
			case spssLongStringLabels, spssLongStringMissing:
			default:
				earlier = nil // only lists go on in a second record
			}
			extensions[subtype] = append(earlier, c.bytes(c.int32()*c.int32())...)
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

// codePages names Windows' code pages, but for those called windows-N or IBMN.
var codePages = map[string]string{
	"2": "utf-8", "3": "utf-8", "20127": "utf-8", "65001": "utf-8", // the first three say only that text is ASCII
	"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "10000": "macintosh", "20866": "koi8-r", "21866": "koi8-u",
	"20932": "euc-jp", "51932": "euc-jp", "51949": "euc-kr", "54936": "gb18030",
}

// lookUpEncoding takes a character set's name or the number of its code page, and returns nil if it is unknown.
func lookUpEncoding(name string) (e encoding.Encoding, isUTF8 bool) {
	page := name[strings.LastIndexFunc(name, func(r rune) bool { return r < '0' || r > '9' })+1:]
	candidates := []string{name, codePages[page], "windows-" + page, "IBM" + page}
	if n, _ := strconv.Atoi(page); 28591 <= n && n <= 28606 {
		candidates = append(candidates, fmt.Sprint("iso-8859-", n-28590))
	}
	for _, candidate := range candidates {
		if strings.EqualFold(strings.ReplaceAll(candidate, "-", ""), "utf8") {
			return nil, true
		}
		if e, _ = htmlindex.Get(candidate); e == nil {
			e, _ = ianaindex.IANA.Encoding(candidate)
		}
		if e != nil {
			return e, false
		}
	}
	return nil, false
}

// chooseEncoding lets the setting overrule the file, except where the file says UTF-8 and is right.
func (s *spssFile) chooseEncoding(settings Settings, extensions map[int64][]byte) {
	name := string(bytes.TrimRight(extensions[spssEncoding], " \x00"))
	if integers := extensions[spssMachineIntegers]; name == "" && len(integers) >= 32 {
		name = fmt.Sprint(s.order.Uint32(integers[28:]))
	}
	set, _ := settings.encoding() // validated by Open
	declared, isUTF8 := lookUpEncoding(name)
	switch s.encoding = cmp.Or(set, declared); {
	case isUTF8:
		s.encoding = preferUTF8(set)
	case s.encoding == nil && name != "" && name != "0":
		s.file.warn(Place{File: s.file.Name}, "", "its character set, %s, is not supported, so text was read as UTF-8 or Windows-1252; the setting encoding decides", quote(name))
	}
}

// assigned holds the values that a record gives to short names, which may differ in case and be repeated.
type assigned map[string][]string

func shortKey(name []byte) string {
	key := bytes.Clone(name)
	for i, c := range key { // not bytes.ToUpper: the name is in the file's encoding, and may be cut inside a character
		if 'a' <= c && c <= 'z' {
			key[i] -= 'a' - 'A'
		}
	}
	return string(key)
}

func assignments(record []byte) assigned {
	values := assigned{}
	for pair := range bytes.SplitSeq(record, []byte("\t")) {
		name, value, _ := bytes.Cut(bytes.Trim(pair, "\x00"), []byte("="))
		values[shortKey(name)] = append(values[shortKey(name)], string(value))
	}
	return values
}

// take returns the next value for a name, or nothing.
func (a assigned) take(name []byte) string {
	values := a[shortKey(name)]
	if len(values) == 0 {
		return ""
	}
	a[shortKey(name)] = values[1:]
	return values[0]
}

// joinLongStrings gives variables their full names, and makes one variable of
// the segments in which a string longer than 255 bytes is stored.
func (s *spssFile) joinLongStrings(extensions map[int64][]byte) error {
	names, widths := assignments(extensions[spssLongNames]), assignments(extensions[spssVeryLongStrings])
	var joined []*spssVariable
	for i := 0; i < len(s.variables); i++ {
		v := s.variables[i]
		if name := names.take(v.shortName); name != "" {
			v.name = []byte(name)
		}
		if width, _ := strconv.ParseInt(widths.take(v.shortName), 10, 32); width > 255 {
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
				for i := range count {
					if i > 0 { // older versions of PSPP repeat the length
						repeated := make([]byte, 4)
						s.order.PutUint32(repeated, uint32(length))
						c.accept(string(repeated))
					}
					v.missing = append(v.missing, c.bytes(length))
				}
				continue
			}
			c.skip(4) // the variable's width
			labels := &spssLabels{}
			v.labels = append(v.labels, labels)
			for n := c.int32(); n > 0 && c.err == nil; n-- {
				labels.values = append(labels.values, c.bytes(c.int32()))
				labels.texts = append(labels.texts, c.bytes(c.int32()))
			}
		}
		if c.err != nil {
			return fmt.Errorf("the file is damaged: extension record %d is malformed", subtype)
		}
	}
	return nil
}

func (s *spssFile) decodeLabels(v *spssVariable, l *spssLabels) map[string]string {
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
