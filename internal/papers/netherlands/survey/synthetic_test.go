package survey

import (
	"fmt"
	"math"
	"math/rand/v2"

	"tenure/internal/econ/income"
	"tenure/internal/papers/netherlands"
)

// SyntheticProcess is Table 1's process. The paper prints no transitory variance, so that is assumed.
var SyntheticProcess = Process{Persistence: 0.97, ShockVariance: 0.012, TransitoryVariance: 0.03}

// The survey's waves, and what the stand-in assumes about its households.
const (
	firstWave, waves = 2010, 10
	lowShare         = 0.57
	workingYears     = 41
	pension          = 0.71
	attrition        = 0.15 // a year
	maxCouples       = 0.8
)

// Synthetic draws a panel with the given number of households in each wave.
// Incomes are in euros. A household that leaves is replaced by one of the same
// age, or by a newborn if it has died.
func Synthetic(seed uint64, perWave int, profiles []netherlands.Profile) income.Panel {
	random := rand.New(rand.NewPCG(seed, 0))
	process := SyntheticProcess
	p := income.Panel{Controls: []income.Control{{Name: Education}, {Name: Adults}, {Name: Members}}}
	person := int32(0)
	for range perWave {
		j := random.IntN(len(profiles))
		for wave := 0; wave < waves; person++ {
			education := netherlands.Low
			if random.Float64() >= lowShare {
				education = netherlands.High
			}
			eta := random.NormFloat64() * math.Sqrt(process.ShockVariance/(1-process.Persistence*process.Persistence))
			partner, children := random.Float64(), random.Float64()
			for stays := true; stays; stays = wave < waves && j > 0 && random.Float64() >= attrition {
				adults, members, couples := family(profiles[j].HouseholdSize, partner, children)
				logIncome := profiles[j].LogIncome[education] + eta + (adults-1-couples)*math.Ln2/2
				if j >= workingYears {
					logIncome += math.Log(pension)
				}
				logIncome += random.NormFloat64() * math.Sqrt(process.TransitoryVariance)
				p.Person, p.Year, p.Age = append(p.Person, person), append(p.Year, int32(firstWave+wave)), append(p.Age, int32(profiles[j].Age))
				p.LogIncome = append(p.LogIncome, logIncome+math.Log(1000))
				for i, x := range []float64{float64(education), adults, members} {
					p.Controls[i].Values = append(p.Controls[i].Values, x)
				}
				if j < workingYears-1 {
					eta = process.Persistence*eta + random.NormFloat64()*math.Sqrt(process.ShockVariance)
				}
				wave, j = wave+1, (j+1)%len(profiles)
			}
		}
	}
	return p
}

// family makes a household single, a couple or a couple with two children, by
// its two uniform draws, in the shares that give a mean √members of size.
func family(size, partner, children float64) (adults, members, couples float64) {
	couples = min(maxCouples, (size-1)/(math.Sqrt2-1))
	parents := (size - 1 - couples*(math.Sqrt2-1)) / (couples * (2 - math.Sqrt2))
	switch {
	case partner >= couples:
		return 1, 1, couples
	case children >= parents:
		return 2, 2, couples
	}
	return 2, 4, couples
}

// SyntheticCSV is the content of data/netherlands/panel.csv: 2,000 households a wave, as in the survey.
func SyntheticCSV(profiles []netherlands.Profile) []byte {
	p := Synthetic(1, 2000, profiles)
	text := []byte("id,year,age,income,education,adults,members\n")
	for row, person := range p.Person {
		text = fmt.Appendf(text, "%d,%d,%d,%.0f,%.0f,%.0f,%.0f\n", person+1, p.Year[row], p.Age[row], math.Exp(p.LogIncome[row]),
			p.Controls[0].Values[row], p.Controls[1].Values[row], p.Controls[2].Values[row])
	}
	return text
}
