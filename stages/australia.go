package stages

import "tenure/stages/internal/australia"

func init() { register(australia.Model) }
