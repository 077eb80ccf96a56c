package panelfile

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"tenure/internal/table/datafile"
)

// spelledNumber matches 7.0, 7,50 and R's 1e+05, but not a code such as 12E4 or thousands such as 7,000.
var spelledNumber = regexp.MustCompile(`^-?\d+(\.\d+|,\d\d?|(\.\d+)?[eE]\+\d+)$`)

// canonical gives one spelling to an id or a category that is a number, since
// programs add decimals to such codes and drop their leading zeros.
func canonical(code string) string {
	if !strings.ContainsFunc(code, func(r rune) bool { return r < '0' || r > '9' }) {
		return cmp.Or(strings.TrimLeft(code, "0"), "0")
	}
	if number, ok := strings.CutSuffix(code, "%"); ok {
		if share, err := strconv.ParseFloat(strings.TrimSpace(number)+"e-2", 64); err == nil {
			return datafile.FormatNumber(share)
		}
	}
	if !spelledNumber.MatchString(code) {
		return norm.NFC.String(code)
	}
	if whole, fraction, _ := strings.Cut(code, "."); fraction != "" && strings.Trim(fraction, "0") == "" {
		return canonical(whole) // keeps every digit of a long id
	}
	v, _ := strconv.ParseFloat(strings.Replace(code, ",", ".", 1), 64)
	return datafile.FormatNumber(v)
}

// doubtSpelling warns of the first text that a wrong encoding may have changed.
// Such an id can split a person across files, or join two people.
func doubtSpelling(frame *datafile.Frame) string {
	for _, c := range frame.Columns {
		for code, level := range c.Levels {
			var cause string
			switch {
			case strings.ContainsRune(level, unicode.ReplacementChar):
				cause = "has lost a character, so it may stand for several values; check the setting encoding, or export the file again as UTF-8"
			case frame.GuessedEncoding && strings.ContainsFunc(level, func(r rune) bool { return r > unicode.MaxASCII }):
				cause = "was read as Windows-1252; if that misspells it, it will not match other files or keep, and the setting encoding decides"
			default:
				continue
			}
			return frame.Place(slices.Index(c.Codes, int32(code))).Errorf(c.Name, "%q %s", level, cause).Error()
		}
	}
	return ""
}

// A codebook numbers the ids, or the levels of a category, across files.
type codebook struct {
	codes  []string
	number map[string]int32
}

// translate returns the number of each of a column's levels.
func (b *codebook) translate(c *datafile.Column) []int32 {
	if b.number == nil {
		b.number = make(map[string]int32, len(c.Levels))
	}
	numbers := make([]int32, len(c.Levels))
	for i, level := range c.Levels {
		code := canonical(level)
		n, known := b.number[code]
		if !known {
			n = int32(len(b.codes))
			b.number[code], b.codes = n, append(b.codes, code)
		}
		numbers[i] = n
	}
	return numbers
}

// sorted lists the numbers in order of their codes, with 9 before 10.
func (b *codebook) sorted() []int32 { return b.sortedUnless(context.Background()) }

// sortedUnless is sorted, but gives up on the order once ctx is done.
func (b *codebook) sortedUnless(ctx context.Context) []int32 {
	order := make([]int32, len(b.codes))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(i, j int32) int {
		if ctx.Err() != nil {
			return 0
		}
		return cmp.Or(cmp.Compare(len(b.codes[i]), len(b.codes[j])), strings.Compare(b.codes[i], b.codes[j]))
	})
	return order
}

// compact renumbers values in place by the order of their codes, and returns the codes in use.
func (b *codebook) compact(values []float64) []string {
	renumbered, used := make([]float64, len(b.codes)), make([]bool, len(b.codes))
	for _, v := range values {
		used[int(v)] = true
	}
	levels := []string{}
	for _, n := range b.sorted() {
		if used[n] {
			renumbered[n], levels = float64(len(levels)), append(levels, b.codes[n])
		}
	}
	for i, v := range values {
		values[i] = renumbered[int(v)]
	}
	return levels
}
