package serve

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"time"

	"tenure/internal/render"
	"tenure/internal/steps/brief"
	"tenure/internal/steps/reform"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
	"tenure/stages"
)

// scenarioName is that of the reform on the page. Its latest exhibits are ordinary files, such as outputs/STUDY/reform-page.csv.
const scenarioName = "page"

// A message is one line of the answer to a request. It has one of its parts, or an error with the policy at fault.
type message struct {
	TOML     string `json:"toml,omitempty"`
	Progress string `json:"progress,omitempty"`
	// Brief is markup, in which the server has escaped all text. Depth says how complete it is.
	Brief  string `json:"brief,omitempty"`
	Depth  string `json:"depth,omitempty"`
	Table  *table `json:"table,omitempty"`
	Done   bool   `json:"done,omitempty"`
	Error  string `json:"error,omitempty"`
	Policy string `json:"policy,omitempty"`
}

type table struct {
	Part string       `json:"part"` // "effects", "budget" or "winners"
	Grid *render.Grid `json:"grid"`
	CSV  string       `json:"csv"`
}

// A stream sends messages as they come, from any goroutine.
type stream struct {
	mu sync.Mutex
	w  http.ResponseWriter
}

func (s *stream) send(m message) {
	s.mu.Lock()
	defer s.mu.Unlock()
	control := http.NewResponseController(s.w)
	control.SetWriteDeadline(time.Now().Add(10 * time.Second)) // a reader that has stopped must not hold the turn
	json.NewEncoder(s.w).Encode(m)
	control.Flush()
}

func (s *Server) solve(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/x-ndjson")
	out := &stream{w: w}
	asked, keys, err := s.read(r)
	if err != nil {
		m := message{Error: err.Error()}
		if field, ok := errors.AsType[*fieldError](err); ok {
			m.Policy = field.policy.Name
		}
		w.WriteHeader(http.StatusBadRequest)
		out.send(m)
		return
	}
	scenario := asked.Reform
	if keys != "" {
		scenario = scenarioName
		out.send(message{TOML: fmt.Sprintf("[studies.%q.scenarios.my_reform]\n%s", asked.Study, keys)})
	}
	ctx, done, err := s.takeTurn(r.Context())
	if err == nil {
		defer done()
		err = s.answer(ctx, asked.Study, scenario, keys, out)
	}
	switch {
	case errors.Is(err, context.Canceled):
		out.send(message{Error: "A newer request took this one's place."})
	case err != nil:
		out.send(message{Error: explain(err)})
	default:
		out.send(message{Done: true})
	}
}

func (s *Server) read(r *http.Request) (asked request, keys string, err error) {
	decoder := json.NewDecoder(r.Body)
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&asked); err != nil {
		return asked, "", fmt.Errorf("the request cannot be read: %w", err)
	}
	policies, err := s.project.Policies(asked.Study)
	if err != nil {
		return asked, "", err
	}
	offers, _ := s.project.Offers(asked.Study)
	keys, err = asked.scenario(policies, offers)
	return asked, keys, err
}

// explain leaves out the name of the stage that failed, which means nothing on the page.
func explain(err error) string {
	if failed, ok := errors.AsType[*pipeline.StageError](err); ok {
		return "This reform could not be solved: " + failed.Err.Error()
	}
	return err.Error()
}

// answer gives the brief three times, each more complete: on the study's grid, accurately with its tables, and with its ranges.
func (s *Server) answer(ctx context.Context, study, scenario, keys string, out *stream) error {
	options, doing := s.options, ""
	options.Observe = func(event pipeline.Event) {
		if event.Step == pipeline.Started || event.Step == pipeline.Progressed {
			out.send(message{Progress: strings.TrimSuffix(fmt.Sprintf("%s: %s, %s", doing, event.Stage, event.Message), ", ")})
		}
	}
	engine, err := pipeline.Open(options)
	if err != nil {
		return err
	}
	for _, step := range []struct {
		doing, name string
		depth       stages.Depth
	}{
		{"Finding a quick answer", "quick", stages.Quick},
		{"Finding the accurate answer", "own", stages.Own},
		{"Trying other assumptions", "full", stages.Full},
	} {
		planned, name, err := s.project.TryBrief(study, scenario, keys, step.depth)
		if err != nil {
			return err
		}
		graph, err := pipeline.NewGraph(planned)
		if err != nil {
			return err
		}
		doing = step.doing
		read, err := run(ctx, engine, graph, name)
		if err != nil {
			return err
		}
		fragment, err := read(brief.FragmentName)
		if err != nil {
			return err
		}
		out.send(message{Brief: string(fragment), Depth: step.name})
		if step.depth != stages.Own {
			continue
		}
		if err := sendTables(ctx, engine, graph, study+"/"+reform.ID(scenario), out); err != nil {
			return err
		}
	}
	return nil
}

func sendTables(ctx context.Context, engine *pipeline.Engine, graph *pipeline.Graph, main string, out *stream) error {
	for _, part := range [][2]string{{"effects", ""}, {"budget", "-budget"}, {"winners", "-winners"}} {
		if _, planned := graph.Stage(main + part[1]); !planned {
			continue
		}
		t, err := makeTable(ctx, engine, graph, main+part[1])
		if err != nil {
			return err
		}
		t.Part = part[0]
		out.send(message{Table: t})
	}
	return nil
}

// run brings a stage up to date, and returns a reader of its artifacts, which gives nil for one that it lacks.
func run(ctx context.Context, engine *pipeline.Engine, graph *pipeline.Graph, stage string) (func(string) ([]byte, error), error) {
	if _, err := engine.Run(ctx, graph, stage); err != nil {
		return nil, err
	}
	statuses, err := engine.Status(graph, stage)
	if err != nil {
		return nil, err
	}
	record := statuses[len(statuses)-1].Record
	if record == nil {
		return nil, errors.New("a data file changed while the reform was solved; try again")
	}
	return func(name string) ([]byte, error) {
		if artifact, ok := record.Artifact(name); ok {
			return engine.Read(artifact.Hash)
		}
		return nil, nil
	}, nil
}

func makeTable(ctx context.Context, engine *pipeline.Engine, graph *pipeline.Graph, stage string) (*table, error) {
	read, err := run(ctx, engine, graph, stage)
	if err != nil {
		return nil, err
	}
	made, _, err := exhibit.Decode(read)
	if err != nil {
		return nil, err
	}
	grid, errGrid := made.Grid()
	csv, errCSV := made.CSV()
	return &table{Grid: grid, CSV: string(csv)}, errors.Join(errGrid, errCSV)
}
