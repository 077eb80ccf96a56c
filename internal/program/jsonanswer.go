package program

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"

	"tenure/internal/economy"
	"tenure/internal/param"
)

// bareWords finds NaN and the infinities, which Python writes although JSON has none, and passes over strings.
var bareWords = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Inf(?:inity)?`)

var answerKeys = []string{"excess", "accounts", "levels", "flows", "value", "dates", "cells", "newborns", "tables", "slopes", "caveats", "error"}

// parseJSON reads an answer as the JSON libraries of Python, R, Julia and Matlab write it. A list of one
// stands for its item, a single item for a list of it, and null or an empty list for what is absent.
func parseJSON(text []byte) (Answer, error) {
	var tree any
	if json.Unmarshal(text, &tree) != nil {
		text = bareWords.ReplaceAllFunc(text, func(word []byte) []byte {
			if word[0] == '"' {
				return word
			}
			return strconv.AppendQuote(nil, string(word))
		})
		if err := json.Unmarshal(text, &tree); err != nil {
			return Answer{}, fmt.Errorf("it is not JSON on one line (%w): %.200s", err, text)
		}
	}
	r := jsonReader{Answer: newAnswer()}
	top := r.object("the answer", tree)
	if refusal := single(top["error"]); refusal != nil && refusal != "" && refusal != false {
		return declined(fmt.Sprint(refusal)), nil
	}
	r.Date = r.date("", top)
	if single(top["value"]) != nil {
		r.Value = r.number("value", top["value"])
	}
	for t, date := range items(top["dates"]) {
		place := fmt.Sprintf("dates[%d]", t)
		r.Dates = append(r.Dates, r.date(place+".", r.object(place, date)))
	}
	r.Cells, r.Newborns = r.table("cells", top["cells"]), r.table("newborns", top["newborns"])
	for name, table := range r.object("tables", top["tables"]) {
		r.Tables[name] = r.table("tables."+name, table)
	}
	for condition, unknowns := range r.object("slopes", top["slopes"]) {
		for unknown, matrix := range r.object("slopes."+condition, unknowns) {
			r.Slopes[[2]string{condition, unknown}] = r.column("slopes."+condition+"."+unknown, matrix).Numbers
		}
	}
	for _, caveat := range items(top["caveats"]) {
		r.Caveats = append(r.Caveats, fmt.Sprint(caveat))
	}
	return r.Answer, cmp.Or(r.err, misspeltKey(top))
}

// misspeltKey lets a key of the program's own pass, unless it looks like one that the answer lacks.
func misspeltKey(top map[string]any) error {
	for _, key := range slices.Sorted(maps.Keys(top)) {
		for _, known := range answerKeys {
			if _, given := top[known]; !given && (key+"s" == known || key == known+"s") {
				return fmt.Errorf("it has the key %q%s", key, param.Hint(key, []string{known}))
			}
		}
	}
	return nil
}

// A jsonReader keeps its first error.
type jsonReader struct {
	Answer
	err error
}

func (r *jsonReader) mismatch(place, want string, found any) {
	text, _ := json.Marshal(found)
	r.err = cmp.Or(r.err, fmt.Errorf("%s should be %s, not %.80s", place, want, text))
}

func single(value any) any {
	switch list, isList := value.([]any); {
	case isList && len(list) == 0:
		return nil
	case isList && len(list) == 1:
		return single(list[0])
	}
	return value
}

func items(value any) []any {
	if list, ok := value.([]any); ok || value == nil {
		return list
	}
	return []any{value}
}

func (r *jsonReader) object(place string, value any) map[string]any {
	object, ok := single(value).(map[string]any)
	if !ok && single(value) != nil {
		r.mismatch(place, "an object of names and values", value)
	}
	return object
}

// asNumber reads a JSON scalar. Julia and Matlab write NaN as null, and R as text.
func asNumber(value any) (float64, bool) {
	switch value := value.(type) {
	case float64:
		return value, true
	case nil:
		return math.NaN(), true
	case string:
		x, err := strconv.ParseFloat(value, 64)
		if value == "NA" {
			x, err = math.NaN(), nil
		}
		return x, err == nil && (math.IsNaN(x) || math.IsInf(x, 0))
	}
	return 0, false
}

func (r *jsonReader) number(place string, value any) float64 {
	x, ok := asNumber(single(value))
	if !ok {
		r.mismatch(place, "one number", value)
	} else {
		r.refuseUnlessFinite(place, x)
	}
	return x
}

func (r *jsonReader) date(prefix string, object map[string]any) Date {
	named := func(key string, nullable bool) (numbers economy.Summary) {
		values := r.object(prefix+key, object[key])
		for _, name := range slices.Sorted(maps.Keys(values)) {
			if nullable && single(values[name]) == nil {
				numbers.Add(name, math.NaN())
			} else {
				numbers.Add(name, r.number(prefix+key+"."+name, values[name]))
			}
		}
		return numbers
	}
	return Date{Excess: named("excess", false), Accounts: named("accounts", false), Levels: named("levels", true), Flows: named("flows", false)}
}

func (r *jsonReader) table(place string, value any) (table Table) {
	if list, isList := value.([]any); isList && len(list) > 1 {
		r.err = cmp.Or(r.err, errors.New(place+" should be an object with a list for each column, not a list of rows"))
		return nil
	}
	columns := r.object(place, value)
	for _, name := range slices.Sorted(maps.Keys(columns)) {
		c := r.column(place+"."+name, columns[name])
		c.Name = name
		table = append(table, c)
	}
	return table
}

// column flattens nested lists, so that an array of any shape serves.
func (r *jsonReader) column(place string, value any) (c Column) {
	var add func(value any)
	add = func(value any) {
		x, isNumber := asNumber(value)
		switch value := value.(type) {
		case []any:
			for _, item := range value {
				add(item)
			}
		case map[string]any:
			r.mismatch(place, "a list", value)
		default:
			if isNumber {
				c.Numbers = append(c.Numbers, x)
			} else {
				c.Texts = append(c.Texts, fmt.Sprint(value))
			}
		}
	}
	add(value)
	if c.Numbers != nil && c.Texts != nil {
		r.err = cmp.Or(r.err, fmt.Errorf("%s mixes numbers with text such as %q", place, c.Texts[0]))
	}
	return c
}
