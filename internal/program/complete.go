package program

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"tenure/internal/economy"
)

// complete fails if an answer lacks what its request asked for. It may find that the answer is a refusal.
func (s Spec) complete(request Request, a *Answer) (err error) {
	if a.Refusal != "" {
		return nil
	}
	switch request.Ask {
	case AskSteady:
		err = s.completeDate(a.Date)
	case AskPath:
		if len(a.Dates) != len(request.Dates) {
			return fmt.Errorf("it has %d dates, and the request has %d", len(a.Dates), len(request.Dates))
		}
		for t, date := range a.Dates {
			if err := s.completeDate(date); err != nil {
				return fmt.Errorf("at date %d %w", t, err)
			}
		}
	case AskSlopes:
		err = s.completeSlopes(request, a)
	}
	for _, name := range slices.Sorted(maps.Keys(a.Tables)) {
		err = cmp.Or(err, a.Tables[name].checkLengths("the table "+name))
	}
	if err == nil && request.Gains {
		a.Refusal, err = checkCells("cells", a.Cells)
	}
	if err == nil && request.Gains && a.Refusal == "" && a.Newborns != nil {
		a.Refusal, err = checkCells("newborns", a.Newborns)
	}
	return err
}

func (s Spec) completeDate(d Date) error {
	given := names(d.Excess)
	for _, m := range s.Markets {
		if !slices.Contains(given, m.Name) {
			return fmt.Errorf("it has no excess demand for the market %q%s", m.Name, butOnly(given))
		}
	}
	if len(d.Excess)+len(d.Accounts)+len(d.Levels) == 0 {
		return errors.New("it has no levels")
	}
	for _, name := range names(d.Levels) {
		if slices.Contains(ReservedNames, name) {
			return fmt.Errorf("it has a level %q, which is the name of one of Tenure's own numbers; give it another", name)
		}
	}
	return nil
}

func (s Spec) completeSlopes(request Request, a *Answer) error {
	conditions, unknowns := s.slopeNames(request.Lever)
	for _, condition := range conditions {
		found := false
		for _, unknown := range unknowns {
			matrix, given := a.Slopes[[2]string{condition, unknown}]
			if given && len(matrix) != request.Periods*request.Periods {
				return fmt.Errorf("its slopes of %s in %s are %d numbers, and should be %d rows of %[4]d", condition, unknown, len(matrix), request.Periods)
			}
			found = found || given
		}
		if !found {
			return fmt.Errorf("it has no slopes of %s in any of %s", condition, strings.Join(unknowns, ", "))
		}
	}
	return nil
}

func names(numbers economy.Summary) (list []string) {
	for _, number := range numbers {
		list = append(list, number.Name)
	}
	return list
}

func butOnly(given []string) string {
	if len(given) == 0 {
		return ""
	}
	return ", only " + strings.Join(given, ", ")
}
