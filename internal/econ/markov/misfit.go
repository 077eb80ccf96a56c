package markov

import (
	"fmt"
	"math"
)

// Misfit says how a chain fails to stand for the process that it discretises, or
// returns "" if it is near enough: within a fifth in its spread, and within a
// factor of two in the rate at which shocks fade.
func (p AR1) Misfit(c Chain) string {
	if p.InnovationSD == 0 {
		return ""
	}
	fading := (1 - c.Persistence()) / (1 - p.Persistence)
	if math.Abs(c.SD()/p.SD()-1) <= 0.2 && fading >= 0.5 && fading <= 2 {
		return ""
	}
	return fmt.Sprintf("the income chain has a standard deviation of %.3g and a persistence of %.4g, where the process has %.3g and %.4g",
		c.SD(), c.Persistence(), p.SD(), p.Persistence)
}
