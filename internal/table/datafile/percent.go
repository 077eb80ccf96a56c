package datafile

import (
	"math"
	"reflect"
	"strconv"
	"strings"
)

// shiftDecimal multiplies by a power of ten in decimal, so that 0.07 gives exactly 7.
func shiftDecimal(v float64, places int) float64 {
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', 14, 64), "e")
	power, err := strconv.Atoi(exponent)
	if err != nil {
		return v // not finite
	}
	shifted, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(power+places), 64)
	return shifted
}

// spellPercent spells 0.07 as 7%.
func spellPercent(share float64) string { return FormatNumber(shiftDecimal(share, 2)) + "%" }

// percentage takes a share that a workbook displays in percent.
func (s *sink) percentage(share float64) error {
	if s.IsText {
		s.level([]byte(spellPercent(share)))
		return nil
	}
	s.percentRows = append(s.percentRows, s.rows())
	return s.number(share)
}

// namesPercent reports whether a column or a moment is in percent by its name.
func namesPercent(name string) bool { return strings.HasSuffix(FoldName(name), "_pct") }

// restorePercents turns 14%, which was read as 0.14, into 14 wherever the unit is percent.
func restorePercents(frame *Frame, fields []reflect.StructField) error {
	var moments *Column
	for i, f := range fields {
		if f.Tag.Get("col") == "moment" {
			moments = frame.Columns[i]
		}
	}
	for i, f := range fields {
		column, name := frame.Columns[i], f.Tag.Get("col")
		if column == nil {
			continue
		}
		always := namesPercent(name) || strings.HasPrefix(f.Tag.Get("unit"), "%")
		for _, row := range column.percentRows {
			byMoment := moments != nil && namesPercent(moments.Label(row))
			switch v := column.Numbers[row]; {
			case math.IsInf(shiftDecimal(v, 2), 0):
				return frame.Place(row).Errorf(column.Name, "the percentage is too large")
			case always, byMoment && (name == "value" || name == "scale"):
				column.Numbers[row] = shiftDecimal(v, 2)
			case byMoment && name == "variance":
				return frame.Place(row).Errorf(column.Name, "%s is ambiguous: give the variance of %s in squared percentage points, without a percent sign", spellPercent(v), moments.Label(row))
			}
		}
	}
	return nil
}
