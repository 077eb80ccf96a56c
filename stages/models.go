package stages

import (
	"tenure/internal/study"
	"tenure/stages/internal/ahuri"
	"tenure/stages/internal/australia"
	"tenure/stages/internal/netherlands"
	"tenure/stages/internal/switzerland"
	"tenure/stages/internal/us"
)

// models are the values that a study's `model` key may take.
var models = []study.Model{australia.Model, us.Model, switzerland.Model, netherlands.Model, ahuri.Model}
