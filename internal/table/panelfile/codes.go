package panelfile

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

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

// combineIDs makes one column of the parts of an id. It is missing where any part is.
func combineIDs(frame *datafile.Frame, parts []int) *datafile.Column {
	if len(parts) == 1 {
		return frame.Columns[parts[0]]
	}
	first, last := combineIDs(frame, parts[:len(parts)-1]), frame.Columns[parts[len(parts)-1]]
	combined := &datafile.Column{IsText: true, Codes: slices.Repeat([]int32{-1}, frame.Rows)}
	known := map[[2]int32]int32{}
	for row := range frame.Rows {
		pair := [2]int32{first.Codes[row], last.Codes[row]}
		if pair[0] < 0 || pair[1] < 0 {
			continue
		}
		code, seen := known[pair]
		if !seen {
			code = int32(len(combined.Levels))
			known[pair] = code
			// The escape keeps a/b and c apart from a and b/c.
			combined.Levels = append(combined.Levels, canonical(first.Text(row))+"/"+url.PathEscape(canonical(last.Text(row))))
		}
		combined.Codes[row] = code
	}
	return combined
}

// A codebook numbers the ids, or the levels of a category, across files.
type codebook struct {
	codes  []string
	number map[string]int32
	// isLoose makes one code of "NSW", "nsw" and "NSW.". respelled then names such a pair.
	isLoose   bool
	respelled string
}

// translate returns the number of each of a column's levels.
func (b *codebook) translate(c *datafile.Column) []int32 {
	if b.number == nil {
		b.number = make(map[string]int32, len(c.Levels))
	}
	numbers := make([]int32, len(c.Levels))
	for i, level := range c.Levels {
		code := canonical(level)
		key := code
		if b.isLoose {
			key = strings.TrimSuffix(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(code))), " "), ".")
		}
		n, known := b.number[key]
		if !known {
			n = int32(len(b.codes))
			b.number[key], b.codes = n, append(b.codes, code)
		}
		if other := b.codes[n]; other != code {
			b.respelled = fmt.Sprintf("%q and %q", other, code)
			b.codes[n] = min(other, code) // whichever came first
		}
		numbers[i] = n
	}
	return numbers
}

// caseTwins returns two codes that differ only in case, if there are any.
func (b *codebook) caseTwins() (string, string) {
	for _, code := range b.codes {
		for _, twin := range [...]string{strings.ToLower(code), strings.ToUpper(code)} {
			if twin == code {
				continue
			}
			if _, known := b.number[twin]; known {
				return code, twin
			}
		}
	}
	return "", ""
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
