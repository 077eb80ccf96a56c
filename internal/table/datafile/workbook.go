package datafile

import (
	"archive/zip"
	"bufio"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"tenure/internal/table/textfile"
)

// A workbook is an .xlsx file. It is read directly rather than with excelize,
// whose row iterator does not say whether 1.234 is a number or text, and which
// copies large sheets, here restricted data, to the temporary folder.
type workbook struct {
	ctx     context.Context
	archive *zip.Reader
	onDisk  int64
	// expanded counts the bytes of the parts opened so far.
	expanded int64
	sheets   []sheet
	strings  sharedStrings
	styles   []numberFormat
	// awaitsCalculation is how a program that cannot calculate asks Excel to do so.
	awaitsCalculation bool
}

type sheet struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	ID    string `xml:"id,attr"`
	part  string
}

// sharedStrings are the texts that cells refer to by number, end to end.
type sharedStrings struct {
	text []byte
	ends []uint32
}

func (s *sharedStrings) at(i int) []byte {
	if i == 0 {
		return s.text[:s.ends[0]]
	}
	return s.text[s.ends[i-1]:s.ends[i]]
}

const (
	usualWorkbookPart = "xl/workbook.xml"
	// Bounds on the XML of one sheet, and of the parts that are decoded whole.
	maxSheetBytes    = 8 << 30
	maxIndexBytes    = 16 << 20
	maxIndexElements = 500_000
	maxSheets        = 1000
)

func openBook(ctx context.Context, file File) (*workbook, error) {
	archive, err := openZip(file)
	switch {
	case err != nil:
		return nil, err
	case findMember(archive, "META-INF/manifest.xml") != nil:
		return nil, errors.New("OpenDocument files are not supported; save it as .xlsx")
	case !isDocument(archive):
		return nil, errors.New("a zip archive inside another archive is not supported; unpack the outer one")
	}
	w := &workbook{ctx: ctx, archive: archive, onDisk: file.onDisk()}
	return w, w.readIndex()
}

// text returns a part's XML, in UTF-8 if it was in UTF-16.
func (w *workbook) text(member *zip.File) (io.Reader, error) {
	expanded, err := openMember(member, w.onDisk)
	if err != nil {
		return nil, err
	}
	text := bufio.NewReader(contextReader{w.ctx, expanded})
	if head, _ := text.Peek(2); len(head) == 2 && (head[0] >= 0xfe || head[0] == 0 || head[1] == 0) {
		return textfile.NewReader(text, nil), nil
	}
	return text, nil
}

// A part is XML that has been found to be within the limits.
type part struct {
	*outline
	member *zip.File
}

func (w *workbook) part(name string, limit int64) (p part, err error) {
	if p.member = findMember(w.archive, name); p.member == nil {
		return p, fmt.Errorf("the workbook is damaged: it lacks %s", name)
	}
	if p.member.UncompressedSize64 > uint64(limit) { // the archive's reader holds a part to this size
		return p, fmt.Errorf("%s expands beyond the limit of %d MiB", name, limit>>20)
	}
	text, err := w.text(p.member)
	if err == nil {
		p.outline, err = readOutline(text)
	}
	if w.expanded += int64(p.member.UncompressedSize64); err == nil && w.expanded > expansionLimit.of(w.onDisk) {
		err = errExpansion
	}
	if err != nil {
		return p, fmt.Errorf("%s: %w", name, err)
	}
	return p, nil
}

func (w *workbook) decoder(p part) (*xml.Decoder, error) {
	text, err := w.text(p.member)
	if err != nil {
		return nil, err
	}
	d := xml.NewDecoder(text)
	d.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToLower(name), "utf") { // decoded already
			return input, nil
		}
		e, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return e.NewDecoder().Reader(input), nil
	}
	return d, nil
}

func (w *workbook) decode(name string, into any) error {
	p, err := w.part(name, maxIndexBytes)
	if err != nil {
		return err
	}
	if p.allElements > maxIndexElements {
		return fmt.Errorf("%s has more than the limit of %d XML elements", name, maxIndexElements)
	}
	d, err := w.decoder(p)
	if err != nil {
		return err
	}
	return d.Decode(into)
}

// A link leads from one part to another. Its Type is the last word of the address that names it.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// links returns those of a part, or of the archive if from is empty.
func (w *workbook) links(from string) ([]link, error) {
	var links struct {
		All []link `xml:"Relationship"`
	}
	folder, name := path.Split(from)
	err := w.decode(folder+"_rels/"+name+".rels", &links)
	for i, l := range links.All {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(l.Target, `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		links.All[i] = link{l.ID, path.Base(l.Type), target}
	}
	return links.All, err
}

func (w *workbook) mainPart() (string, error) {
	if findMember(w.archive, usualWorkbookPart) != nil {
		return usualWorkbookPart, nil
	}
	links, err := w.links("")
	if err != nil {
		return "", err
	}
	for _, l := range links {
		switch {
		case l.Type != "officeDocument":
		case extension(l.Target) == ".bin":
			return "", errors.New("binary workbooks (.xlsb) are not supported; save it as .xlsx")
		case !strings.HasPrefix(l.Target, "word/") && !strings.HasPrefix(l.Target, "ppt/"):
			return l.Target, nil
		}
	}
	return "", errors.New("this is an office document, but not a workbook")
}

func (w *workbook) readIndex() error {
	var index struct {
		Sheets      []sheet `xml:"sheets>sheet"`
		Calculation struct {
			OnLoad string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	main, err := w.mainPart()
	if err != nil {
		return err
	}
	if err := w.decode(main, &index); err != nil {
		return err
	}
	if len(index.Sheets) > maxSheets {
		return fmt.Errorf("more than the limit of %d sheets", maxSheets)
	}
	w.awaitsCalculation = index.Calculation.OnLoad == "1" || index.Calculation.OnLoad == "true"
	links, err := w.links(main)
	if err != nil {
		return err
	}
	parts := map[string]string{}
	for _, l := range links {
		switch {
		case l.Type == "worksheet":
			parts[l.ID] = l.Target
		case findMember(w.archive, l.Target) == nil: // some writers link to parts that they had no need to write
		case l.Type == "styles" && w.styles == nil:
			err = w.readStyles(l.Target)
		case l.Type == "sharedStrings" && w.strings.ends == nil:
			err = w.readStrings(l.Target)
		}
		if err != nil {
			return err
		}
	}
	for _, s := range index.Sheets {
		if s.part = parts[s.ID]; s.part != "" {
			w.sheets = append(w.sheets, s)
		}
	}
	return nil
}

func (w *workbook) readStrings(name string) error {
	p, err := w.part(name, MaxBlockBytes)
	if err != nil {
		return err
	}
	d, err := w.decoder(p)
	if err != nil {
		return err
	}
	w.strings.ends = make([]uint32, 0, p.strings)
	for {
		var item richText
		if err := decodeNext(d, "si", &item); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		w.strings.text = append(w.strings.text, item.bytes()...)
		w.strings.ends = append(w.strings.ends, uint32(len(w.strings.text)))
	}
}

// decodeNext decodes the next element of a name, or returns io.EOF.
func decodeNext(d *xml.Decoder, name string, into any) error {
	for {
		token, err := d.Token()
		if err == io.EOF {
			return err
		}
		start, isStart := token.(xml.StartElement)
		found := isStart && start.Name.Local == name
		if found {
			err = d.DecodeElement(into, &start)
		}
		if err != nil {
			return fmt.Errorf("the workbook is damaged: %w", err)
		}
		if found {
			return nil
		}
	}
}
