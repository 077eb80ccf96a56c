// Package residents holds the ways in which every model of housing groups its households.
package residents

import (
	"math"

	"tenure/internal/economy"
)

// The tenures, as a cell's Class.
const (
	Renters        = "renters"
	OwnerOccupiers = "owner_occupiers"
	Landlords      = "landlords"
)

// Splits are those by income decile, age and tenure.
func Splits() []economy.Split {
	aged := func(key string, from, below int) economy.Group {
		return economy.Group{Key: key, Has: func(c *economy.Cell) bool { return from <= c.Age && c.Age < below }}
	}
	tenure := economy.Split{Dimension: "tenure"}
	for _, key := range []string{Renters, OwnerOccupiers, Landlords} {
		tenure.Groups = append(tenure.Groups, economy.Group{Key: key, Has: func(c *economy.Cell) bool { return c.Class == key }})
	}
	ages := []economy.Group{aged("under_35", 1, 35), aged("35_to_49", 35, 50), aged("50_to_64", 50, 65), aged("65_plus", 65, math.MaxInt)}
	return []economy.Split{
		{Dimension: "income_decile", Parts: 10, Rank: func(c *economy.Cell) float64 { return c.Income }},
		{Dimension: "age", Groups: ages},
		tenure,
	}
}
