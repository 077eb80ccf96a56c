package datafile

import (
	"math"
	"slices"
	"strings"
)

// respellNumbers rewrites the columns read as stored that hold nothing but
// numbers, so that they show how they would be read. It leaves all as they are
// if a decimal mark is in doubt.
func (b *builder) respellNumbers() {
	trial := newBuilder(b.file, b.settings, 0)
	trial.usual, trial.commaGroups = b.usual, b.commaGroups
	var numeric []*sink
	for _, s := range b.sinks {
		if s.kind != AsStored || !slices.ContainsFunc(s.Levels, func(level string) bool { return strings.ContainsAny(level, "0123456789") }) {
			continue
		}
		trial.addColumn(0, field{}, Number)
		last := trial.sinks[len(numeric)]
		if slices.ContainsFunc(s.Levels, func(level string) bool { return last.text([]byte(level)) != nil }) {
			trial.sinks = trial.sinks[:len(numeric)]
		} else {
			numeric = append(numeric, s)
		}
	}
	if trial.settleDecimalMarks() != nil {
		return
	}
	for i, s := range numeric {
		values := trial.sinks[i].Numbers
		for level, text := range s.Levels {
			// An id keeps its leading zeros and all its digits.
			switch s.Levels[level] = strings.TrimSpace(text); {
			case strings.Contains(text, "%"):
				s.Levels[level] = spellPercent(values[level])
			case !allDigits(s.Levels[level]):
				s.Levels[level] = FormatNumber(values[level])
			}
		}
		for row, code := range s.Codes {
			if code >= 0 && (math.IsNaN(values[code]) || slices.Contains(b.settings.Missing, values[code])) {
				s.Codes[row] = -1
			}
		}
	}
}
