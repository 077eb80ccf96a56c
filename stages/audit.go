package stages

import (
	"slices"

	"tenure/internal/audit"
	"tenure/internal/study"
	"tenure/pipeline"
)

// auditStages judge the studies and report on them, in the order of their models.
func (p *Project) auditStages() []pipeline.Stage { return audit.Plan(inModelOrder(p.exhibitors())) }

func inModelOrder(studies []*study.Study) []*study.Study {
	rank := func(s *study.Study) int {
		return slices.IndexFunc(models, func(m study.Model) bool { return m.Name == s.Model.Name })
	}
	return slices.SortedStableFunc(slices.Values(studies), func(a, b *study.Study) int { return rank(a) - rank(b) })
}

// A Study describes one of a project's studies.
type Study struct {
	Name, Title, Citation string
	// Published is the project's file of the numbers that the paper prints, or "".
	Published string
}

// Studies lists the project's studies, by name.
func (p *Project) Studies() []Study {
	studies := make([]Study, len(p.studies))
	for i, s := range p.studies {
		studies[i] = Study{s.Name, s.Title, s.Model.Citation, audit.Published(s)}
	}
	return studies
}

// Headlines lists, by study, the names of the main results in its steady states' summaries.
func (p *Project) Headlines() map[string][]string {
	headlines := map[string][]string{}
	for _, s := range p.studies {
		for _, row := range s.Model.Rows {
			if row.Headline {
				headlines[s.Name] = append(headlines[s.Name], row.Key)
			}
		}
	}
	return headlines
}

// Results lists, by study, the declarations of its results.
func (p *Project) Results() map[string][]study.Row {
	results := map[string][]study.Row{}
	for _, s := range p.studies {
		results[s.Name] = s.Rows(study.Case{Name: study.Baseline, Baseline: study.Baseline}) // those of a reform, with its gains
	}
	return results
}

// Unavailable lists the exhibits of a study's paper that it cannot make as it is set up, with the reasons.
func (p *Project) Unavailable(name string) []study.Unavailable {
	for _, s := range p.studies {
		if s.Name == name {
			return slices.Clone(s.Unavailable)
		}
	}
	return nil
}
