package panelfile

import "tenure/internal/econ/income"

// A Step is one line of a sample table.
type Step struct {
	Rule          string `col:"rule" doc:"Why rows were dropped" json:"rule"`
	RowsDropped   int    `col:"rows_dropped" json:"rows_dropped"`
	PeopleDropped int    `col:"people_dropped" doc:"People whose last rows this rule dropped" json:"people_dropped"`
	Rows          int    `col:"rows" doc:"Rows left" json:"rows"`
	People        int    `col:"people" doc:"People left" json:"people"`
}

// A Sample is a sample table. Its first step counts what was read.
type Sample []Step

// After adds the step by which a rule left the given panel.
func (s Sample) After(rule string, left income.Panel) Sample {
	last := s[len(s)-1]
	return s.dropping(rule, last.Rows-left.Len(), last.People-left.People())
}

func (s Sample) dropping(rule string, rows, people int) Sample {
	last := s[len(s)-1]
	return append(s[:len(s):len(s)], Step{rule, rows, people, last.Rows - rows, last.People - people})
}

// A census counts rows by the first rule that they break, and people by the furthest that any of their rows got.
type census struct {
	rules    []string
	rows     []int
	furthest []uint8 // by person
}

func (c *census) rule(name string) uint8 {
	c.rules, c.rows = append(c.rules, name), append(c.rows, 0)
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
	s := Sample{{Rule: "read", Rows: total, People: len(c.furthest)}}
	for i, name := range c.rules[:len(c.rules)-1] {
		s = s.dropping(name, c.rows[i], people[i])
	}
	return s
}
