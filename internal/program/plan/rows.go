package plan

import (
	"cmp"
	"slices"

	"tenure/internal/config"
	"tenure/internal/param"
	"tenure/internal/program"
	"tenure/internal/study"
)

// rowEntry is a table in `program.rows`.
type rowEntry struct {
	Name string `toml:"name" optional:"true"`
	// Key is the word for Name in the files that Tenure writes.
	Key     string        `toml:"key" optional:"true"`
	Label   string        `toml:"label" optional:"true"`
	Unit    param.Unit    `toml:"unit" optional:"true"`
	Digits  int           `toml:"digits" range:"[0,12]" optional:"true"`
	Concept study.Concept `toml:"concept" choices:"price,rent,ownership,welfare,revenue" optional:"true"`
}

// rows declares the results to show. A study that lists none is shown its prices.
func (t programTable) rows(s *study.Study, p program.Parameters) (rows []study.Row, err error) {
	for _, at := range t.Rows {
		var entry rowEntry
		if at.IsTable() {
			err = config.Decode(at, &entry)
		} else {
			err = config.Decode(at, &entry.Name)
		}
		key := cmp.Or(entry.Name, entry.Key)
		switch {
		case err != nil:
			return nil, err
		case key == "":
			return nil, at.Errorf(`the key "name" is missing`)
		case slices.ContainsFunc(rows, func(row study.Row) bool { return row.Key == key }):
			return nil, at.Errorf("%s is listed twice", key)
		case slices.Contains(program.ReservedNames, key):
			return nil, at.Errorf("Tenure adds the row %s itself, where it applies", key)
		}
		if err := study.CheckName(key, at); err != nil {
			return nil, err
		}
		rows = append(rows, entry.row(key, p))
	}
	for _, m := range p.Spec.Markets {
		if t.Rows == nil {
			rows = append(rows, rowEntry{}.row(m.Price, p))
		}
	}
	if rows == nil {
		return nil, s.Errorf("program.rows", `list the levels to show, such as rows = ["output"]`)
	}
	if slices.Contains(t.Answers, program.AnswersGains) {
		rows = append(rows, study.Row{
			Key: program.GainName, Label: "Welfare gain of today's households", Concept: study.Welfare, Unit: param.Percent, Digits: 3,
			Effect: true, Headline: true, Living: true,
		}, study.Row{
			Key: program.NewbornGainName, Label: "Newborns' welfare gain", Unit: param.Percent, Digits: 3,
			Effect: true, Headline: true, Optional: true,
		})
	}
	return rows, nil
}

// row gives a lever the words of its declaration, unless the entry has its own.
func (e rowEntry) row(key string, p program.Parameters) study.Row {
	for _, v := range param.Values(&p) {
		if v.Name == key {
			e.Label, e.Unit = cmp.Or(e.Label, v.Meaning), cmp.Or(e.Unit, v.Unit)
		}
	}
	return study.Row{Key: key, Label: e.Label, Unit: e.Unit, Concept: e.Concept, Digits: e.Digits, Headline: true}
}
