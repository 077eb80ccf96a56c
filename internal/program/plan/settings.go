package plan

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/param"
	"tenure/internal/program"
	"tenure/internal/steps/calibrate/setup"
	"tenure/internal/steps/income"
	"tenure/internal/study"
)

// settings are a study's keys.
type settings struct {
	Program    programTable   `toml:"program"`
	Parameters *config.Value  `toml:"parameters"`
	Calibrate  setup.Settings `toml:"calibrate" optional:"true"`
	Income     *income.Table  `toml:"income"`
}

// programTable is a study's `program` table.
type programTable struct {
	Command     []string          `toml:"command"`
	Files       []string          `toml:"files" optional:"true"`
	Environment map[string]string `toml:"environment"`
	// Version is a command that prints the interpreter's version, or the version itself.
	Version *config.Value `toml:"version"`
	Timeout float64       `toml:"timeout" range:"(0,1e9]" default:"3600"` // seconds
	Isolate bool          `toml:"isolate" default:"true"`

	Once      bool              `toml:"once" optional:"true"`
	Templates map[string]string `toml:"templates"`
	Read      *program.Report   `toml:"read"`

	Answers   []string        `toml:"answers" choices:"steady,path,gains,slopes" optional:"true"`
	Markets   []*config.Value `toml:"markets" optional:"true"`
	Levers    []*config.Value `toml:"levers" optional:"true"`
	Tolerance float64         `toml:"tolerance" range:"[1e-14,0.1]" optional:"true"`

	Declare map[string]*config.Value `toml:"declare"`
	Rows    []*config.Value          `toml:"rows" optional:"true"`
	Tables  []string                 `toml:"tables" optional:"true"`
	Units   unitsTable               `toml:"units" optional:"true"`
}

// The tolerances on excess demand, and on the deficit as a share of revenue.
const (
	smoothTolerance  = 1e-7
	jumpingTolerance = 1e-5
)

type unitsTable struct {
	Currency       string  `toml:"currency" optional:"true"`
	Symbol         string  `toml:"symbol" optional:"true"`
	PerUnit        float64 `toml:"per_unit" range:"(0,inf)" default:"1"`
	PriceYear      string  `toml:"price_year" optional:"true"`
	Households     float64 `toml:"households" range:"[1,inf)" optional:"true"`
	YearsPerPeriod float64 `toml:"years_per_period" range:"(0,1000]" default:"1"`
}

func (u unitsTable) Validate() error {
	switch {
	case u.Currency == "" && (u.Symbol != "" || u.PerUnit != 1 || u.PriceYear != "" || u.Households != 0):
		return errors.New(`give the currency too, such as currency = "USD"`)
	case u.Currency != "" && (u.PriceYear == "" || u.Households == 0):
		return errors.New(`amounts in a currency need price_year, such as "2024", and households, their number in the nation`)
	}
	return nil
}

func (u unitsTable) units() param.Units {
	if u.Symbol == "" && u.Currency != "" {
		u.Symbol = u.Currency + " "
	}
	return param.Units{
		Symbol: u.Symbol, Code: u.Currency, PerUnit: u.PerUnit,
		YearsPerPeriod: u.YearsPerPeriod, PriceYear: u.PriceYear, Households: u.Households,
	}
}

// launch checks how the program is to be started.
func (t programTable) launch(s *study.Study) (program.Launch, error) {
	l := program.Launch{Command: t.Command, Environment: t.Environment, Once: t.Once, Read: t.Read}
	at := s.Settings.Get("program")
	switch {
	case len(t.Command) == 0 || t.Command[0] == "":
		return l, at.Get("command").Errorf("the command is empty")
	case !at.Get("command").IsList() && strings.Contains(t.Command[0], " "):
		return l, at.Get("command").Errorf(`write the program and its arguments as a list, such as ["%s"]`, strings.Join(strings.Fields(t.Command[0]), `", "`))
	case !t.Once && t.Templates != nil:
		return l, at.Get("templates").Errorf("a template is filled before each process starts, so it needs once = true")
	case !t.Once && t.Read != nil:
		return l, at.Get("read").Errorf("a report is read after each process ends, so it needs once = true")
	case t.Read != nil && len(t.answers())+len(t.Tables) > 0:
		return l, at.Get("read").Errorf("a report gives only a steady state; for paths, gains, slopes or tables, have the program write results.txt")
	case t.Read != nil && t.Read.File != "" && !filepath.IsLocal(t.Read.File):
		return l, at.Get("read", "file").Errorf("%q is not a file in the folder in which the program runs", t.Read.File)
	case slices.Contains(t.Answers, program.AnswersSlopes) && !slices.Contains(t.Answers, program.AnswersPath):
		return l, at.Get("answers").Errorf(`slopes are those of a path, so add "path"`)
	}
	for _, target := range slices.Sorted(maps.Keys(t.Templates)) {
		source, filled := s.Data.Clean(t.Templates[target]), s.Data.Clean(target)
		if !filepath.IsLocal(filled) || !filepath.IsLocal(source) || filled == source {
			return l, at.Get("templates", target).Errorf(`write "FILE" = "TEMPLATE": the file that the program reads, and another of the project's from which to fill it`)
		}
		if l.Templates == nil {
			l.Templates = map[string]string{}
		}
		l.Templates[filled] = source
	}
	var err error
	l.Version, err = version(s, t)
	return l, err
}

// answers is sorted, so that their order is in no key.
func (t programTable) answers() []string {
	return slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(t.Answers))), func(a string) bool { return a == program.AskSteady })
}

// identifier is a name that every language can take for a variable.
var identifier = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

func checkIdentifier(name string, at *config.Value) error {
	if !identifier.MatchString(name) {
		return at.Errorf("the name %q may hold only ASCII letters, digits and _, and may not begin with a digit", name)
	}
	return nil
}

// unbounded stands for an end of a search that is left out. Infinity is not JSON.
const unbounded = 1e300

// A searched is the range and the stride of a price or a lever.
type searched struct {
	Step float64 `toml:"step" range:"(0,inf)" optional:"true"`
	Min  float64 `toml:"min" optional:"true"`
	Max  float64 `toml:"max" optional:"true"`
}

var anywhere = searched{Min: -unbounded, Max: unbounded}

// around checks the bounds, and makes a step that is left out 1% of the start.
func (s searched) around(start float64, at *config.Value) (searched, error) {
	s.Step = cmp.Or(s.Step, 0.01*math.Abs(start), 0.01)
	if !(s.Min < s.Max) {
		return s, at.Errorf("min, %g, must be below max, %g", s.Min, s.Max)
	}
	return s, nil
}

func (t programTable) markets(parameters []string) (markets []program.Market, err error) {
	for _, at := range t.Markets {
		m := struct {
			Name  string  `toml:"name"`
			Price string  `toml:"price"`
			Start float64 `toml:"start"`
			searched
			Jumps bool `toml:"jumps" optional:"true"`
		}{searched: anywhere}
		if err := config.Decode(at, &m); err != nil {
			return nil, err
		}
		m.searched, err = m.around(m.Start, at)
		switch err = cmp.Or(err, checkIdentifier(m.Name, at.Get("name")), checkIdentifier(m.Price, at.Get("price"))); {
		case err != nil:
			return nil, err
		case m.Start < m.Min || m.Start > m.Max:
			return nil, at.Errorf("the start, %g, lies outside min and max", m.Start)
		case slices.Contains(parameters, m.Price):
			return nil, at.Errorf("%s is a price, which Tenure finds: take it out of the study's parameters", m.Price)
		case m.Name == "budget" || m.Name == program.RevenueCondition || slices.Contains(program.ReservedNames, m.Price):
			return nil, at.Errorf("Tenure has its own use for this market's name or its price's; choose another")
		case slices.ContainsFunc(markets, func(other program.Market) bool { return other.Name == m.Name || other.Price == m.Price }):
			return nil, at.Errorf("an earlier market has this name or this price")
		}
		markets = append(markets, program.Market{Name: m.Name, Price: m.Price, Start: m.Start, Step: m.Step, Min: m.Min, Max: m.Max, Jumps: m.Jumps})
	}
	return markets, nil
}

// A leverEntry is a name, or a table.
type leverEntry struct {
	Name string `toml:"name"`
	searched
}

func decodeLever(at *config.Value) (leverEntry, error) {
	l := leverEntry{searched: anywhere}
	if !at.IsTable() {
		err := config.Decode(at, &l.Name)
		return l, err
	}
	err := config.Decode(at, &l)
	return l, err
}

// levers keeps each search within its parameter's range.
func (t programTable) levers(p program.Parameters) (levers []program.Lever, err error) {
	for _, at := range t.Levers {
		l, err := decodeLever(at)
		if err != nil {
			return nil, err
		}
		start, err := param.Get(p, l.Name)
		if err != nil {
			return nil, at.Errorf("%w", err)
		}
		d := p.Spec.Declared[slices.IndexFunc(p.Spec.Declared, func(d program.Declared) bool { return d.Name == l.Name })]
		switch {
		case d.Role != param.Policy || d.Type != program.Real:
			return nil, at.Errorf(`a lever is a real number with role = "policy", and %s is not`, l.Name)
		case slices.ContainsFunc(levers, func(other program.Lever) bool { return other.Name == l.Name }):
			return nil, at.Errorf("%s is listed twice", l.Name)
		case d.Range != "":
			low, high := closed(d.Range)
			l.Min, l.Max = max(l.Min, low), min(l.Max, high)
		}
		if l.searched, err = l.around(start, at); err != nil {
			return nil, err
		}
		levers = append(levers, program.Lever{Name: l.Name, Step: l.Step, Min: l.Min, Max: l.Max})
	}
	return levers, nil
}

// closed returns the least and the greatest number in an interval.
func closed(interval string) (low, high float64) {
	const margin = 1e-9
	low, high = param.Ends(interval)
	low, high = max(low, -unbounded), min(high, unbounded)
	if !param.InRange(low, interval) {
		low += margin * max(1, math.Abs(low))
	}
	if !param.InRange(high, interval) {
		high -= margin * max(1, math.Abs(high))
	}
	return low, high
}

// parameters reads all that the study says of its program, with the baseline's values.
func (set settings) parameters(s *study.Study) (p program.Parameters, err error) {
	t := set.Program
	spec := program.Spec{Answers: t.answers(), Units: t.Units.units()}
	var wording map[string]program.Wording
	if spec.Launch, err = t.launch(s); err != nil {
		return p, err
	}
	if spec.Declared, wording, err = t.declarations(set.Parameters); err != nil {
		return p, err
	}
	if spec.Markets, err = t.markets(set.Parameters.Keys()); err != nil {
		return p, err
	}
	spec.Tolerance = cmp.Or(t.Tolerance, smoothTolerance)
	if slices.ContainsFunc(spec.Markets, func(m program.Market) bool { return m.Jumps }) {
		spec.Tolerance = cmp.Or(t.Tolerance, jumpingTolerance)
	}
	if t.Read != nil {
		for _, m := range spec.Markets {
			if t.Read.Excess[m.Name] == "" {
				return p, s.Errorf("program.read", `say where the excess demand for %s stands: add excess.%[1]s = "TEXT BEFORE IT"`, m.Name)
			}
		}
	}
	p = program.NewParameters(spec, wording)
	if err := config.Decode(set.Parameters, &p); err != nil {
		return p, err
	}
	p.Spec.Levers, err = t.levers(p)
	return p, err
}
