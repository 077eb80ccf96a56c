// Package custom makes the exhibits that an author declares in pipeline.toml: a part of another
// exhibit or of a data file, relabelled or drawn, or a picture that a script drew.
package custom

import (
	"cmp"
	"errors"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// Study names the stages exhibits/NAME, and their folders of outputs.
const Study = "exhibits"

// table is an [exhibits.NAME] table, but for the keys of [figures].
type table struct {
	From       string            `toml:"from"`
	Read       datafile.Settings `toml:"read" optional:"true"`
	Rows       []*config.Value   `toml:"rows" optional:"true"`
	Columns    []*config.Value   `toml:"columns" optional:"true"`
	Title      string            `toml:"title" optional:"true"`
	Notes      *[]string         `toml:"notes"`
	Digits     *int              `toml:"digits" range:"[-12,12]"`
	Chart      string            `toml:"chart" choices:"bars,lines" optional:"true"`
	RowHeading *string           `toml:"row_heading"`
	YLabel     string            `toml:"y_label" optional:"true"`
}

// A line is a chosen row or column. What it leaves nil stays as in the source.
type line struct {
	Name    string  `toml:"name"`
	Label   *string `toml:"label"`
	Group   *string `toml:"group"`
	Digits  *int    `toml:"digits" range:"[-12,12]"`
	Percent bool    `toml:"percent" optional:"true"`
}

// design is what an exhibit's stage makes of its source.
type design struct {
	Name, From    string
	Read          datafile.Settings
	Rows, Columns []line
	Title         string
	Notes         *[]string
	Digits        *int
	Chart         string
	RowHeading    *string
	YLabel        string
	// Places are where the keys are written, for errors that only the source's content can show.
	Places map[string]string `key:"-"`
}

func (d design) fault(key string, err error) error {
	return &pipeline.InputError{Err: &config.Error{Place: d.Places[key], Key: Study + "." + d.Name + "." + key, Err: err}}
}

// reshapes tells a design that works on the source's numbers from one that only renames its figure.
func (d design) reshapes() bool {
	return len(d.Rows)+len(d.Columns) > 0 || d.Chart != ""
}

const sourceInput = "from"

type planner struct {
	own     *study.Study
	tables  *config.Value
	known   map[string]study.Exhibit // by stage
	images  map[string]bool
	started map[string]bool
}

// Plan adds the [exhibits] tables to own, a study named Study. They may draw on the exhibits of the others.
func Plan(own *study.Study, tables *config.Value, others []*study.Study) error {
	p := &planner{own, tables, map[string]study.Exhibit{}, map[string]bool{}, map[string]bool{}}
	for _, s := range others {
		if s.Name == Study {
			return tables.Errorf("a study is named %q too; rename it", Study)
		}
		for _, e := range s.Exhibits {
			p.known[s.Stage(e.ID)] = e
		}
	}
	for _, name := range tables.Keys() {
		if err := p.plan(name); err != nil {
			return err
		}
	}
	return nil
}

func (p *planner) plan(name string) error {
	value := p.tables.Get(name)
	if _, planned := p.known[p.own.Stage(name)]; planned {
		return nil
	}
	if p.started[name] {
		return value.Get("from").Errorf("%s is made from itself", p.own.Stage(name))
	}
	p.started[name] = true
	if name == "workbook" || name == Study {
		return value.Errorf("%s is the stage that collects your exhibits; choose another name", p.own.Stage(name))
	}
	d, err := readDesign(name, value)
	if err = cmp.Or(study.CheckName(name, value), err); err != nil {
		return err
	}
	if other, isOwn := strings.CutPrefix(d.From, Study+"/"); isOwn && p.tables.Get(other) != nil {
		if err := p.plan(other); err != nil {
			return err
		}
	}
	shared := p.own.Figures
	defer func() { p.own.Figures = shared }()
	if p.own.Figures, err = exhibit.ReadFigures(value, shared, value.Keys()...); err != nil {
		return err
	}
	if err := p.add(d, value); err != nil {
		return err
	}
	p.known[p.own.Stage(name)] = p.own.Exhibits[len(p.own.Exhibits)-1]
	return nil
}

func (p *planner) add(d design, value *config.Value) error {
	if source, isExhibit := p.known[d.From]; isExhibit {
		if p.images[d.From] {
			return value.Get("from").Errorf("%s is a picture, which has no rows or columns; name its file instead", d.From)
		}
		if value.Get("read") != nil {
			return value.Get("read").Errorf("it is for a data file, and %s is an exhibit", d.From)
		}
		if !source.Table && !d.reshapes() && (d.Digits != nil || d.RowHeading != nil) {
			return value.Errorf("%s is a figure, which has no digits or row_heading; choose rows or columns to make a table of it", d.From)
		}
		kind := fromExhibit.With(source.Table || d.reshapes(), d.Chart != "" || source.Figure && !d.reshapes())
		kind.Add(p.own, d.Name, d, pipeline.Inputs{sourceInput: exhibit.Layouts(d.From, source.Table, source.Figure)})
		return nil
	}
	file := p.own.File(d.From)
	if path.Ext(file.Path) == "" && !p.exists(file.Path) {
		known := slices.Sorted(maps.Keys(p.known))
		for _, name := range p.tables.Keys() {
			known = append(known, p.own.Stage(name))
		}
		return value.Get("from").Errorf("no exhibit or file %q%s", d.From, param.Hint(d.From, known))
	}
	d.From = file.Path
	if mediaTypes[strings.ToLower(path.Ext(file.Path))] == "" {
		fromFile.With(true, d.Chart != "").Add(p.own, d.Name, d, pipeline.Inputs{sourceInput: file})
		return nil
	}
	for _, key := range value.Keys() {
		if !slices.Contains([]string{"from", "title", "notes"}, key) {
			return value.Get(key).Errorf("%s is a picture, so it takes only a title and notes", d.From)
		}
	}
	p.images[p.own.Stage(d.Name)] = true
	addImage(p.own, d, file)
	return nil
}

func (p *planner) exists(file string) bool {
	if !filepath.IsAbs(file) {
		if p.own.Data.Promised(file) {
			return true
		}
		file = filepath.Join(p.own.Data.Dir, file)
	}
	_, err := os.Stat(file)
	return err == nil
}

func readDesign(name string, value *config.Value) (d design, err error) {
	var t table
	if err := config.Decode(value, &t, exhibit.FigureKeys...); err != nil {
		return d, err
	}
	d = design{
		Name: name, From: t.From, Read: t.Read, Title: t.Title, Notes: t.Notes, Digits: t.Digits,
		Chart: t.Chart, RowHeading: t.RowHeading, YLabel: t.YLabel, Places: map[string]string{},
	}
	for _, key := range []string{"from", "rows", "columns", "chart"} {
		if fault := (*config.Error)(nil); errors.As(value.Get(key).Errorf(""), &fault) {
			d.Places[key] = fault.Place
		}
	}
	if t.YLabel != "" && t.Chart == "" {
		return d, value.Get("y_label").Errorf(`it labels a chart: add chart = "bars" or "lines"`)
	}
	if d.Rows, err = readLines(t.Rows); err != nil {
		return d, err
	}
	d.Columns, err = readLines(t.Columns)
	return d, err
}

func readLines(values []*config.Value) (lines []line, err error) {
	for _, value := range values {
		var l line
		var year int // a row such as 2005 needs no quotes
		switch {
		case value.IsTable():
			err = config.Decode(value, &l)
		case config.Decode(value, &year) == nil:
			l.Name = datafile.FormatNumber(float64(year))
		default:
			err = config.Decode(value, &l.Name)
		}
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(lines, func(earlier line) bool { return earlier.Name == l.Name }) {
			return nil, value.Errorf("%q is listed twice", l.Name)
		}
		lines = append(lines, l)
	}
	return lines, nil
}
