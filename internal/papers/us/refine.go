package us

import (
	"math"
	"slices"

	"tenure/internal/economy"
)

// Refine returns the economy on the accurate or the finer grid.
//
// Where sizes are far apart, all households on one wage change house together, and
// results jump about. So each step between two sizes is cut into as many parts as
// parts gives for it on the accurate grid, and into twice as many on the finer one.
// A step for which it gives 0 is an assumption about what can be had, and stays whole.
func (e Economy) Refine(accuracy economy.Accuracy, parts func(from, to float64) int) Economy {
	nodes, times := 1.25, 1
	if accuracy == economy.Finer {
		nodes, times = 2, 2
	}
	e.Grid.AssetNodes = int(math.Round(nodes * float64(e.Grid.AssetNodes)))

	houses, shelters := slices.Clone(e.HouseSizes), slices.Clone(e.ShelterSizes)
	for i, to := range e.ShelterSizes[1:] {
		from := e.ShelterSizes[i]
		count := times * parts(from, to)
		for k := 1; k < count; k++ {
			size := from + (to-from)*float64(k)/float64(count)
			shelters = append(shelters, size)
			if slices.Contains(e.HouseSizes, from) && slices.Contains(e.HouseSizes, to) {
				houses = append(houses, size)
			}
		}
	}
	if len(shelters) <= mostSizes { // a study with so many sizes needs no more
		slices.Sort(houses)
		slices.Sort(shelters)
		e.HouseSizes, e.ShelterSizes = houses, shelters
	}
	return e
}
