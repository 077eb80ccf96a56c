package stages

import (
	"slices"

	"tenure/internal/steps/brief"
	"tenure/internal/study"
	"tenure/pipeline"
)

// An Offer is a scenario as a starting point for trying a reform.
type Offer struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	// Baseline is the scenario that it is a reform of. It is empty for an economy in its own right.
	Baseline string `json:"baseline,omitempty"`
	Balance  string `json:"balance,omitempty"`
	// Start marks the one from which the study's reforms start, and Law those from which any does, or is meant to.
	Start bool `json:"start,omitempty"`
	Law   bool `json:"law,omitempty"`
	// Featured marks the reform to show first.
	Featured bool `json:"featured,omitempty"`
	// Values are those of its policies, as Policy gives them.
	Values map[string]string `json:"values"`
}

// Offers lists a study's scenarios, but for those that it adds to test its model.
func (p *Project) Offers(studyName string) ([]Offer, error) {
	s, err := p.find(studyName)
	if err != nil {
		return nil, err
	}
	var offers []Offer
	for _, c := range s.Cases {
		if c.Name != study.Baseline && s.Settings.Get("scenarios", c.Name) == nil {
			continue
		}
		o := Offer{Name: c.Name, Title: s.LawOf(c.Name), Baseline: c.Baseline, Balance: c.Balance, Values: map[string]string{}}
		o.Start, o.Featured = c.Name == s.Start(), c.Name == s.Model.Featured
		o.Law = o.Start || c.Baseline == "" || c.Transition != nil && c.Balance == "" ||
			slices.ContainsFunc(s.Cases, func(other study.Case) bool { return other.Baseline == c.Name })
		if o.Title == "" {
			o.Title = c.Title
		}
		for _, policy := range policiesUnder(s, c.Name) {
			o.Values[policy.Name] = policy.Value
		}
		offers = append(offers, o)
	}
	return offers, nil
}

// A Depth is how much of an answer to wait for.
type Depth = brief.Depth

// The depths: the study's own grid; the accurate answer; and that with its ranges over assumptions.
const (
	Quick = brief.Quick
	Own   = brief.Own
	Full  = brief.Full
)

// TryBrief is Try with the scenario's brief, whose stage it also names. With no keys, the scenario is the study's own.
func (p *Project) TryBrief(studyName, scenario, keys string, depth Depth) (stages []pipeline.Stage, name string, err error) {
	given := &keys
	if keys == "" {
		given = nil
	}
	stages, err = p.try(studyName, scenario, given, func(s *study.Study) error {
		c, err := s.Case(scenario)
		if err == nil {
			name, err = brief.Add(s, p.planModel, c, depth)
		}
		return err
	})
	return stages, name, err
}
