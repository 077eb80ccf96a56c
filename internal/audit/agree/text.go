package agree

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	number = regexp.MustCompile(`[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)
	clock  = regexp.MustCompile(`\b\d\d?:\d\d(:\d\d)?`)
	// comment matches the lines in which programs sign their work. A time in any other line may be a result.
	comment = regexp.MustCompile(`^\s*(%|#|\*|//|<!--|<dc:date>)`)
)

// texts compares line by line, whatever the line ends and the spaces that align columns.
func (c *comparison) texts(part, was, is string, isLog bool) error {
	before, after := strings.Split(was, "\n"), strings.Split(is, "\n")
	if len(before) != len(after) {
		return fmt.Errorf("%sit has %d lines where it had %d", part, len(after)-1, len(before)-1)
	}
	isStamp := func(line string) bool { return (isLog || comment.MatchString(line)) && clock.MatchString(line) }
	words := func(line string) []string { return strings.Fields(number.ReplaceAllString(line, "0")) }
	for i, line := range after {
		if line == before[i] || isStamp(line) && isStamp(before[i]) {
			continue
		}
		place := func() string { return fmt.Sprintf("%sline %d", part, i+1) }
		old, fresh := number.FindAllString(before[i], -1), number.FindAllString(line, -1)
		if !slices.Equal(words(before[i]), words(line)) || len(old) != len(fresh) {
			return fmt.Errorf("%s has other text", place())
		}
		for k := range fresh {
			a, _ := strconv.ParseFloat(old[k], 64)
			b, _ := strconv.ParseFloat(fresh[k], 64)
			if isLong := !strings.ContainsAny(old[k]+fresh[k], ".eE") && len(old[k]) > 15; isLong && old[k] != fresh[k] {
				return fmt.Errorf("%s has %s where it had %s", place(), fresh[k], old[k])
			}
			if err := c.numbers(a, b, place); err != nil {
				return err
			}
		}
	}
	return nil
}
