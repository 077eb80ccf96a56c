package stages

import "tenure/stages/internal/netherlands"

func init() { register(netherlands.Model) }
