package income

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/interp"
)

// SyntheticProcess is what the synthetic panel is drawn from: the first column of Table F-9.
var SyntheticProcess = Process{Persistence: 0.941, PersistentVariance: 0.030, InitialVariance: 0.138, TransitoryVariance: 0.081}

// The paper's sample: 15 waves, ages 21 to 64, 3,341 households seen in 5
// consecutive years, of which 1,541, with 19,714 rows, are seen in 10.
const (
	firstWave, waves        = 2001, 15
	firstAge, lastAge       = 21, 64
	households              = 3341
	longStayers, theirYears = 1541, 19714
	shortestRun, longRun    = 5, 10
)

// syntheticProfile is log mean household income in dollars a year, linear
// between the middles of the age bands of ABS 6523.0 (2005-06), table 13. The
// paper prints no profile, and the Australian model assumes this one too.
func syntheticProfile() interp.Predictor {
	ages := []float64{22, 30, 40, 50, 60, 74}
	logIncomes := make([]float64, len(ages))
	for i, weekly := range []float64{1065, 1431, 1543, 1714, 1279, 602} {
		logIncomes[i] = math.Log(52 * weekly)
	}
	var profile interp.PiecewiseLinear
	_ = profile.Fit(ages, logIncomes) // always nil
	return profile
}

// Synthetic draws a stand-in for the paper's HILDA sample, of the same size.
func Synthetic(seed uint64) Panel {
	random := rand.New(rand.NewPCG(seed, 0))
	runs := make([]int, households)
	for i := range runs {
		if runs[i] = longRun; i >= longStayers {
			runs[i] = shortestRun + random.IntN(longRun-shortestRun)
		}
	}
	for left := theirYears - longStayers*longRun; left > 0; {
		if i := random.IntN(longStayers); runs[i] < waves {
			runs[i]++
			left--
		}
	}
	profile := syntheticProfile()
	var p Panel
	for person, run := range runs {
		year := firstWave + random.IntN(waves-run+1)
		entry := firstAge + random.IntN(lastAge-firstAge-run+2)
		l := newLife(SyntheticProcess, random)
		for age := firstAge; age < entry+run; age++ {
			if residual := l.next(); age >= entry {
				p.appendRow(person, year+age-entry, age, profile.Predict(float64(age))+residual)
			}
		}
	}
	return p
}

// SyntheticCSV is the content of data/australia/panel.csv, in whole dollars.
func SyntheticCSV() []byte {
	const seed = 1
	p := Synthetic(seed)
	text := []byte("id,year,age,income\n")
	for row, person := range p.Person {
		text = fmt.Appendf(text, "%d,%d,%d,%.0f\n", person+1, p.Year[row], p.Age[row], math.Exp(p.LogIncome[row]))
	}
	return text
}
