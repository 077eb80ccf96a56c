package study

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/study/timing"
)

// Baseline names the scenario that changes nothing.
const Baseline = "baseline"

// A Case is a scenario apart from its parameter values.
type Case struct {
	Name, Title string
	// Baseline names the scenario that this one starts from and is compared
	// with. It is empty for an economy in its own right: the study's baseline,
	// or a scenario with `economy = true`.
	Baseline string
	// Against names the scenario that tables compare it with. It is empty only for the study's baseline.
	Against string
	// Balance is the lever that keeps revenue at its baseline, if any.
	Balance string
	// Revenue is the change in net revenue that it reaches instead, in money a household and period.
	Revenue float64
	// Changed lists, by dotted name, the parameters that the scenario and its
	// baseline set. Calibrated values must not overwrite them.
	Changed []string
	// Plain lists those that it sets itself, as numbers with no unit.
	Plain      []string
	Transition *timing.Timing
	// Report asks for the general reform exhibits even if the paper's use the scenario.
	Report bool
	// ErrorBars asks for the reform's effects under each of the study's variants.
	ErrorBars bool
	// Grid is that of its general exhibits.
	Grid economy.Accuracy
	// MaxSolves, if not 0, replaces the model's limit on a search.
	MaxSolves int
	// Held are the prices, and perhaps the lever, that the study's `prices` table fixes for it.
	Held map[string]float64
}

// solving holds the keys that a study may set for all its scenarios, and a scenario for itself.
type solving struct {
	Accuracy  string `toml:"accuracy" choices:"accurate,paper" optional:"true"`
	MaxSolves int    `toml:"max_solves" range:"[1,inf)" optional:"true"`
}

func (s solving) apply(c *Case) {
	c.Grid, c.MaxSolves = economy.Accurate, s.MaxSolves
	if s.Accuracy == "paper" {
		c.Grid = economy.Paper
	}
}

// A Scenario is a case with the whole of its parameters.
type Scenario[Parameters any] struct {
	Case
	Parameters Parameters
}

type scenarioTable struct {
	Title      string           `toml:"title" optional:"true"`
	Extends    string           `toml:"extends" optional:"true"`
	Baseline   string           `toml:"baseline" optional:"true"`
	Economy    bool             `toml:"economy" optional:"true"`
	Set        *config.Value    `toml:"set"`
	Balance    string           `toml:"balance" optional:"true"`
	Revenue    *config.Value    `toml:"revenue"`
	Transition *transitionTable `toml:"transition"`
	Report     bool             `toml:"report" optional:"true"`
	ErrorBars  bool             `toml:"error_bars" optional:"true"`
	solving
}

var plainName = regexp.MustCompile(`^[\pL\pN][\pL\pN_.-]*$`)

// CheckName refuses a key that cannot serve in the names of stages and files.
func CheckName(name string, at *config.Value) error {
	if !plainName.MatchString(name) {
		return at.Errorf("the name %q may hold only letters, digits, _, - and dots", name)
	}
	return nil
}

// Scenarios lists the study's scenarios: the baseline first, and each after the
// one it is compared with. like declares the parameters, and levers are the values that `balance` may take.
func Scenarios[Parameters any](s *Study, like Parameters, levers ...string) ([]Scenario[Parameters], error) {
	r := scenarioReader{tables: s.Settings.Get("scenarios"), levers: levers, sets: map[string]*config.Value{Baseline: nil}}
	r.lists, r.revenues = map[string]*config.Value{}, map[string]*config.Value{}
	for _, v := range param.Values(&like) {
		if v.CanBalance() {
			r.policies = append(r.policies, v.Name)
		}
	}
	r.cases = []Case{{Name: Baseline, Title: "Baseline"}}
	var held map[string]map[string]float64
	if err := cmp.Or(config.Decode(s.Settings, &r.solving, s.Settings.Keys()...), config.Decode(s.Settings.Get("prices"), &held)); err != nil {
		return nil, err
	}
	r.solving.apply(&r.cases[0])
	if err := r.readStart(s); err != nil {
		return nil, err
	}
	if r.tables != nil && !r.tables.IsTable() {
		return nil, r.tables.Errorf("expected tables such as [studies.%s.scenarios.NAME]", s.Name)
	}
	if reserved := r.tables.Get(Baseline); reserved != nil {
		return nil, reserved.Errorf("the baseline is the study's own parameters; give this scenario another name")
	}
	for _, name := range r.tables.Keys() {
		if err := r.read([]string{name}); err != nil {
			return nil, err
		}
	}
	s.Cases, s.caseAt = r.cases, make(map[string]int, len(r.cases))
	for i, c := range r.cases {
		s.caseAt[c.Name] = i
	}
	for _, name := range s.Settings.Get("prices").Keys() {
		if _, err := s.Case(name); err != nil {
			return nil, s.Errorf("prices."+name, "%w", err)
		}
	}
	scenarios := make([]Scenario[Parameters], len(r.cases))
	for i, c := range r.cases {
		c.Held = held[c.Name]
		s.Cases[i], scenarios[i].Case = c, c
		scenarios[i].Parameters = param.Blank(like)
		written := config.Merge(s.Settings.Get("parameters"), r.sets[c.Name])
		err := config.Decode(written, &scenarios[i].Parameters)
		if err == nil && c.Transition != nil {
			c.Transition.Values, err = readSeries(r.lists[c.Name], written, like, c.Balance)
		}
		if err == nil {
			scenarios[i].Revenue, err = readRevenue(r.revenues[c.Name], scenarios[i].Parameters)
			s.Cases[i].Revenue = scenarios[i].Revenue
		}
		if err != nil {
			return nil, err
		}
		if c.Transition != nil {
			before := scenarios[s.caseAt[c.Baseline]]
			if _, err := timing.Path(*c.Transition, before.Parameters, scenarios[i].Parameters); err != nil {
				return nil, s.Errorf("scenarios."+c.Name+".transition", "%w", err)
			}
		}
	}
	return scenarios, nil
}

type scenarioReader struct {
	tables   *config.Value
	levers   []string
	policies []string // the others that `balance` may name
	revenues map[string]*config.Value
	solving  solving
	start    string   // where scenarios start
	earlier  []string // start, and the scenarios that it builds on
	cases    []Case
	sets     map[string]*config.Value // what each scenario read so far lays over the parameters
	lists    map[string]*config.Value // and the values of its transition
}

// readStart reads the study's keys `baseline` and `law`.
func (r *scenarioReader) readStart(s *Study) error {
	var keys struct {
		Baseline string `toml:"baseline" optional:"true"`
		Law      string `toml:"law" optional:"true"`
	}
	if err := config.Decode(s.Settings, &keys, s.Settings.Keys()...); err != nil {
		return err
	}
	s.start, s.law = keys.Baseline, keys.Law
	r.start = s.Start()
	if known := append(r.tables.Keys(), Baseline); !slices.Contains(known, r.start) {
		return s.Errorf("baseline", "no scenario %q%s", r.start, param.Hint(r.start, known))
	}
	for name := r.start; r.tables.Get(name) != nil && !slices.Contains(r.earlier, name); {
		r.earlier = append(r.earlier, name)
		value, err := Inherit(r.tables, name)
		if err != nil || value.Get("baseline") == nil {
			return err
		}
		if err := config.Decode(value.Get("baseline"), &name); err != nil {
			return err
		}
	}
	return nil
}

// read reads the last scenario of a trail of baselines.
func (r *scenarioReader) read(trail []string) error {
	name := trail[len(trail)-1]
	if _, done := r.sets[name]; done {
		return nil
	}
	// A transition is costly, so it is never inherited.
	value, err := Inherit(r.tables, name, "title", "transition", "report", "error_bars")
	if err != nil {
		return err
	}
	table := scenarioTable{solving: r.solving}
	if err := cmp.Or(CheckName(name, value), config.Decode(value, &table)); err != nil {
		return err
	}
	if err := r.check(value, table, trail); err != nil {
		return err
	}
	c := Case{Name: name, Title: cmp.Or(table.Title, name), Report: table.Report, ErrorBars: table.ErrorBars}
	table.apply(&c)
	if table.Transition != nil {
		c.Transition, r.lists[name] = &table.Transition.Timing, table.Transition.Lists
	}
	if table.Balance != "none" {
		c.Balance, r.revenues[name] = table.Balance, table.Revenue
	}
	from := cmp.Or(table.Baseline, r.start)
	if slices.Contains(r.earlier, name) {
		from = cmp.Or(table.Baseline, Baseline)
	}
	switch {
	case !table.Economy:
		c.Baseline, c.Against = from, from
	case from == r.start:
		c.Against = from
	default:
		c.Against = Baseline
	}
	for _, key := range table.Set.Leaves() {
		if table.Set.Get(strings.Split(key, ".")...).IsNumber() {
			c.Plain = append(c.Plain, key)
		}
	}
	if err := r.read(append(trail, from)); err != nil {
		return err
	}
	r.sets[name] = config.Merge(r.sets[from], table.Set)
	c.Changed = r.sets[name].Leaves()
	r.cases = append(r.cases, c)
	return nil
}

func (r *scenarioReader) check(value *config.Value, table scenarioTable, trail []string) error {
	balanced := table.Balance != "" && table.Balance != "none"
	switch {
	case table.Baseline != "" && table.Baseline != Baseline && r.tables.Get(table.Baseline) == nil:
		known := append(r.tables.Keys(), Baseline)
		return value.Get("baseline").Errorf("no scenario %q%s", table.Baseline, param.Hint(table.Baseline, known))
	case slices.Contains(trail, table.Baseline):
		return value.Get("baseline").Errorf("baselines form a cycle: %s", strings.Join(append(trail, table.Baseline), " → "))
	case table.Economy && (balanced || table.Transition != nil):
		return value.Get("economy").Errorf("an economy in its own right has no baseline to balance against or to move from")
	}
	return r.checkBalance(value, table)
}
