package serve

import (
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
	// Set holds the policies that were moved, as stages.Policy gives values.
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
func (r request) scenario(policies []stages.Policy) (string, error) {
	if utf8.RuneCountInString(r.Title) > longestTitle || strings.ContainsFunc(r.Title, unicode.IsControl) {
		return "", fmt.Errorf("the title must be one line of at most %d characters", longestTitle)
	}
	head := struct {
		Title   string `toml:"title"`
		Balance string `toml:"balance,omitempty"`
	}{strings.TrimSpace(r.Title), r.Balance}
	if head.Title == "" {
		head.Title = "My reform"
	}
	if r.Balance != "" && !slices.ContainsFunc(policies, func(p stages.Policy) bool { return p.Name == r.Balance && p.Lever }) {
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
		value, err := policies[i].TOML(r.Set[name])
		if err != nil {
			return "", &fieldError{policies[i], err}
		}
		keys = fmt.Appendf(keys, "set.%s = %s\n", name, value)
	}
	return string(keys), nil
}
