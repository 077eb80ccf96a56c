package stages

import (
	ahuri "tenure/internal/papers/ahuri/plan"
	australia "tenure/internal/papers/australia/plan"
	australia2026 "tenure/internal/papers/australia2026/plan"
	netherlands "tenure/internal/papers/netherlands/plan"
	switzerland "tenure/internal/papers/switzerland/plan"
	us "tenure/internal/papers/us/plan"
	ustoday "tenure/internal/papers/ustoday/plan"
	program "tenure/internal/program/plan"
	"tenure/internal/study"
)

// models are the values that a study's `model` key may take.
var models = []study.Model{
	australia.Model, us.Model, switzerland.Model, netherlands.Model, ahuri.Model, ustoday.Model, australia2026.Model, program.Model,
}
