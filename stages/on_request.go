package stages

import (
	"tenure/internal/steps/brief"
	"tenure/internal/steps/compare"
	"tenure/internal/steps/reform"
	"tenure/internal/steps/uncertainty"
	"tenure/internal/study"
)

// onRequest are the exhibits that any scenario can have, by the ends of their IDs. Each is planned only when a target names it.
var onRequest = map[string]func(*study.Study, compare.Planner, study.Case) (string, error){
	uncertainty.Suffix: uncertainty.Add,
	string(brief.Full): func(s *study.Study, plan compare.Planner, c study.Case) (string, error) {
		return brief.Add(s, plan, c, brief.Full)
	},
}

// planRequested adds the exhibit that a target names, if it is made on request.
func (p *Project) planRequested(target string) {
	for _, s := range p.studies {
		for _, c := range s.Cases {
			for suffix, add := range onRequest {
				if c.Against == "" || target != s.Stage(reform.ID(c.Name)+suffix) || s.Has(target) {
					continue
				}
				// Loading has checked all that it reads. Should it fail, the target is reported as unknown.
				_, _ = p.request(s.Name, func(s *study.Study) (string, error) { return add(s, p.planModel, c) })
			}
		}
	}
}
