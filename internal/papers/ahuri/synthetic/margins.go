package synthetic

// The survey's size, and the investors that it represents.
const (
	surveyInvestors, surveyProperties = 1576, 1934
	eligibleProperties                = 387
	nationalInvestors                 = 584200
)

// populationShares, in the order of ahuri.States, are rough ones for 1997.
// They set the weights, which the paper does not print.
var populationShares = []float64{0.339, 0.248, 0.183, 0.080, 0.097, 0.026, 0.010, 0.017}

// sources runs from the weakest tie to paid work to the strongest.
var sources = []string{"pension", "superannuation", "none", "dividends_interest", "rental", "other", "business", "wages"}

// investorMargins are Tables 2 and 5 for one group; only proportions matter in the slices.
type investorMargins struct {
	count                   int
	income, referenceIncome float64
	family                  []float64 // couple with dependants, couple without, one parent, one person
	state                   []float64
	tenure                  []float64 // renter, mortgaged, outright
	children                []float64 // aged 0 to 14: none to four
	employed                []float64 // adults: none to two
	source, partnerSource   []float64
	owned                   []float64 // properties: one to four
}

// investorGroups are the owners of one eligible property each, and the other investors.
func investorGroups() (eligible, others investorMargins) {
	eligible = investorMargins{
		count: eligibleProperties, income: 67523, referenceIncome: 47162,
		family:        []float64{43.8, 36.5, 1.0, 18.7},
		state:         []float64{20.5, 11.9, 27.2, 7.8, 10.6, 2.1, 4.9, 15.0}, // the territories' 19.9 is split as in Table 3
		tenure:        []float64{23.4, 39.6, 37.0},                            // renters are printed as 33.4, and the shares sum to 110
		children:      []float64{64.3, 14.1, 15.3, 5.1, 1.2},
		employed:      []float64{8.5, 30.8, 60.6},
		source:        []float64{2.8, 2.8, 2.8, 2.1, 4.7, 1.3, 13.5, 69.9},
		partnerSource: []float64{5.0, 0.4, 0, 3.1, 11.5, 1.5, 10.8, 67.7}, // pensions are printed as 0.5, and the shares sum to 95.5
		owned:         []float64{250, 107, 28, 2},
	}
	const share = float64(eligibleProperties) / surveyInvestors
	return eligible, investorMargins{
		count:  surveyInvestors - eligibleProperties,
		income: rest(59950, eligible.income, share), referenceIncome: rest(44028, eligible.referenceIncome, share),
		family:        rests(eligible.family, share, 41.1, 32.0, 3.0, 24.0),
		state:         rests(eligible.state, share, 16.7, 17.8, 24.3, 10.6, 14.7, 4.9, 2.7, 8.3),
		tenure:        rests(eligible.tenure, share, 26.8, 31.4, 41.8),
		children:      eligible.children,
		employed:      rests(eligible.employed, share, 10.7, 37.6, 51.7),
		source:        rests(eligible.source, share, 4.8, 2.5, 3.1, 1.9, 4.3, 1.1, 16.5, 65.7),
		partnerSource: rests(eligible.partnerSource, share*80.3/73.1, 8.4, 1.0, 0, 2.1, 10.2, 1.9, 14.0, 62.4),
		owned:         []float64{1024, 141, 24, 0}, // so that there are 1,934 properties
	}
}

// incomeKnots are the deciles of Table 5, with an assumed knot near each end.
var incomeKnots = []knot{{0, 0}, {0.01, 9000}, {0.1, 23036}, {0.2, 34528}, {0.3, 44720}, {0.4, 52000}, {0.5, 59852},
	{0.6, 70200}, {0.7, 80600}, {0.8, 92196}, {0.9, 113776}, {1, 298324}}

// propertyMargins are Tables 3 and 4 for one group. The slices are counts.
type propertyMargins struct {
	eligible bool
	dwelling []float64 // semi-detached, house, block, other, flat
	bedrooms []float64 // none to five
	state    []float64
	capital  []float64 // in each state
	age      []float64 // ageBands, then unknown
	manager  []float64 // self, agent, relative, other

	rent                                          float64
	weeklyRents                                   []knot
	value, vacantWeeks, mortgage, building, agent target
	maintenance                                   float64 // per cent of value
}

var ageBands = [][2]int{{0, 0}, {1, 4}, {5, 9}, {10, 19}, {20, 49}, {50, 90}}

const mortgageRate = 0.072

// propertyGroups are the properties eligible for write-offs, and the others.
func propertyGroups() (eligible, others propertyMargins) {
	eligible = propertyMargins{
		eligible: true,
		dwelling: []float64{93, 198, 10, 2, 84},
		bedrooms: []float64{1, 19, 125, 180, 57, 5},
		state:    []float64{71, 49, 133, 34, 39, 8, 9, 44},
		capital:  []float64{48, 41, 63, 25, 30, 7, 7, 44},
		age:      []float64{42, 184, 80, 50, 26, 5, 0},
		manager:  []float64{114, 241, 5, 27},
		rent:     9922.64,
		// The quartiles are Table 7's; the other knots are assumed.
		weeklyRents: []knot{{0, 30}, {0.02, 80}, {0.08, 115}, {0.25, 140}, {0.5, 165}, {0.75, 205}, {0.95, 320}, {1, 1256}},
		value:       target{161400, 45000, 762000},
		vacantWeeks: target{2.3, 0, 39},
		mortgage:    target{2594.80 / mortgageRate, 0, 37435 / mortgageRate},
		building:    target{0.411, 0.2, 0.78},
		agent:       target{0.0275, 0.0233, 0.0363},
		maintenance: 1.91,
	}
	const share = float64(eligibleProperties) / surveyProperties
	less := func(part []float64, full ...float64) []float64 {
		for i := range full {
			full[i] -= part[i]
		}
		return full
	}
	return eligible, propertyMargins{
		dwelling:    less(eligible.dwelling, 232, 1222, 58, 5, 417),
		bedrooms:    less(eligible.bedrooms, 7, 126, 667, 907, 199, 28),
		state:       less(eligible.state, 338, 360, 497, 219, 275, 93, 37, 115),
		capital:     less(eligible.capital, 213, 282, 235, 174, 216, 41, 24, 115),
		age:         less(eligible.age, 44, 231, 201, 244, 710, 291, 60+153), // the printed counts leave out 153
		manager:     less(eligible.manager, 695, 1124, 46, 69),
		rent:        rest(8732.36, eligible.rent, share),
		weeklyRents: []knot{{0, 0}, {0.001, 30}, {0.03, 65}, {0.25, 118}, {0.5, 145}, {0.75, 180}, {0.95, 275}, {1, 900}},
		value:       target{rest(138900, eligible.value.mean, share), 15000, 700000},
		vacantWeeks: target{rest(2.87, eligible.vacantWeeks.mean, share), 0, 52},
		mortgage:    target{rest(2378.27/mortgageRate, eligible.mortgage.mean, share), 0, 400000},
		building:    target{rest(0.427, eligible.building.mean, share), 0.2, 0.78},
		agent:       eligible.agent, // the printed mean of 2.41% would put the others below the minimum
		maintenance: rest(2.50, eligible.maintenance, share),
	}
}

// rest is the mean outside a part that makes up a share of the whole.
func rest(whole, part, share float64) float64 { return (whole - share*part) / (1 - share) }

func rests(part []float64, share float64, whole ...float64) []float64 {
	for i := range whole {
		whole[i] = max(rest(whole[i], part[i], share), 0)
	}
	return whole
}
