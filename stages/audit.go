package stages

import "tenure/pipeline"

// auditStages are the stages that span all studies.
func (p *Project) auditStages() []pipeline.Stage { return nil }
