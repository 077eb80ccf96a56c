package steady

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// A steady state stores its whole economy, estimates and data included, so a later stage needs no parameters of its own.
const (
	ParametersName = "parameters"
	searchName     = "search"
	mixName        = "mix"
	originName     = "origin"
	slopesName     = "slopes"
)

var ownArtifacts = []string{
	ParametersName, searchName, mixName, originName, slopesName,
	artifact.SummaryName, artifact.AccountsName, artifact.UnitsName, artifact.WelfareName, artifact.CaveatsName,
}

// A Setting is a parameter, or a piece of a model's data, with its value.
type Setting struct {
	Name  string `col:"name" toml:"name"`
	Value string `col:"value" toml:"value" doc:"as JSON"`
}

type searchRow struct {
	Lever string `col:"lever" doc:"the parameter that balances the budget, if any"`
	Inert bool   `col:"inert" doc:"the reform changes nothing that any household does or gets"`
}

type mixRow struct {
	Part    int     `col:"part" doc:"0 is the mean of the others"`
	Weight  float64 `col:"weight" doc:"share of the economy"`
	Setting float64 `col:"lever"`
	Market  int     `col:"market" doc:"from 1; 0 in a model without markets"`
	Price   float64 `col:"price"`
}

type slopeRow struct {
	Condition int     `col:"condition"`
	Unknown   int     `col:"unknown"`
	Slope     float64 `col:"slope"`
}

// Write stores a solution as a stage's artifacts.
func Write[P economy.Parameters](task *pipeline.Task, s Solution[P]) error {
	var settings []Setting
	for _, field := range slices.Concat(parameterFields(&s.Parameters), dataFields(&s.Parameters)) {
		text, err := json.Marshal(field.value.Interface())
		if err != nil {
			return fmt.Errorf("%s: %w", field.name, err)
		}
		settings = append(settings, Setting{field.name, string(text)})
	}
	var mix []mixRow
	for k, part := range slices.Concat([]economy.Part[P]{{Weight: 1, Parameters: s.Parameters, Prices: s.Prices}}, s.Parts) {
		row := mixRow{Part: k, Weight: part.Weight}
		if s.Lever != "" {
			row.Setting, _ = param.Get(part.Parameters, s.Lever) // the search has set it
		}
		if len(part.Prices) == 0 {
			mix = append(mix, row)
		}
		for i, price := range part.Prices {
			row.Market, row.Price = i+1, price
			mix = append(mix, row)
		}
	}
	var slopes []slopeRow
	if s.Slopes != nil {
		n, _ := s.Slopes.Dims()
		for k := range n * n {
			slopes = append(slopes, slopeRow{k / n, k % n, s.Slopes.At(k/n, k%n)})
		}
	}
	return errors.Join(
		artifact.WriteSummary(task, s.Summary),
		artifact.Write(task, artifact.AccountsName, s.Accounts),
		artifact.Write(task, artifact.UnitsName, []param.Units{s.Parameters.Units()}),
		artifact.WriteCaveats(task, s.Caveats),
		artifact.Write(task, ParametersName, settings),
		artifact.Write(task, searchName, []searchRow{{s.Lever, s.Inert}}),
		artifact.Write(task, mixName, mix),
		artifact.Write(task, originName, s.Origin),
		artifact.Write(task, slopesName, slopes),
		artifact.WriteTables(task, s.Tables),
	)
}

// Read returns the solution of an input that is the whole of a steady state's stage, without its populations and caveats.
func Read[P economy.Parameters](task *pipeline.Task, input string) (s Solution[P], err error) {
	parameters, errParameters := ReadParameters[P](task, input)
	summary, errSummary := artifact.ReadSummary(task, input)
	accounts, errAccounts := artifact.Read[economy.Number](task, input, artifact.AccountsName)
	origin, errOrigin := artifact.Read[economy.Number](task, input, originName)
	search, errSearch := artifact.ReadOne[searchRow](task, input, searchName)
	mix, errMix := artifact.Read[mixRow](task, input, mixName)
	slopes, errSlopes := artifact.Read[slopeRow](task, input, slopesName)
	if err := cmp.Or(errParameters, errSummary, errAccounts, errOrigin, errSearch, errMix, errSlopes); err != nil {
		return s, err
	}
	s.Parameters, s.Summary, s.Accounts, s.Origin = parameters, summary, accounts, origin
	s.Lever, s.Inert = search.Lever, search.Inert
	var parts []economy.Part[P]
	for _, row := range mix {
		if row.Part == len(parts) {
			parts = append(parts, economy.Part[P]{Weight: row.Weight, Parameters: s.Parameters})
		}
		part := &parts[row.Part]
		if row.Market > 0 {
			part.Prices = append(part.Prices, row.Price)
		}
		if s.Lever != "" {
			err = cmp.Or(err, param.Set(&part.Parameters, s.Lever, row.Setting))
		}
	}
	s.Prices, s.Parts = parts[0].Prices, parts[1:]
	if len(slopes) > 0 {
		n := slopes[len(slopes)-1].Unknown + 1
		s.Slopes = mat.NewDense(n, n, nil)
		for _, row := range slopes {
			s.Slopes.Set(row.Condition, row.Unknown, row.Slope)
		}
	}
	for _, name := range task.Artifacts(input) {
		if !slices.Contains(ownArtifacts, name) {
			s.Tables = append(s.Tables, economy.Table{Name: name, Encode: func() ([]byte, error) { return task.Read(input, name) }})
		}
	}
	return s, err
}

// ReadParameters returns the economy that a steady state solved, with any lever where it balances the budget.
func ReadParameters[P any](task *pipeline.Task, input string) (p P, err error) {
	settings, err := artifact.Read[Setting](task, input, ParametersName)
	if err != nil {
		return p, err
	}
	err = Apply(&p, settings)
	return p, err
}

// Apply sets the parameters and the data that the settings name.
func Apply[P any](p *P, settings []Setting) error {
	// The data come first, since they may be what declares the parameters.
	if err := apply(dataFields(p), settings); err != nil {
		return err
	}
	return apply(parameterFields(p), settings)
}

func apply(fields []storedField, settings []Setting) error {
	for _, field := range fields {
		i := slices.IndexFunc(settings, func(s Setting) bool { return s.Name == field.name })
		if i < 0 {
			continue
		}
		field.value.SetZero() // or a list would be written over one that is shared
		if err := json.Unmarshal([]byte(settings[i].Value), field.value.Addr().Interface()); err != nil {
			return fmt.Errorf("%s: %w", field.name, err)
		}
	}
	return nil
}

type storedField struct {
	name  string
	value reflect.Value
}

func parameterFields[P any](p *P) (fields []storedField) {
	for _, v := range param.Values(p) {
		fields = append(fields, storedField{v.Name, v.Value})
	}
	return fields
}

func dataFields[P any](p *P) (fields []storedField) {
	whole := reflect.ValueOf(p).Elem()
	for _, f := range reflect.VisibleFields(whole.Type()) {
		if name := f.Tag.Get("toml"); f.IsExported() && !f.Anonymous && (name == "" || name == "-") && f.Tag.Get("json") != "-" {
			fields = append(fields, storedField{f.Name, whole.FieldByIndex(f.Index)})
		}
	}
	return fields
}

// StoresWhole reports whether an equilibrium is stored with all the data in its parameters.
func StoresWhole[P any]() bool {
	return !slices.ContainsFunc(reflect.VisibleFields(reflect.TypeFor[P]()), func(f reflect.StructField) bool { return f.Tag.Get("json") == "-" })
}
