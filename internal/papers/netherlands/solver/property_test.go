package solver

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	model "tenure/internal/papers/netherlands"
	"tenure/internal/parallel"
	"tenure/internal/param"
)

// Whatever a user may set, down to the ends of each range, a solve either
// says what is wrong or accounts for every household.
func TestAnyLegalParametersSolveOrFailClearly(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	fields := param.Fields(reflect.TypeFor[model.Parameters]())
	values := []float64{-5, -1, 0, 1e-9, 0.01, 0.5, 0.999, 1, 1.001, 1.2, 5, 10, 25, 50, 100, 125, 200, 1e4, 1e9}
	base, solves := brief(t), 0
	for range 400 {
		e, changes := base, map[string]float64{}
		e.WorkingYears = 2 + random.IntN(12)
		e.Grid = model.Grid{
			Assets: 5 + random.IntN(20), MaxAssets: 900, Cash: 5 + random.IntN(40), Loans: 2 + random.IntN(3), HouseSizes: 2 + random.IntN(3),
			Incomes: 2 + random.IntN(2), LoanNodes: []string{"even", "vintage", "thinned"}[random.IntN(3)], IncomeCopies: 1,
		}
		for len(changes) < 3 {
			field, x := fields[random.IntN(len(fields))], values[random.IntN(len(values))]
			if field.Type.Kind() == reflect.Float64 && param.Set(&e, field.Name, x) == nil {
				changes[field.Name] = x
			}
		}
		var p *Population
		err := e.Validate()
		if err == nil {
			p, err = solvePopulation(t.Context(), parallel.Serial{}, model.NewDate(&e, 1, 1), 0, true)
		}
		if err != nil {
			if !strings.Contains(err.Error(), "must") && !strings.Contains(err.Error(), "raise grid.max_assets") {
				t.Errorf("%v: %v", changes, err)
			}
			continue
		}
		solves++
		total := p.Total()
		if mass := total[model.Households]; mass < 1-1e-7 || mass > 1+1e-7 || !(total[model.Consumption] > 0) || !(total[model.FlowUtility] < 0) || !(p.Value() < 0) {
			t.Errorf("%v: value %g, totals %v", changes, p.Value(), total)
		}
	}
	if solves < 200 {
		t.Errorf("only %d of 400 economies were solved", solves)
	}
}
