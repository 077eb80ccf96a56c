package datafile

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"regexp"

	"tenure/internal/table/textfile"
)

// delimited is CSV, TSV and their kin.
type delimited struct {
	layout
	splitter *splitter
	decoded  *textfile.Reader
	// guessedRowNames says that the rows' first cells were taken for their numbers.
	guessedRowNames bool
}

// excelSeparator is the first line by which Excel is told the delimiter.
var excelSeparator = regexp.MustCompile(`(?i)^"?sep=(.)"?\n`)

func openDelimited(content io.Reader, settings Settings, expected []string) (source, error) {
	encoding, _ := settings.encoding() // both validated by Open
	declared, _ := settings.delimiter()
	decoded := textfile.NewReader(content, encoding)
	text := bufio.NewReader(decoded)
	lines := settings.HeaderRow + headerSearchRows
	head, err := firstLines(text, lines)
	if err != nil {
		return nil, err
	}
	if m := excelSeparator.FindSubmatch(head); m != nil {
		if declared == 0 {
			declared = m[1][0]
		}
		head = head[len(m[0])-1:] // the line stays, blank, so that the rest keep their numbers
	}
	// In a tie the rarer character wins: a semicolon file is full of decimal commas.
	delimiters := []byte("\t;|, ")
	if declared != 0 {
		delimiters = []byte{declared}
	}
	var best layout
	var delimiter byte
	var guessedRowNames bool
	for _, d := range delimiters {
		sample, splitErr := sampleRecords(newSplitter(bytes.NewReader(head), d).next, settings.HeaderRow)
		if errors.Is(splitErr, errTooManyColumns) {
			return nil, splitErr
		}
		guessed := nameRowNames(sample, d)
		l, headerErr := findHeader(sample, settings.HeaderRow, expected)
		if d == ' ' && declared == 0 && l.matches <= best.matches && (best.regular > 0 || l.regular < countRows(sample)) {
			continue // words in a cell must not pass for columns
		}
		if headerErr == nil && (delimiter == 0 || l.betterThan(best)) {
			best, delimiter = l, d
			guessedRowNames = guessed
		}
		if err = headerErr; err != nil && splitErr != nil {
			err = splitErr
		}
	}
	if delimiter == 0 {
		return nil, err
	}
	if len(best.header.cells) == 1 && declared == 0 {
		delimiter = noDelimiter
	}
	return &delimited{best, newSplitter(io.MultiReader(bytes.NewReader(head), text), delimiter), decoded, guessedRowNames}, nil
}

func countRows(sample []record) (n int) {
	for _, r := range sample {
		if r.filled() > 0 && !r.isComment() {
			n++
		}
	}
	return n
}

// firstLines reads whole lines, but not much more than the longest allowed.
func firstLines(text *bufio.Reader, lines int) ([]byte, error) {
	var head []byte
	for lines > 0 && len(head) <= MaxRowBytes {
		part, err := text.ReadSlice('\n')
		head = append(head, part...)
		switch err {
		case nil:
			lines--
		case bufio.ErrBufferFull:
		case io.EOF:
			return head, nil
		default:
			return nil, err
		}
	}
	return head, nil
}

// sampleRecords returns the records among which a header is sought, up to the first error, and that error.
func sampleRecords(next func() (record, error), headerRow int) ([]record, error) {
	const cellOverhead, mostBytes = 24, 2 * MaxRowBytes
	var sample []record
	for size := 0; len(sample) < headerSearchRows && size < mostBytes; {
		r, err := next()
		if err == io.EOF {
			break
		} else if err != nil {
			return sample, err
		}
		if r.line < headerRow {
			continue
		}
		for _, cell := range r.cells {
			size += cellOverhead + len(cell)
		}
		sample = append(sample, r.clone())
	}
	return sample, nil
}

// nameRowNames adds a blank name to a header from R's write.table, which has none for the first cell of each row.
// Rows that are too long may also hold a stray delimiter, so those cells must look as R writes them.
// It reports whether only their being distinct numbers told so.
func nameRowNames(sample []record, delimiter byte) (guessed bool) {
	if len(sample) < 2 {
		return false
	}
	header, seen := &sample[0], map[string]bool{}
	quoted, numbered, reachesEnd := header.startsQuoted, delimiter != ',' && len(sample) > 2, false
	for _, r := range sample[1:] {
		if r.width() == 0 {
			continue
		}
		name := string(r.cells[0])
		if len(r.cells) != len(header.cells)+1 || seen[name] {
			return false
		}
		seen[name] = true
		quoted, numbered = quoted && r.startsQuoted, numbered && allDigits(name)
		reachesEnd = reachesEnd || r.width() == len(r.cells)
	}
	if reachesEnd && (quoted || numbered) {
		header.cells = append([][]byte{nil}, header.cells...)
	}
	return reachesEnd && numbered && !quoted
}

func (d *delimited) format() string { return "text" }

func (d *delimited) scan(ctx context.Context, b *builder) error {
	b.frame.unit = "line"
	d.splitter.warn = func(line int, text string) { b.file.warn(Place{b.file.Name, "line", line}, "", "%s", text) }
	if d.guessedRowNames {
		d.splitter.warn(d.header.line, "every row has one cell more than the header, so its first was taken for a row number, as R writes it; if the header lacks a name, add that")
	}
	// Spreadsheets delimit with commas only where the decimal mark is a point.
	// Semicolons are used with both marks.
	switch d.splitter.delimiter {
	case ',':
		b.commaGroups = true
	case ';':
		b.usual = 0
	}
	if err := (grid{d.layout, d.splitter.next}).scan(ctx, b); err != nil {
		return err
	}
	b.frame.GuessedEncoding = d.decoded.Guessed()
	b.respellNumbers()
	return nil
}
