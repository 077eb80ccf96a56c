package agree

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math"
	"regexp"
	"slices"

	"tenure/internal/table/datafile"
)

// largestUnpacked bounds what a compressed file may grow to.
const largestUnpacked = 1 << 30

func unpack(packed io.Reader, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	content, err := io.ReadAll(io.LimitReader(packed, largestUnpacked))
	if len(content) == largestUnpacked {
		return nil, errBytes
	}
	return content, err
}

func (c *comparison) gzipped(name, part string, was, is []byte) error {
	before, first := unpack(gzip.NewReader(bytes.NewReader(was)))
	after, second := unpack(gzip.NewReader(bytes.NewReader(is)))
	if cmp.Or(first, second) != nil {
		return errBytes
	}
	return c.files(name, part, before, after)
}

// zipped also serves workbooks, Word files and NumPy's archives.
func (c *comparison) zipped(part string, was, is []byte) error {
	before, first := members(was)
	after, second := members(is)
	if cmp.Or(first, second) != nil {
		return errBytes
	}
	names := slices.Sorted(maps.Keys(after))
	if !slices.Equal(names, slices.Sorted(maps.Keys(before))) {
		return errors.New("it holds other files")
	}
	for _, name := range names {
		old, first := unpack(before[name].Open())
		fresh, second := unpack(after[name].Open())
		if cmp.Or(first, second) != nil {
			return errBytes
		}
		if err := c.files(name, part+name+", ", old, fresh); err != nil {
			return err
		}
	}
	return nil
}

// members leaves out the parts in which an office file says who saved it and when.
func members(archive []byte) (map[string]*zip.File, error) {
	reader, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return nil, err
	}
	files := map[string]*zip.File{}
	for _, file := range reader.File {
		if file.Mode()&fs.ModeDir == 0 && !slices.Contains([]string{"docProps/core.xml", "docProps/app.xml", "meta.xml"}, file.Name) {
			files[file.Name] = file
		}
	}
	return files, nil
}

// arrays reads NumPy's files of doubles: a line of header, then the values.
func (c *comparison) arrays(part string, was, is []byte) error {
	const fixed = 10 // bytes before the header's text, any of which may be a newline
	start := fixed + bytes.IndexByte(was[min(fixed, len(was)):], '\n') + 1
	if len(was) != len(is) || start > len(was) || (len(was)-start)%8 != 0 {
		return errBytes
	}
	if !bytes.Equal(was[:start], is[:start]) || !bytes.Contains(was[:start], []byte("'descr': '<f8'")) {
		return errBytes
	}
	for at := start; at < len(was); at += 8 {
		value := func(file []byte) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(file[at:])) }
		if err := c.numbers(value(was), value(is), func() string { return fmt.Sprintf("%svalue %d", part, (at-start)/8+1) }); err != nil {
			return err
		}
	}
	return nil
}

var pdfStamps = regexp.MustCompile(`/(CreationDate|ModDate) ?\([^)]*\)|/ID ?\[[^\]]*\]|<xmp:\w+Date>[^<]*|uuid:[-0-9a-fA-F]+`)

func sameButForStamps(was, is []byte) error {
	unstamped := func(file []byte) []byte {
		switch file[0] {
		case '%':
			return pdfStamps.ReplaceAll(file, nil)
		case 'M':
			const matlabHeader = 116 // of free text, with the platform and the date
			return file[min(matlabHeader, len(file)):]
		}
		return pngPicture(file)
	}
	if !bytes.Equal(unstamped(was), unstamped(is)) {
		return errBytes
	}
	return nil
}

// pngPicture leaves out the chunks of text and time.
func pngPicture(file []byte) (picture []byte) {
	const signature, frame = 8, 12
	rest := file[min(signature, len(file)):]
	for len(rest) >= frame {
		size := int(min(uint64(binary.BigEndian.Uint32(rest))+frame, uint64(len(rest))))
		if !slices.Contains([]string{"tIME", "tEXt", "iTXt", "zTXt"}, string(rest[4:8])) {
			picture = append(picture, rest[:size]...)
		}
		rest = rest[size:]
	}
	return append(picture, rest...)
}

// tables compares the cells and labels of data files, whose headers hold a time and the writer's version.
func (c *comparison) tables(name, part string, was, is []byte) error {
	before, first := c.readTable(name, was)
	after, second := c.readTable(name, is)
	if cmp.Or(first, second) != nil {
		return cmp.Or(c.ctx.Err(), errBytes)
	}
	if before.Rows != after.Rows || len(before.Columns) != len(after.Columns) {
		return fmt.Errorf("%sit has %d rows and %d columns where it had %d and %d",
			part, after.Rows, len(after.Columns), before.Rows, len(before.Columns))
	}
	for i, column := range after.Columns {
		old := before.Columns[i]
		if old.Name != column.Name || old.IsText != column.IsText || old.Description != column.Description || !maps.Equal(old.Labels, column.Labels) {
			return fmt.Errorf("%scolumn %s has another name, type or label", part, old.Name)
		}
		for row := range after.Rows {
			place := func() string { return fmt.Sprintf("%srow %d of %s", part, row+1, column.Name) }
			if column.IsText || column.Missing(row) || old.Missing(row) {
				if old.Text(row) != column.Text(row) {
					return fmt.Errorf("%s has %q where it had %q", place(), column.Text(row), old.Text(row))
				}
			} else if err := c.numbers(old.Numbers[row], column.Numbers[row], place); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *comparison) readTable(name string, content []byte) (*datafile.Frame, error) {
	reader, err := datafile.Open(c.ctx, datafile.FromBytes(name, content), datafile.Settings{})
	if err != nil {
		return nil, err
	}
	if len(reader.Unreadable()) > 0 {
		return nil, errBytes
	}
	return reader.Read(c.ctx)
}
