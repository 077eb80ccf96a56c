package panelfile

import "fmt"

// A Step is one line of a sample table.
type Step struct {
	Key           string `col:"key"`
	Rule          string `col:"rule" doc:"Why rows were dropped"`
	RowsDropped   int    `col:"rows_dropped"`
	PeopleDropped int    `col:"people_dropped" doc:"People whose last rows this rule dropped"`
	Rows          int    `col:"rows" doc:"Rows left"`
	People        int    `col:"people" doc:"People left"`
}

// A Sample is a sample table. Its first step counts what was read.
type Sample []Step

// WithRun adds the step by which a demand for consecutive years left so many rows and people.
func (s Sample) WithRun(years, rows, people int) Sample {
	return s.leaving("consecutive", fmt.Sprintf("fewer than %d consecutive years", years), rows, people)
}

func (s Sample) leaving(key, rule string, rows, people int) Sample {
	last := s[len(s)-1]
	return append(s[:len(s):len(s)], Step{key, rule, last.Rows - rows, last.People - people, rows, people})
}

// A census counts rows by the first rule that they break, and people by the furthest that any of their rows got.
type census struct {
	keys, rules []string
	rows        []int
	furthest    []uint8 // by person
}

func (c *census) rule(key, words string) uint8 {
	c.keys, c.rules, c.rows = append(c.keys, key), append(c.rules, words), append(c.rows, 0)
	return uint8(len(c.rules) - 1)
}

// count takes -1 for a row of no person.
func (c *census) count(person int32, rule uint8) {
	if c.rows[rule]++; person >= 0 {
		c.furthest[person] = max(c.furthest[person], rule)
	}
}

// sample leaves out the last rule, which stands for breaking none.
func (c *census) sample() Sample {
	people, total := make([]int, len(c.rules)), 0
	for _, rule := range c.furthest {
		people[rule]++
	}
	for _, rows := range c.rows {
		total += rows
	}
	s := Sample{{Key: "read", Rule: "read", Rows: total, People: len(c.furthest)}}
	for i, words := range c.rules[:len(c.rules)-1] {
		s = s.leaving(c.keys[i], words, s[i].Rows-c.rows[i], s[i].People-people[i])
	}
	return s
}
