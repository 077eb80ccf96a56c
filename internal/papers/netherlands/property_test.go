package netherlands

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"tenure/internal/parallel"
	"tenure/internal/param"
)

// Whatever a user may set, down to the ends of each range, a solve either
// says what is wrong or accounts for every household.
func TestAnyLegalParametersSolveOrFailClearly(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	fields := param.Fields(reflect.TypeFor[Parameters]())
	values := []float64{-5, -1, 0, 1e-9, 0.01, 0.5, 0.999, 1, 1.001, 1.2, 5, 10, 25, 50, 100, 125, 200, 1e4, 1e9}
	base, solves := brief(t), 0
	for range 400 {
		e, changes := base, map[string]float64{}
		e.WorkingYears = 2 + random.IntN(12)
		e.Grid = Grid{5 + random.IntN(20), 900, 5 + random.IntN(40), 2 + random.IntN(3), 2 + random.IntN(3), 2 + random.IntN(2), []string{"even", "vintage"}[random.IntN(2)], 1}
		for len(changes) < 3 {
			field, x := fields[random.IntN(len(fields))], values[random.IntN(len(values))]
			if field.Type.Kind() == reflect.Float64 && param.Set(&e.Parameters, field.Name, x) == nil {
				changes[field.Name] = x
			}
		}
		p, err := SolveInDetail(t.Context(), parallel.Serial{}, e, 1)
		if err != nil {
			if !strings.Contains(err.Error(), "must") && !strings.Contains(err.Error(), "raise grid.max_assets") {
				t.Errorf("%v: %v", changes, err)
			}
			continue
		}
		solves++
		total := p.Total()
		if mass := total[Households]; mass < 1-1e-7 || mass > 1+1e-7 || !(total[Consumption] > 0) || !(total[FlowUtility] < 0) || !(p.Value() < 0) {
			t.Errorf("%v: value %g, totals %v", changes, p.Value(), total)
		}
	}
	if solves < 200 {
		t.Errorf("only %d of 400 economies were solved", solves)
	}
}
