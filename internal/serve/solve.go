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
	"tenure/internal/steps/reform"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// scenarioName is that of the reform on the page. Its latest exhibits are ordinary files, such as outputs/STUDY/reform-page.csv.
const scenarioName = "page"

// A message is one line of the answer to a request. It has one of its parts, or an error with the policy at fault.
type message struct {
	TOML     string `json:"toml,omitempty"`
	Progress string `json:"progress,omitempty"`
	Table    *table `json:"table,omitempty"`
	Done     bool   `json:"done,omitempty"`
	Error    string `json:"error,omitempty"`
	Policy   string `json:"policy,omitempty"`
}

type table struct {
	Part        string         `json:"part"` // "effects", "budget" or "winners"
	Provisional bool           `json:"provisional"`
	Grid        *render.Grid   `json:"grid"`
	Numbers     []render.Entry `json:"numbers"`
	CSV         string         `json:"csv"`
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
	out.send(message{TOML: fmt.Sprintf("[studies.%q.scenarios.my_reform]\n%s", asked.Study, keys)})
	ctx, done, err := s.takeTurn(r.Context())
	if err == nil {
		defer done()
		err = s.answer(ctx, asked.Study, keys, out)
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
	keys, err = asked.scenario(policies)
	return asked, keys, err
}

// explain leaves out the name of the stage that failed, which means nothing on the page.
func explain(err error) string {
	if failed, ok := errors.AsType[*pipeline.StageError](err); ok {
		return "This reform could not be solved: " + failed.Err.Error()
	}
	return err.Error()
}

// answer solves on the paper's grid, which is quick, and then on the accurate one.
func (s *Server) answer(ctx context.Context, study, keys string, out *stream) error {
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
	main := study + "/" + reform.ID(scenarioName)
	for _, step := range []struct {
		doing, accuracy string
		parts           []string
	}{
		{"Finding a quick answer", "paper", []string{"effects"}},
		{"Finding the accurate answer", "accurate", []string{"effects", "budget", "winners"}},
	} {
		planned, err := s.project.Try(study, scenarioName, fmt.Sprintf("%saccuracy = %q\n", keys, step.accuracy))
		if err != nil {
			return err
		}
		graph, err := pipeline.NewGraph(planned)
		if err != nil {
			return err
		}
		doing = step.doing
		for _, part := range step.parts {
			t, err := makeTable(ctx, engine, graph, strings.TrimSuffix(main+"-"+part, "-effects"))
			if err != nil {
				return err
			}
			t.Part, t.Provisional = part, step.accuracy == "paper"
			out.send(message{Table: t})
		}
	}
	return nil
}

func makeTable(ctx context.Context, engine *pipeline.Engine, graph *pipeline.Graph, stage string) (*table, error) {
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
	made, _, err := exhibit.Decode(func(name string) ([]byte, error) {
		if artifact, ok := record.Artifact(name); ok {
			return engine.Read(artifact.Hash)
		}
		return nil, nil
	})
	if err != nil {
		return nil, err
	}
	grid, errGrid := made.Grid()
	csv, errCSV := made.CSV()
	return &table{Grid: grid, Numbers: made.Entries(), CSV: string(csv)}, errors.Join(errGrid, errCSV)
}
