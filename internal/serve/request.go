package serve

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/BurntSushi/toml"

	"tenure/stages"
)

// A request is a reform as the page's form has it.
type request struct {
	Study string `json:"study"`
	Title string `json:"title"`
	// Reform is one of the study's own, to start from. Baseline is the law to start from if there is no such reform.
	Reform   string `json:"reform"`
	Baseline string `json:"baseline"`
	// Set holds the policies that were moved from those, as stages.Policy.Literal takes values.
	Set     map[string]string `json:"set"`
	Balance string            `json:"balance"`
}

const longestTitle = 120

// A fieldError is a fault in one policy's value.
type fieldError struct {
	policy stages.Policy
	err    error
}

func (e *fieldError) Error() string {
	return e.policy.Label + ": " + e.err.Error()
}

// scenario checks the request against the study's policies, and writes the keys of its scenario.
// It writes none for one of the study's own reforms as it stands.
func (r request) scenario(policies []stages.Policy, offers []stages.Offer) (string, error) {
	reform := slices.IndexFunc(offers, func(o stages.Offer) bool { return o.Name == r.Reform && o.Baseline != "" })
	switch {
	case r.Reform != "" && reform < 0:
		return "", fmt.Errorf("the study has no reform %q", r.Reform)
	case r.Baseline != "" && !slices.ContainsFunc(offers, func(o stages.Offer) bool { return o.Name == r.Baseline }):
		return "", fmt.Errorf("the study has no baseline %q", r.Baseline)
	case reform >= 0 && len(r.Set) == 0 && r.Balance == offers[reform].Balance && strings.TrimSpace(r.Title) == "":
		return "", nil
	}
	if utf8.RuneCountInString(r.Title) > longestTitle || strings.ContainsFunc(r.Title, unicode.IsControl) {
		return "", fmt.Errorf("the title must be one line of at most %d characters", longestTitle)
	}
	head := struct {
		Title    string `toml:"title"`
		Extends  string `toml:"extends,omitempty"`
		Baseline string `toml:"baseline,omitempty"`
		Balance  string `toml:"balance,omitempty"`
	}{strings.TrimSpace(r.Title), r.Reform, r.Baseline, r.Balance}
	if reform >= 0 {
		head.Baseline, head.Balance = "", cmp.Or(r.Balance, "none")
	}
	if head.Title == "" {
		head.Title = "My reform"
	}
	inherited := reform >= 0 && r.Balance == offers[reform].Balance
	if r.Balance != "" && !inherited && !slices.ContainsFunc(policies, func(p stages.Policy) bool { return p.Name == r.Balance && p.Lever }) {
		return "", errors.New("the study cannot balance its budget that way")
	}
	keys, err := toml.Marshal(head)
	if err != nil {
		return "", err
	}
	for _, name := range slices.Sorted(maps.Keys(r.Set)) {
		i := slices.IndexFunc(policies, func(p stages.Policy) bool { return p.Name == name })
		if i < 0 {
			return "", fmt.Errorf("the study has no policy %q", name)
		}
		value, err := policies[i].Literal(r.Set[name])
		if err != nil {
			return "", &fieldError{policies[i], err}
		}
		keys = fmt.Appendf(keys, "set.%s = %s\n", name, value)
	}
	return string(keys), nil
}
