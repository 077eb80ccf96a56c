package stages

import (
	"tenure/stages/internal/switzerland"
	"tenure/stages/internal/us"
)

func init() {
	register(us.Model)
	register(switzerland.Model)
}
