package datafile

import (
	"regexp"
	"strings"
)

// A storage says how a workbook holds a cell.
type storage uint8

const (
	asText storage = iota
	asNumber
	asShare   // 0.14, displayed as 14%
	asPercent // 14, displayed as 14% by a format with a quoted sign
)

// formatLiteral matches what a number format displays as it stands, or uses for padding.
var formatLiteral = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)

func storageOf(format string) storage {
	switch {
	case strings.Contains(formatLiteral.ReplaceAllString(format, ""), "%"):
		return asShare
	case strings.Contains(strings.ReplaceAll(format, "_%", ""), "%"):
		return asPercent
	}
	return asNumber
}

// readStyles finds how a number is held under each cell style.
func (w *workbook) readStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	if err := w.decode(part, &styles); err != nil {
		return err
	}
	percents := map[int]storage{9: asShare, 10: asShare} // the built-in 0% and 0.00%
	for _, f := range styles.Formats {
		percents[f.ID] = storageOf(f.Code)
	}
	w.styles = make([]storage, len(styles.Cells))
	for i, cell := range styles.Cells {
		w.styles[i] = max(asNumber, percents[cell.ID])
	}
	return nil
}
