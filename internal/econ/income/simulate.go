package income

import (
	"context"
	"math"
	"math/rand/v2"

	"tenure/internal/parallel"
)

// A life draws one person's residual log income, a year at a time from the first age.
type life struct {
	process Process
	random  *rand.Rand
	z       float64
}

func newLife(p Process, random *rand.Rand) life {
	return life{p, random, math.Sqrt(p.InitialVariance) * random.NormFloat64()}
}

func (l *life) next() float64 {
	residual := l.z + math.Sqrt(l.process.TransitoryVariance)*l.random.NormFloat64()
	l.z = l.process.Persistence*l.z + l.process.InnovationSD()*l.random.NormFloat64()
	return residual
}

func (p *Panel) appendRow(person, year, age int, logIncome float64) {
	p.Person = append(p.Person, int32(person))
	p.Year = append(p.Year, int32(year))
	p.Age = append(p.Age, int32(age))
	p.LogIncome = append(p.LogIncome, logIncome)
}

// A Population is the economy simulated for Table F-10.
type Population struct {
	Households int // alive at any time
	Years      int
	// Survival is the chance of staying another year, at each age from the
	// first. A household leaves after the last, and a new one takes its place.
	Survival []float64
	Seed     uint64
}

// Simulate draws residual log incomes. Ages are counted from the first.
func Simulate(process Process, population Population) Panel {
	random := rand.New(rand.NewPCG(population.Seed, 0))
	var p Panel
	person := 0
	for range population.Households {
		for year := 0; year < population.Years; person++ {
			l := newLife(process, random)
			for age, alive := 0, true; alive && year < population.Years; age, year = age+1, year+1 {
				p.appendRow(person, year, age, l.next())
				alive = age+1 < len(population.Survival) && random.Float64() < population.Survival[age]
			}
		}
	}
	return p
}

// EstimateAtPeriod adds up a simulated panel's incomes over periods of so many
// years, drops incomplete periods, and estimates the process of those sums.
func EstimateAtPeriod(ctx context.Context, runner parallel.Runner, annual Panel, years int, equalWeights bool) (Result, error) {
	var summed Panel
	for from, to := range annual.Histories() {
		for row := from; row+years <= to; row += years {
			total := 0.0
			for _, logIncome := range annual.LogIncome[row : row+years] {
				total += math.Exp(logIncome)
			}
			// The simulation has no year effects, so all years share one regression.
			summed.appendRow(int(annual.Person[row]), 0, int(annual.Age[row])/years, math.Log(total))
		}
	}
	return Estimate(ctx, runner, summed, Settings{EqualWeights: equalWeights})
}
