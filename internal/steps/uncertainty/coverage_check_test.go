//go:build check

package uncertainty

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// Each trial draws a panel and a target afresh, and goes through every stage to the exhibit.
func TestIntervalsCoverTheTrueEffect(t *testing.T) {
	const trials, wealthError = 200, 0.008
	trueEffect := -0.1 * 2 * 2 * math.Sqrt(0.2)
	covered := 0
	for seed := range uint64(trials) {
		wealth := 0.4 + wealthError*rand.New(rand.NewPCG(seed, 1)).NormFloat64()
		targets := fmt.Sprintf("moment,value,standard_error\nwealth,%v,%v\n", wealth, wealthError)
		found := newProject(t, withPanel+withTargets, map[string]string{"panel.csv": panelOf(500, seed), "targets.csv": targets}).table(exhibitID)
		if math.Abs(number(found, "wealth", "change")-trueEffect) <= 1.96*number(found, "wealth", "sampling") {
			covered++
		}
	}
	t.Logf("%d of %d intervals cover the true effect", covered, trials)
	if share := float64(covered) / trials; share < 0.9 || share > 0.98 {
		t.Errorf("95%% intervals cover %.1f%% of the time", 100*share)
	}
}
