package pipeline

import (
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
)

// A Kind is a computation that takes parameters of type P.
type Kind[P any] struct{ kind *kind }

type kind struct {
	name     string
	packages []string // whose source, with their imports', is the kind's code
	run      func(context.Context, *Task, json.RawMessage) error
}

// kinds lets a job on another machine find a kind by name.
var kinds sync.Map

// NewKind registers a kind under a name unique in the program. Assign it to a
// package-level variable: the kind's code is the source of that package and of
// all it imports.
//
// P is plain data: exported numbers, strings, booleans, and structs, slices,
// pointers and string-keyed maps of them. run must be deterministic and read
// nothing but its parameters and its [Task]. A field tagged `key:"-"` is left out
// of the key, so no result may depend on it: it suits a line number for an error.
func NewKind[P any](name string, run func(context.Context, *Task, P) error) Kind[P] {
	k := &kind{name: name, packages: declaringPackages(reflect.ValueOf(run).Pointer())}
	k.run = func(ctx context.Context, task *Task, encoded json.RawMessage) error {
		var parameters P
		if err := json.Unmarshal(encoded, &parameters); err != nil {
			return err
		}
		return run(ctx, task, parameters)
	}
	if _, taken := kinds.LoadOrStore(name, k); taken {
		panic(fmt.Sprintf("pipeline: two kinds are named %q", name))
	}
	return Kind[P]{k}
}

// Stage makes a stage of this kind. Parameters that are not plain data are
// reported by [NewGraph].
func (k Kind[P]) Stage(name string, parameters P, inputs Inputs) Stage {
	stage := Stage{Name: name, Inputs: inputs, kind: k.kind}
	list := settingLists.Get().(*[]Setting)
	defer settingLists.Put(list)
	*list = (*list)[:0]
	if stage.err = flatten(list, "", reflect.ValueOf(parameters)); stage.err == nil {
		stage.encoded, stage.err = json.Marshal(parameters)
	}
	stage.parameters = append(stage.parameters, *list...)
	return stage
}

// settingLists spare each stage the growing of its own.
var settingLists = sync.Pool{New: func() any { return new([]Setting) }}

// declaringPackages lists the package of the function and those of NewKind's
// callers, since a wrapper's closure hides the code that it was handed.
func declaringPackages(function uintptr) []string {
	packages := []string{packageOf(runtime.FuncForPC(function).Name())}
	callers := make([]uintptr, 32)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		packages = append(packages, packageOf(frame.Function))
	}
	slices.Sort(packages)
	return slices.Compact(packages)
}

// packageOf cuts "a/b.F[...].func1" to "a/b".
func packageOf(function string) string {
	function, _, _ = strings.Cut(function, "[")
	lastSlash := strings.LastIndex(function, "/") + 1
	base, _, _ := strings.Cut(function[lastSlash:], ".")
	return function[:lastSlash] + strings.ReplaceAll(base, "%2e", ".")
}
