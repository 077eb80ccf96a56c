package conformance

import (
	"context"
	"fmt"
	"math"

	"tenure/internal/parallel"
)

// An Outcome is how a check ended.
type Outcome string

// The outcomes. A check is skipped if the model lacks what it tests.
const (
	Passed  Outcome = "passed"
	Failed  Outcome = "failed"
	Skipped Outcome = "skipped"
)

// FindingsName is the artifact of a stage that checks a model.
const FindingsName = "findings"

// A Finding is the result of one check.
type Finding struct {
	Check   string  `col:"check" json:"check"`
	Outcome Outcome `col:"outcome" json:"outcome"`
	// Detail says what to mend, or why the check was skipped.
	Detail string `col:"detail" json:"detail,omitempty"`
}

// A Checker runs checks, and keeps their findings.
type Checker struct {
	Context context.Context
	Runner  parallel.Runner
	// Starting, if set, hears of each check.
	Starting func(check string)
	Findings []Finding
}

// Run runs one check, and reports whether it passed.
func (c *Checker) Run(check string, run func(*T)) bool {
	if c.Starting != nil {
		c.Starting(check)
	}
	t := &T{Checker: c, finding: Finding{Check: check, Outcome: Passed}}
	func() {
		defer func() {
			if cause := recover(); cause != nil && cause != (ended{}) {
				panic(cause)
			}
		}()
		run(t)
	}()
	c.Findings = append(c.Findings, t.finding)
	return t.finding.Outcome == Passed
}

// A T is a check in progress. Its methods are those of testing.T.
type T struct {
	*Checker
	finding Finding
	faults  int
}

// ended unwinds a check that can go no further.
type ended struct{}

// Errorf fails the check. Only its first few faults are kept, since one cause tends to show in many numbers.
func (t *T) Errorf(format string, args ...any) {
	const most = 3
	t.faults++
	if t.faults > 1 && t.faults <= most {
		t.finding.Detail += "\n"
	}
	if t.faults <= most {
		t.finding.Outcome, t.finding.Detail = Failed, t.finding.Detail+fmt.Sprintf(format, args...)
	}
}

// Fatalf fails the check and ends it.
func (t *T) Fatalf(format string, args ...any) {
	t.Errorf(format, args...)
	panic(ended{})
}

// Must fails the check and ends it if there is an error.
func (t *T) Must(err error) {
	if err != nil {
		t.Fatalf("%v", err)
	}
}

// SkipIf ends a check that cannot be made.
func (t *T) SkipIf(lacking bool, why string) {
	if lacking {
		t.finding.Outcome, t.finding.Detail = Skipped, why
		panic(ended{})
	}
}

// Near fails the check unless got is within tolerance of want. NaN is near nothing.
func (t *T) Near(what string, got, want, tolerance float64) {
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, and should be %.10g", what, got, want)
	}
}
