package stages

import "tenure/stages/internal/ahuri"

func init() { register(ahuri.Model) }
