package stages

import "tenure/internal/study"

// models are the values that a study's `model` key may take.
var models []study.Model

func register(model study.Model) { models = append(models, model) }
