package reform

import (
	"cmp"
	"math"
	"slices"

	"tenure/internal/economy"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// A view is the way in which some households meet a reform.
type view int

const (
	bornUnderIt view = iota // in the new steady state
	inLongRun               // today's households, set down in it
	onPath
)

// A gain is a group's, with its parts in money. A part that is not known is NaN.
type gain struct {
	artifact.Group
	view               view
	key                string
	whole              bool // it is all of its population
	law, prices, lever float64
}

// steps are the groups' gains with only the law, and with the law and prices.
type steps struct {
	law, prices []artifact.Group
	// failed is set if they could not be found.
	failed bool
}

func readGroups(task *pipeline.Task, input, name string) ([]artifact.Group, error) {
	if !task.Has(input, name) {
		return nil, nil
	}
	return artifact.Read[artifact.Group](task, input, name)
}

func readSteps(task *pipeline.Task, input string) (s steps, caveats economy.Caveats, err error) {
	law, errLaw := readGroups(task, input, artifact.AfterLawName)
	prices, errPrices := readGroups(task, input, artifact.AfterPricesName)
	caveats, err = artifact.ReadCaveats(task, input)
	return steps{law, prices, len(caveats) > 0}, caveats, cmp.Or(errLaw, errPrices, err)
}

// findGroup finds a group among those of another solve. A population's own row is found whatever its key.
func findGroup(groups []artifact.Group, like artifact.Group, whole bool) (artifact.Group, bool) {
	for _, g := range groups {
		if g.Population == like.Population && (whole || g.Dimension == like.Dimension && g.Group == like.Group) {
			return g, true
		}
	}
	return artifact.Group{}, false
}

// split fills in the parts. A step that is not stored completed the reform.
func (s steps) split(g *gain) {
	after := func(step []artifact.Group) float64 {
		if found, ok := findGroup(step, g.Group, g.whole); ok {
			return found.MeanMoney
		}
		if len(step) > 0 || s.failed {
			return math.NaN()
		}
		return g.MeanMoney
	}
	law, prices := after(s.law), after(s.prices)
	g.law, g.prices, g.lever = law, prices-law, g.MeanMoney-prices
}

func gainsOf(groups []artifact.Group, seen view) (gains []gain) {
	for i, g := range groups {
		gains = append(gains, gain{Group: g, view: seen, whole: i == 0 || g.Population != groups[i-1].Population})
	}
	return gains
}

// readGains lists the groups of a table of winners, the living first. With a path, the living's gains are the path's. They are
// in the groups of the long-run comparison, which has their taxes, unless ownGroups asks for those that the path itself gives.
func readGains(task *pipeline.Task, ownGroups bool) (gains []gain, caveats economy.Caveats, err error) {
	born, errBorn := readGroups(task, gainsInput, artifact.WelfareName)
	compared, errCompared := readGroups(task, livingInput, artifact.WelfareName)
	lived, errLived := readGroups(task, pathInput, artifact.WelfareName)
	replaced, errReplaced := readGroups(task, pathInput, artifact.ReplacedName)
	longRunSteps, longRunCaveats, errLongRun := readSteps(task, splitInput)
	pathSteps, pathCaveats, errPath := readSteps(task, pathSplitInput)
	if err := cmp.Or(errBorn, errCompared, errLived, errReplaced, errLongRun, errPath); err != nil {
		return nil, nil, err
	}
	living := gainsOf(compared, inLongRun)
	switch {
	case ownGroups || len(lived) > 0 && len(compared) == 0:
		living = gainsOf(lived, onPath)
		for i, g := range living {
			if taxed, ok := findGroup(compared, g.Group, g.whole); ok {
				living[i].TaxMoney = taxed.TaxMoney
			}
		}
	case task.Has(pathInput, ""):
		living = alongPath(living, slices.Concat(replaced, lived))
	}
	gains = append(gainsOf(born, bornUnderIt), living...)
	for i := range gains {
		g := &gains[i]
		g.key = cmp.Or(g.key, g.Dimension+"."+g.Group.Group)
		if slices.ContainsFunc(gains[:i], func(earlier gain) bool { return earlier.key == g.key }) {
			g.key = g.Population + "." + g.key
		}
		if g.view == onPath {
			pathSteps.split(g)
		} else {
			longRunSteps.split(g)
		}
	}
	slices.SortStableFunc(gains, func(a, b gain) int { return cmp.Compare(b.rank(), a.rank()) })
	return gains, slices.Concat(longRunCaveats, pathCaveats), nil
}

// rank puts those who are alive today first.
func (g gain) rank() int {
	switch {
	case g.view == bornUnderIt:
		return 0
	case g.Population == economy.Living:
		return 2
	}
	return 1
}

// alongPath gives the groups of a long-run comparison their gains on a path, and drops those that it lacks.
func alongPath(compared []gain, lived []artifact.Group) (gains []gain) {
	for _, g := range compared {
		if found, ok := findGroup(lived, g.Group, g.whole); ok {
			found.TaxMoney, found.Partial = g.TaxMoney, g.Partial
			gains = append(gains, gain{Group: found, view: onPath, whole: g.whole, key: g.Dimension + "." + g.Group.Group})
		}
	}
	return gains
}

// bySplit cuts the gains where their population or dimension changes.
func bySplit(gains []gain) (splits [][]gain) {
	for i, g := range gains {
		if g.whole || gains[i-1].whole || g.Dimension != gains[i-1].Dimension {
			splits = append(splits, nil)
		}
		splits[len(splits)-1] = append(splits[len(splits)-1], g)
	}
	return splits
}

// leverYield is what the lever raises, in money a household and period, or NaN.
func leverYield(task *pipeline.Task) (float64, error) {
	if !task.Has(splitInput, artifact.SummaryName) {
		return math.NaN(), nil
	}
	summary, err := artifact.ReadSummary(task, splitInput)
	return summary.Get(artifact.LeverYield), err
}

// BeforeLever is what a reform raises or costs before its lever moves, in money a household and period. It is NaN if that is not known.
func (about Subject) BeforeLever(task *pipeline.Task, e Effects) (float64, error) {
	change := e.after.accounts.Sum() - e.before.accounts.Sum()
	if about.Lever == nil || change == 0 && e.lever(about.Lever.Name).Size == 0 {
		return change, nil
	}
	yield, err := leverYield(task)
	return change - yield, err
}
