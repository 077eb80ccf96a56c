// Package byhand holds each of a model's policies to a case that was worked by hand.
package byhand

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"tenure/internal/param"
	"tenure/internal/testenv"
)

// Cases each change one policy of a law, and say what some amount then is.
type Cases[P any] struct {
	t       *testing.T
	law     P
	covered []string
}

// Under starts the cases of a law. The test fails at its end if some policy has none.
func Under[P any](t *testing.T, law P) *Cases[P] {
	c := &Cases[P]{t: t, law: law}
	t.Cleanup(func() {
		for _, d := range param.Declarations(reflect.TypeFor[P]()) {
			covers := func(name string) bool { return name == d.Name || strings.HasPrefix(d.Name, name+".") }
			if d.Role == param.Policy && !slices.ContainsFunc(c.covered, covers) {
				t.Errorf("the policy %s needs a case worked by hand", d.Name)
			}
		}
	})
	return c
}

// Elsewhere names policies, or tables of them, whose cases another test has.
func (c *Cases[P]) Elsewhere(names ...string) { c.covered = append(c.covered, names...) }

// Set is a case of a policy that is a number.
func (c *Cases[P]) Set(name string, value float64, amount func(P) float64, want float64) {
	c.t.Helper()
	c.Change(func(p *P) {
		if err := param.Set(p, name, value); err != nil {
			c.t.Fatal(err)
		}
	}, amount, want)
}

// Change is a case of any one policy. The amount must depend on it.
func (c *Cases[P]) Change(change func(*P), amount func(P) float64, want float64) {
	c.t.Helper()
	p := c.law
	change(&p)
	changed := param.Changed(c.law, p)
	if len(changed) != 1 {
		c.t.Fatalf("the case changes %d parameters, not one", len(changed))
	}
	name, rounding := changed[0].Name, 1e-7*max(math.Abs(want), 1)
	testenv.Near(c.t, "under another "+name+", the amount", amount(p), want, rounding)
	if math.Abs(amount(c.law)-want) <= rounding {
		c.t.Errorf("the case of %s does not depend on it", name)
	}
	c.covered = append(c.covered, name)
}

// Given is an amount under some other change, without which a policy would do nothing.
func Given[P any](change func(*P), amount func(P) float64) func(P) float64 {
	return func(p P) float64 {
		change(&p)
		return amount(p)
	}
}

// Keys lists the parameters of a type, for Elsewhere.
func Keys[P any]() []string { return param.Names(param.Fields(reflect.TypeFor[P]())) }
