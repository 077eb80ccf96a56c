package datafile

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

// A workbook is an .xlsx file. It is read directly rather than with excelize,
// whose row iterator does not say whether 1.234 is a number or text, and which
// copies large sheets, here restricted data, to the temporary folder.
type workbook struct {
	ctx     context.Context
	archive *zip.Reader
	sheets  []sheet
	strings [][]byte
	styles  []storage
}

type sheet struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	ID    string `xml:"id,attr"`
	part  string
}

// maxPartBytes bounds the XML of one sheet.
const maxPartBytes = 8 << 30

func (w *workbook) open(part string, limit int64) (*xml.Decoder, error) {
	for _, f := range w.archive.File {
		if strings.EqualFold(strings.ReplaceAll(f.Name, `\`, "/"), part) {
			if f.UncompressedSize64 > uint64(limit) { // the archive's reader holds a part to this size
				return nil, fmt.Errorf("%s expands beyond the limit of %d GiB", part, limit>>30)
			}
			content, err := f.Open()
			return xml.NewDecoder(contextReader{w.ctx, content}), err
		}
	}
	return nil, fmt.Errorf("this zip archive is not an .xlsx workbook (it lacks %s); unpack it, or save it as .xlsx", part)
}

func (w *workbook) decode(part string, into any) error {
	d, err := w.open(part, MaxBlockBytes)
	if err != nil {
		return err
	}
	return d.Decode(into)
}

func (w *workbook) readIndex() error {
	var index struct {
		Sheets []sheet `xml:"sheets>sheet"`
	}
	var links struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	if err := w.decode("xl/workbook.xml", &index); err != nil {
		return err
	}
	if err := w.decode("xl/_rels/workbook.xml.rels", &links); err != nil {
		return err
	}
	parts := map[string]string{}
	for _, link := range links.All {
		part, absolute := strings.CutPrefix(link.Target, "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		switch kind := path.Base(link.Type); {
		case kind == "worksheet":
			parts[link.ID] = part
		case kind == "styles" && w.styles == nil:
			if err := w.readStyles(part); err != nil {
				return err
			}
		case kind == "sharedStrings" && w.strings == nil:
			var shared struct {
				Items []richText `xml:"si"`
			}
			if err := w.decode(part, &shared); err != nil {
				return err
			}
			for _, item := range shared.Items {
				w.strings = append(w.strings, item.bytes())
			}
		}
	}
	for _, s := range index.Sheets {
		if s.part = parts[s.ID]; s.part != "" {
			w.sheets = append(w.sheets, s)
		}
	}
	return nil
}

// openWorkbook takes the sheet that is named, or else the one whose header has
// the most expected names. With none expected it takes the first with a table.
func openWorkbook(ctx context.Context, file File, settings Settings, expected []string) (source, error) {
	archive, err := zip.NewReader(file.Data, file.Size)
	if err != nil {
		return nil, fmt.Errorf("the workbook is truncated or damaged: %w", err)
	}
	w := &workbook{ctx: ctx, archive: archive}
	if err := w.readIndex(); err != nil {
		return nil, err
	}
	var names, tied []string
	var best *worksheet
	cause := errNoTable
	for _, s := range w.sheets {
		names = append(names, s.Name)
		hidden := s.State != "" && s.State != "visible"
		if settings.Sheet == "" && hidden || settings.Sheet != "" && !strings.EqualFold(strings.TrimSpace(s.Name), strings.TrimSpace(settings.Sheet)) {
			continue
		}
		candidate, err := w.openSheet(s, settings.HeaderRow, expected)
		switch {
		case errors.Is(err, errNoTable), errors.Is(err, errNoHeader):
			cause = err
		case err != nil:
			return nil, err
		case best == nil || candidate.matches > best.matches:
			best, tied = candidate, []string{s.Name}
		case candidate.matches == best.matches && best.matches > 0:
			tied = append(tied, s.Name)
		}
	}
	switch {
	case best == nil && settings.Sheet != "" && !slices.ContainsFunc(names, func(name string) bool { return SameName(name, settings.Sheet) }):
		return nil, fmt.Errorf("no sheet %s; the sheets are %s", quote(settings.Sheet), quoteList(names))
	case best == nil:
		return nil, cause
	case len(tied) > 1:
		return nil, fmt.Errorf("the sheets %s all have the columns asked for; the setting sheet decides", quoteList(tied))
	}
	best.allSheets = names
	return best, nil
}

func (w *workbook) openSheet(s sheet, headerRow int, expected []string) (*worksheet, error) {
	rows, err := w.rows(s)
	if err != nil {
		return nil, err
	}
	sample, err := sampleRecords(rows.next, headerRow+headerSearchRows)
	if err != nil {
		return nil, err
	}
	widest := 0
	for _, r := range sample {
		widest = max(widest, len(r.cells))
	}
	for i := range sample {
		sample[i] = sample[i].padded(widest)
	}
	l, err := findHeader(sample, headerRow, expected)
	return &worksheet{layout: l, book: w, sheet: s}, err
}

// A worksheet is the chosen sheet of a workbook.
type worksheet struct {
	layout
	book      *workbook
	sheet     sheet
	allSheets []string
}

func (s *worksheet) format() string {
	if len(s.allSheets) == 1 {
		return "Excel workbook"
	}
	return fmt.Sprintf("Excel workbook, sheet %s of %s", quote(s.sheet.Name), quoteList(s.allSheets))
}

func (s *worksheet) scan(ctx context.Context, b *builder) error {
	rows, err := s.book.rows(s.sheet)
	if err != nil {
		return err
	}
	b.frame.unit = fmt.Sprintf("sheet %s, row", quote(s.sheet.Name))
	next := func() (record, error) {
		r, err := rows.next()
		r.cells = r.cells[:min(len(r.cells), len(s.header.cells))] // jottings beside the table
		return r.padded(len(s.header.cells)), err
	}
	return grid{s.layout, next}.scan(ctx, b)
}

func (w *workbook) rows(s sheet) (*sheetRows, error) {
	d, err := w.open(s.part, maxPartBytes)
	return &sheetRows{decoder: d, strings: w.strings, styles: w.styles}, err
}

// sheetRows streams the rows of a sheet.
type sheetRows struct {
	decoder *xml.Decoder
	strings [][]byte
	styles  []storage
	line    int
}

func (s *sheetRows) next() (record, error) {
	for {
		token, err := s.decoder.Token()
		if err == io.EOF {
			return record{}, err
		}
		var row sheetRow
		start, isStart := token.(xml.StartElement)
		if isStart = isStart && start.Name.Local == "row"; isStart {
			err = s.decoder.DecodeElement(&row, &start)
		}
		if err != nil {
			return record{}, fmt.Errorf("the workbook is damaged: %w", err)
		}
		if isStart {
			s.line = max(row.Number, s.line+1)
			return row.record(s.line, s.strings, s.styles)
		}
	}
}
