package pipeline

import (
	"cmp"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// stateFolder holds a project's run records and, by default, its cache.
const stateFolder = ".tenure"

// Options configure an [Engine]. Only Project is required.
type Options struct {
	// Project is the folder that file inputs and outputs are relative to.
	Project string
	// Cache is the store's folder, which projects and people may share.
	// The default is .tenure in the project, where new results also go if the cache may only be read.
	Cache string
	// Cores is shared between stages and the loops inside them. The default is all.
	Cores int
	// Sources let each kind be fingerprinted by its own code.
	Sources []Source
	// Generated lists folders of the project from which the outputs of stages
	// that no longer exist are removed.
	Generated []string
	// Tidy says that the graphs hold all of the project's commands. An unedited
	// output that no command writes any more is then refused as an input, and
	// moved to .tenure/saved.
	Tidy bool
	// Scratch is the folder, outside the project, in which commands run. The
	// default is the system's temporary folder.
	Scratch string
	// Isolate confines outside programs where the system can: of the project,
	// the cache and the restricted places they can then read only their inputs.
	Isolate bool
	// Restricted lists those places, by absolute path. It may be nil.
	Restricted func() []string
	// Executor runs Heavy stages elsewhere. The default is here.
	Executor Executor
	// Observe is told of progress, one event at a time.
	Observe func(Event)
}

// An Engine brings graphs up to date in one project.
type Engine struct {
	options Options
	cache   *store
	state   *store // the project's own folder: run records
	code    *codebase
	observe sync.Mutex
	latest  atomic.Pointer[Run] // see lastRun
}

func (o Options) generates(file string) bool {
	return slices.ContainsFunc(o.Generated, func(dir string) bool { return within(file, dir) })
}

// Open prepares an engine. It writes nothing.
func Open(options Options) (*Engine, error) {
	var err error
	if options.Project, err = filepath.Abs(options.Project); err != nil {
		return nil, err
	}
	state := filepath.Join(options.Project, stateFolder)
	if options.Cache, err = filepath.Abs(cmp.Or(options.Cache, state)); err != nil {
		return nil, err
	}
	if options.Cores <= 0 {
		options.Cores = runtime.GOMAXPROCS(0)
	}
	e := &Engine{options: options, code: newCodebase(options.Sources)}
	if e.cache, err = openStore(options.Cache); err != nil {
		return nil, err
	}
	if e.state, err = openStore(state); err != nil {
		return nil, err
	}
	if e.cache.dir != e.state.dir && e.cache.isReadOnly() {
		e.cache = &store{dir: state, shared: e.state.shared, under: e.cache}
	}
	return e, nil
}

// Record reads the provenance stored under a key.
func (e *Engine) Record(key Key) (*Record, error) { return e.cache.record(key) }

// Read returns the stored artifact with the given hash.
func (e *Engine) Read(hash Hash) ([]byte, error) { return e.cache.readBlob(hash) }

// An Event is a step in the life of a stage, or of the whole run if Stage is empty.
type Event struct {
	Stage       string
	Step        Step
	Done, Total int // of Progressed; Total also of Planned
	Message     string
}

// A Step is the type of an [Event].
type Step string

// The steps. The last four end a stage.
const (
	Planned    Step = "planned" // the run knows how many stages it has
	Waiting    Step = "waiting" // for another process
	Started    Step = "started"
	Progressed Step = "progressed"
	Warned     Step = "warned"
	Ran        Step = "ran"
	Cached     Step = "cached"
	Failed     Step = "failed"
	Skipped    Step = "skipped" // something it needs has failed
)

func (e *Engine) notify(event Event) {
	if e.options.Observe != nil {
		e.observe.Lock()
		defer e.observe.Unlock()
		e.options.Observe(event)
	}
}

func (e *Engine) waiting(stage, message string) func() {
	return func() { e.notify(Event{Stage: stage, Step: Waiting, Message: message}) }
}

func (e *Engine) warn(stage, format string, args ...any) {
	e.notify(Event{Stage: stage, Step: Warned, Message: fmt.Sprintf(format, args...)})
}
