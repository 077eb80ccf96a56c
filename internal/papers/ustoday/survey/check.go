package survey

import (
	"errors"
	"fmt"
	"slices"
)

const (
	imputations = 5
	// Every survey since 1989 stands for a number of families within these.
	fewestFamilies, mostFamilies = 80e6, 200e6
)

// Check refuses rows that would give wrong moments or wrong standard errors, and warns of those that may.
func Check(rows []Row) (warnings []string, err error) {
	ids := familyOfEachRow(rows)
	if numbersImputations(ids) {
		return nil, errors.New("column yy1 numbers the five imputations of each family as five families, as the survey's column y1 does, " +
			"so standard errors would be about half their true size; give the family's own number, which is y1 without its last digit")
	}
	total := 0.0
	rowsOf := map[int]int{}
	for _, r := range rows {
		total += r.Weight
		rowsOf[r.Family]++
	}
	if total == 0 {
		return nil, errors.New("every weight in column wgt is 0")
	}
	if len(rowsOf) == len(rows) {
		warnings = append(warnings, "no two rows have the same yy1, though the survey has five imputations for each family; "+
			"if those have been numbered as five families, standard errors are about half their true size")
	} else if odd := slices.IndexFunc(ids, func(id int) bool { return rowsOf[id] != imputations }); odd >= 0 {
		warnings = append(warnings, fmt.Sprintf("family %d has %d rows, though the survey has five imputations for each; rows may have been lost or repeated", ids[odd], rowsOf[ids[odd]]))
	}
	switch {
	case !slices.ContainsFunc(rows, func(r Row) bool { return r.Weight != rows[0].Weight }):
		warnings = append(warnings, "every row has the same weight in column wgt; the survey oversamples the rich, so without its weights the moments are wrong")
	case total > imputations*fewestFamilies && total < imputations*mostFamilies:
		warnings = append(warnings, fmt.Sprintf("the weights add up to %.0f million families, as if each of the five imputations were a family of its own; the moments are ratios, so they do not change", total/1e6))
	case total < fewestFamilies || total > mostFamilies:
		warnings = append(warnings, fmt.Sprintf("the weights add up to %.3g million families, and the nation has about 130 million; the file may be only part of the survey", total/1e6))
	}
	return warnings, nil
}

// numbersImputations recognises sorted ids such as 11, 12, 13, 14, 15, 21, 22.
func numbersImputations(ids []int) bool {
	for i, id := range ids {
		if id != ids[i-i%imputations]/10*10+i%imputations+1 {
			return false
		}
	}
	return len(ids) > imputations
}
