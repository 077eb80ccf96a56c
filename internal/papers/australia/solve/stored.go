package solve

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"

	"tenure/internal/papers/australia"
	"tenure/internal/param"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// A steady state stores its whole economy, estimates included, so a later stage needs no parameters of its own.
const (
	ParametersName  = "parameters"
	equilibriumName = "equilibrium"
	mixName         = "mix"
	newbornsName    = "newborns"
)

// Solution is the input that Load reads.
func Solution(steady string) pipeline.Input {
	return pipeline.From(steady, ParametersName, LifeCycleName, equilibriumName, mixName, newbornsName)
}

type parameterRow struct {
	Name  string `col:"name"`
	Value string `col:"value" doc:"as JSON"`
}

type equilibriumRow struct {
	Price   float64 `col:"price"`
	Rent    float64 `col:"rent"`
	Lever   string  `col:"lever" doc:"the parameter that balances the budget, if any"`
	Setting float64 `col:"setting" doc:"of the lever"`
	Supply  float64 `col:"housing_stock"`
	Pivot   float64 `col:"pivot" doc:"the price about which supply curves turn"`
	australia.Totals
}

type mixRow struct {
	Weight  float64 `col:"weight" doc:"share of the economy at these prices"`
	Price   float64 `col:"price"`
	Rent    float64 `col:"rent"`
	Setting float64 `col:"setting" doc:"of the lever"`
}

type newbornRow struct {
	State int     `col:"income_state"`
	Value float64 `col:"value" doc:"expected lifetime utility"`
}

func store(task *pipeline.Task, e australia.Economy, s australia.SteadyState) error {
	var parameters []parameterRow
	err := eachParameter(reflect.ValueOf(&e.Parameters).Elem(), "", func(name string, field any) error {
		text, err := json.Marshal(field)
		parameters = append(parameters, parameterRow{name, string(text)})
		return err
	})
	var ages []Age
	for a, income := range e.Life.Income {
		ages = append(ages, Age{e.Life.Age(a), income, e.Life.Survival[a]})
	}
	var mix []mixRow
	for _, point := range s.Mix {
		mix = append(mix, mixRow{point.Weight, point.Prices.House, point.Prices.Rent, point.Setting})
	}
	var newborns []newbornRow
	for z, value := range s.NewbornValues {
		newborns = append(newborns, newbornRow{z + 1, value})
	}
	equilibrium := []equilibriumRow{{s.Prices.House, s.Prices.Rent, string(s.Lever), s.Setting, s.HousingSupply, s.Pivot, s.Totals}}
	return errors.Join(err,
		artifact.Write(task, ParametersName, parameters), artifact.Write(task, LifeCycleName, ages),
		artifact.Write(task, equilibriumName, equilibrium), artifact.Write(task, mixName, mix), artifact.Write(task, newbornsName, newborns))
}

// Load rebuilds the economy and steady state of an input made by Solution. The
// economy's lever is as the scenario set it: use WithLever for the balanced one.
func Load(task *pipeline.Task, input string) (australia.Economy, australia.SteadyState, error) {
	parameters, errParameters := LoadParameters(task, input)
	ages, errAges := artifact.Read[Age](task, input, LifeCycleName)
	row, errRow := artifact.ReadOne[equilibriumRow](task, input, equilibriumName)
	mix, errMix := artifact.Read[mixRow](task, input, mixName)
	newborns, errNewborns := artifact.Read[newbornRow](task, input, newbornsName)
	s := australia.SteadyState{
		Lever: australia.Lever(row.Lever), Setting: row.Setting, Prices: australia.Prices{House: row.Price, Rent: row.Rent},
		Totals: row.Totals, HousingSupply: row.Supply, Pivot: row.Pivot,
	}
	for _, point := range mix {
		s.Mix = append(s.Mix, australia.Point{Weight: point.Weight, Prices: australia.Prices{House: point.Price, Rent: point.Rent}, Setting: point.Setting})
	}
	for _, newborn := range newborns {
		s.NewbornValues = append(s.NewbornValues, newborn.Value)
	}
	return australia.Economy{Parameters: parameters, Life: LifeCycle(ages)}, s, cmp.Or(errParameters, errAges, errRow, errMix, errNewborns)
}

// LoadParameters returns the parameters at which a steady state was solved.
func LoadParameters(task *pipeline.Task, input string) (p australia.Parameters, err error) {
	rows, err := artifact.Read[parameterRow](task, input, ParametersName)
	if err != nil {
		return p, err
	}
	values := map[string]string{}
	for _, row := range rows {
		values[row.Name] = row.Value
	}
	err = eachParameter(reflect.ValueOf(&p).Elem(), "", func(name string, field any) error {
		if err := json.Unmarshal([]byte(values[name]), field); err != nil {
			return fmt.Errorf("parameter %s of input %s: %w", name, input, err)
		}
		return nil
	})
	return p, err
}

// eachParameter visits a pointer to each field, by dotted name.
func eachParameter(settings reflect.Value, prefix string, visit func(name string, field any) error) (err error) {
	for _, f := range param.Fields(settings.Type()) {
		if field := settings.FieldByIndex(f.Index); field.Kind() == reflect.Struct {
			err = errors.Join(err, eachParameter(field, prefix+f.Name+".", visit))
		} else {
			err = errors.Join(err, visit(prefix+f.Name, field.Addr().Interface()))
		}
	}
	return err
}
