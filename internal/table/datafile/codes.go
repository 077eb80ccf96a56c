package datafile

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
)

// noAnswer matches value labels that stand for a missing answer, in English, Dutch, German and French.
var noAnswer = regexp.MustCompile(`(?i)\b(do(es)?\s?n.?.?t know|dk|refus\w*|no (answer|response)|non.?respon\w*|missing|unknown|implausible|inap\w*|n/?a|niu|does not apply|` +
	`not (answered|asked|applicable|ascertained|available|stated|known|reported|in universe|able to be determined)|prefer not|` +
	`weet (het )?niet|geen antwoord|onbekend|wil (het )?niet zeggen|keine angabe|wei(ss|ß) nicht|trifft nicht zu|verweigert|ne sait pas|sans réponse)\b`)

// IsNoAnswer reports whether a value label says that the answer is missing, as "Don't know" does.
func IsNoAnswer(label string) bool { return noAnswer.MatchString(label) }

// IsNines reports a number such as 99, 997 or 9999998, which surveys use as codes.
func IsNines(v float64) bool {
	if !(v >= 90 && v < 1e15) {
		return false
	}
	whole := int64(v)
	if whole%10 < 5 {
		return false
	}
	for whole /= 10; whole%10 == 9; {
		whole /= 10
	}
	return whole == 0 && (v == math.Trunc(v) || v-math.Trunc(v) > 0.89)
}

func isNegativeCode(v float64) bool {
	return v < 0 && (v >= -10 && v == math.Trunc(v) || IsNines(-v) || v == -77 || v == -88)
}

// dropNoAnswers makes a code missing if both its label and its value say so, and warns if only its label does.
func (s *sink) dropNoAnswers() {
	codes := map[float64]string{}
	for text, label := range s.Labels {
		// Surveys label 0 "not applicable" where an amount is truly nil.
		if v, err := strconv.ParseFloat(text, 64); err == nil && v != 0 && IsNoAnswer(label) {
			codes[v] = label
		}
	}
	if len(codes) == 0 {
		return
	}
	warned := map[float64]bool{}
	for row, v := range s.Numbers {
		label, isCode := codes[v]
		if !isCode {
			continue
		}
		certain := v < 0 || v >= 1000 || IsNines(v) || 7 <= v && v <= 9
		if certain {
			s.Numbers[row] = math.NaN()
		}
		if warned[v] {
			continue
		}
		warned[v] = true
		outcome := "yet was read as a number; if it stands for a missing value, list it in the setting missing"
		if certain {
			outcome = "so it was read as missing; list it in the setting missing to confirm that"
		}
		s.builder.file.warn(s.builder.frame.Place(row), s.Name, "%s is labelled %s, %s", FormatNumber(v), quote(label), outcome)
	}
}

// WarnOfCodes warns of numbers in a column that look like a survey's codes for a
// missing answer: nines far above the other values, and, if negatives is set, -1 to -10 or -99 among amounts.
func (f *Frame) WarnOfCodes(c *Column, negatives bool) {
	counts := map[float64]int{}
	for _, v := range c.Numbers {
		if IsNines(v) || negatives && isNegativeCode(v) {
			counts[v]++
		}
	}
	if len(counts) == 0 {
		return
	}
	others := slices.DeleteFunc(SortedSample(c.Numbers), func(v float64) bool { return counts[v] > 0 })
	scale := float64(max(len(c.Numbers)/sampleSize, 1))
	between := func(low, high float64) float64 { return scale * float64(rank(others, high)-rank(others, low)) }
	median := 0.0
	if positive := others[rank(others, math.SmallestNonzeroFloat64):]; len(positive) > 0 {
		median = positive[len(positive)/2]
	}
	for _, v := range slices.Sorted(maps.Keys(counts)) {
		count, suspect := float64(counts[v]), false
		switch {
		case len(others) == 0:
		case v < 0:
			isAmount := median >= 100 || median == 0
			suspect = isAmount && (others[0] >= 0 || count >= 5 && count > between(10*v-100, 0))
		case v >= 99990:
			suspect = v > 10*median || count >= max(3, float64(len(c.Numbers))/2000)
		default:
			suspect = count > 10*between(v/3, math.Inf(1)) && (median > 0 || v > 9000)
		}
		if suspect {
			f.file.warn(f.Place(slices.Index(c.Numbers, v)), c.Name, "%s looks like a code, yet was read as a number; if it stands for a missing value, list it in the setting missing", FormatNumber(v))
		}
	}
}

const sampleSize = 50_000

// SortedSample sorts evenly spaced values that are not missing: all of them, in a column of ordinary length.
func SortedSample(values []float64) []float64 {
	var sample []float64
	for i := 0; i < len(values); i += max(len(values)/sampleSize, 1) {
		if !math.IsNaN(values[i]) {
			sample = append(sample, values[i])
		}
	}
	slices.Sort(sample)
	return sample
}

// rank counts the sorted values below v.
func rank(sorted []float64, v float64) int {
	n, _ := slices.BinarySearch(sorted, v)
	return n
}

// FarOutRepeats finds, among sorted amounts, those that are far above or below the median,
// and more frequent than all other amounts near or beyond them. Codes and caps look so, and true tails do not.
func FarOutRepeats(sorted []float64) (high, low []float64) {
	sorted = sorted[rank(sorted, math.SmallestNonzeroFloat64):]
	const fewestDistinct = 15
	if len(slices.Compact(slices.Clone(sorted))) < fewestDistinct {
		return nil, nil
	}
	median := sorted[len(sorted)/2]
	for from, to := 0, 0; from < len(sorted); from = to {
		v := sorted[from]
		for to < len(sorted) && sorted[to] == v {
			to++
		}
		// Neighbouring codes, such as 888887 and 888888, do not count against each other.
		siblings := rank(sorted, 1.001*v) - rank(sorted, 0.999*v)
		switch count := to - from; {
		case count < max(3, len(sorted)/500):
		case v > 5*median && count > len(sorted)-rank(sorted, v/2)-siblings:
			high = append(high, v)
		case v < median/50 && count > rank(sorted, 10*v)-siblings:
			low = append(low, v)
		}
	}
	return high, low
}
