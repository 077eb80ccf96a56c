package datafile

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
)

// parseCodebook reads the positions in a DDI 2.5 codebook, such as comes with an IPUMS extract.
func parseCodebook(text []byte) ([]position, error) {
	if _, err := readOutline(bytes.NewReader(text)); err != nil {
		return nil, err
	}
	var book struct {
		Structure struct {
			Type string `xml:"type,attr"`
		} `xml:"fileDscr>fileTxt>fileStrc"`
		Variables []struct {
			Name     string `xml:"name,attr"`
			ID       string `xml:"ID,attr"`
			Decimals int    `xml:"dcml,attr"`
			Location struct {
				Start int `xml:"StartPos,attr"`
				End   int `xml:"EndPos,attr"`
				Width int `xml:"width,attr"`
			} `xml:"location"`
			Format struct {
				Type string `xml:"type,attr"`
			} `xml:"varFormat"`
		} `xml:"dataDscr>var"`
	}
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	switch err := decoder.Decode(&book); {
	case err != nil:
		return nil, fmt.Errorf("the DDI codebook is damaged: %w", err)
	case book.Structure.Type == "hierarchical":
		return nil, errors.New("the codebook describes several kinds of record in one file; make a rectangular extract")
	case len(book.Variables) > MaxColumns:
		return nil, errTooManyColumns
	case len(book.Variables) == 0 || book.Variables[0].Location.Start == 0: // it describes delimited text
		return nil, errNoPositions
	}
	var positions []position
	for _, v := range book.Variables {
		from := v.Location.Start - 1
		p := position{cmp.Or(v.Name, v.ID), from, cmp.Or(v.Location.End, from+v.Location.Width), v.Decimals, v.Format.Type == "character"}
		if !p.isPossible() {
			return nil, fmt.Errorf("the positions of %s are absent or not possible", quote(p.name))
		}
		positions = append(positions, p)
	}
	return positions, nil
}
