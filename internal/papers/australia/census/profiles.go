package census

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"

	"tenure/internal/econ/stats"
)

// A Grouping divides a population.
type Grouping string

// The groupings. Returns are ranked by income among themselves, since a file
// of landlords says nothing of other people's incomes.
const (
	ByAge    Grouping = "age"
	ByIncome Grouping = "income"
	ByWealth Grouping = "wealth"
	// ByYears has groups that are an age or a band of ages, such as "25", "25-34" or "75+".
	ByYears Grouping = "years"
)

var (
	ageGroups = []string{"21–30", "31–40", "41–50", "51–60", "61–70", "71+"}
	quintiles = []string{"1", "2", "3", "4", "5"}
)

// Labels names the groups.
func (g Grouping) Labels() []string {
	if g == ByAge {
		return ageGroups
	}
	return quintiles
}

// AgeGroup returns the index of an age among ByAge's groups.
func AgeGroup(age int) int { return min(max(age-21, 0)/10, len(ageGroups)-1) }

// A Statistic is something that the figures show by group.
type Statistic string

// The statistics.
const (
	Ownership      Statistic = "ownership_rate"
	Landlords      Statistic = "landlord_rate"
	OwnerLTV       Statistic = "owner_mean_ltv"    // owners in debt, landlords among them
	LandlordLTV    Statistic = "landlord_mean_ltv" // landlords in debt
	RenterBurden   Statistic = "median_rent_to_income"
	OwnerBurden    Statistic = "median_owner_cost_to_income"
	IndebtedOwners Statistic = "indebted_share_of_owners"
	Geared         Statistic = "negatively_geared_share"
	NetRent        Statistic = "mean_net_rent" // over median income
)

// FromReturns reports whether the statistic is measured on tax returns rather than the survey.
func (s Statistic) FromReturns() bool { return s == Geared || s == NetRent }

// ProfilesName is the artifact of Profiles, which has one form for the model and for data.
const ProfilesName = "profiles"

// A Point is one statistic of one group.
type Point struct {
	Statistic string  `col:"statistic"`
	By        string  `col:"by" doc:"age, years, or quintile of income or wealth"`
	Group     string  `col:"group"`
	Value     float64 `col:"value" doc:"null for an empty group"`
	Records   int     `col:"records" doc:"behind the value, without weights; 0 if not known"`
	Source    string  `col:"source" doc:"the data and their year; empty for the model"`
}

// Profiles are the statistics of one population.
type Profiles []Point

// Select keeps one statistic over one grouping.
func (p Profiles) Select(statistic Statistic, by Grouping) Profiles {
	return slices.DeleteFunc(slices.Clone(p), func(point Point) bool { return point.Statistic != string(statistic) || point.By != string(by) })
}

// Of returns a statistic by group, or nil if it was not measured.
func (p Profiles) Of(statistic Statistic, by Grouping) (values []float64) {
	for _, point := range p.Select(statistic, by) {
		values = append(values, point.Value)
	}
	return values
}

// ByYearOfAge measures, at each age that occurs, the statistics that public tables give in bands of their own.
func (p Population) ByYearOfAge() (points Profiles) {
	for _, s := range []struct {
		statistic Statistic
		of        measure[Household]
	}{{Ownership, owns}, {Landlords, lets}, {IndebtedOwners, ownerInDebt}} {
		means := map[int]*stats.Average{}
		for i := range p.Households {
			h := &p.Households[i]
			if value, counts := s.of(h); counts {
				if means[h.Age] == nil {
					means[h.Age] = new(stats.Average)
				}
				means[h.Age].Add(value, h.Weight)
			}
		}
		for _, age := range slices.Sorted(maps.Keys(means)) {
			points = append(points, Point{Statistic: string(s.statistic), By: string(ByYears), Group: strconv.Itoa(age), Value: means[age].Mean()})
		}
	}
	return points
}

func ownerInDebt(h *Household) (float64, bool) { return indicator(h.Debt() > 0), h.Owner() }

var band = regexp.MustCompile(`^(\d{1,3})(?:\s*[-–]\s*(\d{1,3})|(\+))?$`)

// MiddleAge is the middle of a group of ByYears. An open band counts as ten years wide.
func MiddleAge(group string) (age float64, ok bool) {
	parts := band.FindStringSubmatch(group)
	if parts == nil {
		return 0, false
	}
	from, _ := strconv.ParseFloat(parts[1], 64) // they are digits
	to, _ := strconv.ParseFloat(cmp.Or(parts[2], parts[1]), 64)
	if parts[3] != "" {
		to += 9
	}
	return (from + to) / 2, from <= to
}

// A profile is one statistic across the groups of one grouping. An empty group is NaN.
type profile struct {
	statistic Statistic
	by        Grouping
	cells     []cell
}

type cell struct {
	value   float64
	records int
}

// Profiles measures every statistic by age and by income, and those of the survey by wealth too.
func (p Population) Profiles() (points Profiles) {
	var profiles []profile
	if all := p.households(); len(all.records) > 0 {
		profiles = append(profiles, p.householdProfiles(ByAge, all.byAge(func(h *Household) int { return h.Age }))...)
		profiles = append(profiles, p.householdProfiles(ByIncome, all.byQuintile(func(h *Household) float64 { return h.Income }))...)
		profiles = append(profiles, p.householdProfiles(ByWealth, all.byQuintile(func(h *Household) float64 { return h.Wealth }))...)
	}
	if all := p.returns(); len(all.records) > 0 {
		profiles = append(profiles, p.returnProfiles(ByAge, all.byAge(func(r *Return) int { return r.Age }))...)
		profiles = append(profiles, p.returnProfiles(ByIncome, all.byQuintile(func(r *Return) float64 { return r.Income }))...)
	}
	for _, measured := range profiles {
		for g, label := range measured.by.Labels() {
			c := measured.cells[g]
			points = append(points, Point{Statistic: string(measured.statistic), By: string(measured.by), Group: label, Value: c.value, Records: c.records})
		}
	}
	return points
}

func (p Population) householdProfiles(by Grouping, groups []sample[Household]) []profile {
	mean, median := sample[Household].mean, sample[Household].median
	return []profile{
		{Ownership, by, across(groups, mean, owns)},
		{Landlords, by, across(groups, mean, lets)},
		{OwnerLTV, by, across(groups, mean, func(h *Household) (float64, bool) { return h.LoanToValue(), h.Owner() && h.Debt() > 0 })},
		{LandlordLTV, by, across(groups, mean, func(h *Household) (float64, bool) { return h.LoanToValue(), h.Landlord() && h.Debt() > 0 })},
		{RenterBurden, by, across(groups, median, rentBurden)},
		{OwnerBurden, by, across(groups, median, func(h *Household) (float64, bool) {
			return h.OwnerCost(p.Depreciation) / h.Income, h.Owner() && h.Income > 0
		})},
		{IndebtedOwners, by, across(groups, mean, ownerInDebt)},
	}
}

func (p Population) returnProfiles(by Grouping, groups []sample[Return]) []profile {
	mean := sample[Return].mean
	return []profile{
		{Geared, by, across(groups, mean, geared)},
		{NetRent, by, across(groups, mean, func(r *Return) (float64, bool) { return r.NetRent() / p.MedianIncome, true })},
	}
}

// OwnerCost is the yearly interest and depreciation on the dwelling lived in (Appendix C.1).
func (h *Household) OwnerCost(depreciation float64) float64 {
	return h.HomeInterest + depreciation*h.HomeValue
}

func across[Record any](groups []sample[Record], summarise func(sample[Record], measure[Record]) float64, of measure[Record]) []cell {
	cells := make([]cell, len(groups))
	for g, group := range groups {
		records := 0
		value := summarise(group, func(r *Record) (float64, bool) {
			value, counts := of(r)
			if counts {
				records++
			}
			return value, counts
		})
		cells[g] = cell{value, records}
	}
	return cells
}

func (s sample[Record]) byAge(age func(*Record) int) []sample[Record] {
	groups := make([]sample[Record], len(ageGroups))
	for g := range groups {
		groups[g] = s.weighted(make([]float64, len(s.weights)))
	}
	for i, weight := range s.weights {
		groups[AgeGroup(age(&s.records[i]))].weights[i] = weight
	}
	return groups
}

func (s sample[Record]) byQuintile(rank func(*Record) float64) []sample[Record] {
	var groups []sample[Record]
	for _, weights := range stats.Groups(each(s.records, rank), s.weights, len(quintiles)) {
		groups = append(groups, s.weighted(weights))
	}
	return groups
}
