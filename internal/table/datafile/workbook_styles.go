package datafile

import (
	"regexp"
	"strconv"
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

// A numberFormat has a section for each range of numbers. The first that applies is used.
type numberFormat []formatSection

type formatSection struct {
	relation string // to the limit, such as "<="; empty for any number
	limit    float64
	stored   storage
}

var (
	// sectionText runs to the first semicolon that is not a literal.
	sectionText      = regexp.MustCompile(`(?s)^(?:"[^"]*"|[\\_*].|\[[^\]]*\]|[^;])*`)
	sectionCondition = regexp.MustCompile(`\[(<=|>=|<>|<|>|=)\s*([-+.\deE]+)\]`)
)

// parseFormat follows ECMA-376, 18.8.31: without conditions, the sections are for positive numbers, negative ones and zero.
func parseFormat(code string) (format numberFormat) {
	const numberSections = 3 // a fourth is for text
	for more := true; more && len(format) < numberSections; {
		text := sectionText.FindString(code)
		code, more = strings.CutPrefix(code[len(text):], ";")
		section := formatSection{stored: storageOf(text)}
		last := !more || strings.HasSuffix(code, "@") && !strings.Contains(code, ";")
		switch condition := sectionCondition.FindStringSubmatch(text); {
		case condition != nil:
			section.relation = condition[1]
			section.limit, _ = strconv.ParseFloat(condition[2], 64)
		case last:
		case len(format) == 0 && strings.Contains(code, ";"):
			section.relation = ">"
		case len(format) == 0:
			section.relation = ">="
		case len(format) == 1:
			section.relation = "<"
		}
		format = append(format, section)
	}
	return format
}

func (f numberFormat) storageOf(cell []byte) storage {
	for _, section := range f {
		if section.appliesTo(cell) {
			return section.stored
		}
	}
	return asNumber
}

func (s formatSection) appliesTo(cell []byte) bool {
	if s.relation == "" {
		return true
	}
	v, _ := plainNumber(cell, true)
	has := func(sign string) bool { return strings.Contains(s.relation, sign) }
	return v < s.limit && has("<") || v == s.limit && has("=") || v > s.limit && has(">")
}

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
	formats := map[int]numberFormat{9: parseFormat("0%"), 10: parseFormat("0.00%")} // built in
	for _, f := range styles.Formats {
		formats[f.ID] = parseFormat(f.Code)
	}
	w.styles = make([]numberFormat, len(styles.Cells))
	for i, cell := range styles.Cells {
		w.styles[i] = formats[cell.ID]
	}
	return nil
}
