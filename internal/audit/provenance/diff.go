package provenance

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"tenure/internal/table"
	"tenure/pipeline"
)

// A Difference is what changed from one run to another.
type Difference struct {
	From   int     `json:"from"`
	To     int     `json:"to"`
	Causes []Cause `json:"causes"`
	// Sentences are those of documents whose numbers changed. Those with a change of sign come first.
	Sentences []Sentence `json:"sentences"`
	// Estimates and Headlines are the most telling of what moved.
	Estimates []Estimate `json:"estimates"`
	Headlines []Headline `json:"headlines"`
	Moved     []Movement `json:"moved"`
	Added     []string   `json:"added"`
	Removed   []string   `json:"removed"`
	// Unmoved stages ran again and gave the same numbers.
	Unmoved []string `json:"unmoved"`
	// OutOfDate stages differ, but the later run left them behind its other changes, so they are not compared.
	OutOfDate []string `json:"out_of_date"`
	// Samples are those that changed.
	Samples []SampleChange `json:"samples"`
}

// A Cause is a changed parameter, file or piece of code, and the stages that it enters.
type Cause struct {
	pipeline.Change
	// Replaces is the path of the file that the stages read before, if it was another.
	Replaces string   `json:"replaces,omitempty"`
	Stages   []string `json:"stages"`
}

// A Movement is how one stage's results changed.
type Movement struct {
	Stage string `json:"stage"`
	// Causes index those of the [Difference] that reach the stage.
	Causes  []int  `json:"causes"`
	Numbers []Move `json:"numbers"`
	// Other lists what changed in a stage that has no table of numbers.
	Other []string `json:"other,omitempty"`
	// CaughtUp is set if the stage was out of date in the earlier run, so that changes before that run moved it too.
	CaughtUp bool `json:"caught_up,omitempty"`
}

// A Move is one number in two runs. It is nil in a run that lacks it.
type Move struct {
	Row    string   `json:"row"`
	Column string   `json:"column,omitempty"`
	From   *float64 `json:"from"`
	To     *float64 `json:"to"`

	// points is the percentage points in one unit of a rate, and 0 for any other number.
	points float64
	// diagnostic marks a residual or a count of solves, which is no result.
	diagnostic bool
}

// Compare finds what changed between two runs of a project.
func Compare(engine *pipeline.Engine, earlier, later *pipeline.Run, headlines Headlines) (*Difference, error) {
	d := &Difference{
		From: earlier.Number, To: later.Number, Causes: []Cause{}, Estimates: []Estimate{}, Headlines: []Headline{},
		Moved: []Movement{}, Added: []string{}, Removed: []string{}, Unmoved: []string{}, OutOfDate: []string{}, Samples: []SampleChange{},
	}
	before, _ := Load(engine, earlier)
	after, lost := Load(engine, later)
	if len(lost) > 0 {
		return nil, collected(later, lost[0], nil)
	}
	c := comparison{d, engine, before, after, staleSteps(before), staleSteps(after)}
	passedOn := map[string][]int{} // the causes that changed a stage's results
	for _, now := range after.All() {
		entry, existed := earlier.Entry(now.Stage)
		was, kept := before[now.Stage]
		switch {
		case !existed:
			d.Added = append(d.Added, now.Stage)
			continue
		case entry.Key == now.Key && slices.Equal(entry.Outputs, now.Outputs):
			continue
		case !kept:
			return nil, collected(earlier, now.Stage, nil)
		case entry.Key == now.Key:
			was = beforeForcing(was)
		}
		if c.staleAfter[now.Stage] {
			d.OutOfDate = append(d.OutOfDate, now.Stage)
			continue
		}
		causes := d.causesOf(was, now, passedOn)
		if !slices.Equal(was.Record.Artifacts, now.Record.Artifacts) {
			passedOn[now.Stage] = causes
		}
		c.addEstimates(was, now, headlines)
		m := Movement{Stage: now.Stage, Causes: causes, CaughtUp: c.staleBefore[now.Stage]}
		if err := m.measure(engine, was, now); err != nil {
			return nil, collected(earlier, now.Stage, err)
		}
		headlines.markRates(&m)
		d.spareMarks(&m)
		if len(m.Numbers)+len(m.Other) > 0 {
			d.Moved = append(d.Moved, m)
		} else {
			d.Unmoved = append(d.Unmoved, now.Stage)
		}
	}
	for _, entry := range earlier.Entries {
		if _, exists := later.Entry(entry.Stage); !exists {
			d.Removed = append(d.Removed, entry.Stage)
		}
	}
	sentences, err := changedSentences(engine, before, after)
	if err != nil {
		return nil, collected(earlier, "a document", err)
	}
	d.Sentences = sentences
	return d, c.addHeadlines(headlines)
}

// beforeForcing puts back the outputs that a step had, since a forced run replaces the record under its key.
func beforeForcing(s Step) Step {
	record := *s.Record
	record.Artifacts = nil
	for _, output := range s.Outputs {
		artifact, _ := s.Record.Artifact(output.Artifact)
		artifact.Name, artifact.Hash = output.Artifact, output.Hash
		record.Artifacts = append(record.Artifacts, artifact)
	}
	return Step{Entry: s.Entry, Record: &record}
}

// forced is the Part of a cause that is in no recipe.
const forced = "forced"

func collected(run *pipeline.Run, stage string, err error) error {
	if err != nil {
		return fmt.Errorf("the results of %s cannot be compared; tenure gc may have dropped them: %w", stage, err)
	}
	return fmt.Errorf("the cache no longer holds %s as of run %d; tenure gc may have dropped it", stage, run.Number)
}

// spareMarks takes a change in the data's status off a stage's causes where it only reworded the notes. It can also hide or reveal a cell.
func (d *Difference) spareMarks(m *Movement) {
	if len(m.Numbers) > 0 && !slices.ContainsFunc(m.Numbers, func(move Move) bool { return move.From == nil || move.To == nil }) {
		m.Causes = slices.DeleteFunc(slices.Clone(m.Causes), func(i int) bool { return d.Causes[i].Part == "marks" })
	}
}

// causesOf files the changes to a step's own recipe, and adds those that reach
// it through inputs whose content changed.
func (d *Difference) causesOf(was, now Step, passedOn map[string][]int) []int {
	causes := []int{}
	for _, cause := range ownCauses(was, now) {
		i := slices.IndexFunc(d.Causes, func(c Cause) bool { return c.Change == cause.Change })
		if i < 0 {
			i = len(d.Causes)
			d.Causes = append(d.Causes, cause)
		}
		d.Causes[i].Stages = append(d.Causes[i].Stages, now.Stage)
		causes = append(causes, i)
	}
	for _, content := range now.Record.Recipe.Inputs {
		if !slices.Contains(was.Record.Recipe.Inputs, content) {
			causes = append(causes, passedOn[now.Inputs[content.Input].Stage]...)
		}
	}
	slices.Sort(causes)
	return slices.Compact(causes)
}

// ownCauses lists the changes to a step's recipe, but for what earlier stages gave it.
func ownCauses(was, now Step) (causes []Cause) {
	if was.Key == now.Key {
		return []Cause{{Change: pipeline.Change{Part: forced}}}
	}
	var files []Cause
	for _, change := range now.Record.Recipe.Changes(was.Record.Recipe, now.Inputs) {
		switch change.Part {
		case "input":
		case "file":
			files = append(files, fileCause(change, was.Inputs, now.Inputs))
		default:
			causes = append(causes, Cause{Change: change})
		}
	}
	// Another kind of file is read by another kind of stage, whose code and settings then differ as a matter of course.
	if len(files) > 0 && was.Record.Recipe.Kind != now.Record.Recipe.Kind {
		return files
	}
	return append(causes, files...)
}

// fileCause adds to a change the path that the file had in the earlier run.
func fileCause(change pipeline.Change, was, now pipeline.Inputs) Cause {
	cause := Cause{Change: change}
	if gone := was[change.Name]; change.To == "" && gone.Path != "" {
		cause.Name = gone.Path
	}
	for _, label := range slices.Sorted(maps.Keys(now)) {
		if now[label].Path == change.Name && was[label].Path != change.Name {
			cause.Replaces = was[label].Path
		}
	}
	return cause
}

// numberArtifacts hold an exhibit's numbers and a solution's summary.
var numberArtifacts = []string{"parquet", "summary"}

func (m *Movement) measure(engine *pipeline.Engine, was, now Step) error {
	m.Numbers = []Move{}
	for _, name := range numberArtifacts {
		old, _ := was.Record.Artifact(name)
		if fresh, ok := now.Record.Artifact(name); ok && old.Hash != "" {
			before, err := readNumbers(engine, old.Hash)
			if err != nil {
				return err
			}
			after, err := readNumbers(engine, fresh.Hash)
			if err != nil {
				return err
			}
			if before != nil || after != nil {
				for _, move := range moves(before, after) {
					measured := func(metric pipeline.Metric) bool { return move.Column == "" && metric.Name == move.Row }
					// A calibration's objective is among its metrics, and is a result too.
					move.diagnostic = move.Row != "objective" && slices.ContainsFunc(slices.Concat(was.Record.Metrics, now.Record.Metrics), measured)
					m.Numbers = append(m.Numbers, move)
				}
				return nil
			}
		}
	}
	for _, artifact := range now.Record.Artifacts {
		if slices.Contains(was.Record.Artifacts, artifact) {
			continue
		}
		name := artifact.Name
		if i := slices.IndexFunc(now.Outputs, func(o pipeline.Output) bool { return o.Artifact == name }); i >= 0 {
			name = now.Outputs[i].Path
		}
		m.Other = append(m.Other, name)
	}
	return nil
}

type number struct {
	Row    string  `col:"row"`
	Column string  `col:"column"`
	Value  float64 `col:"value"`
}

// readNumbers returns nil for an artifact of any other shape than an exhibit's or a summary's.
func readNumbers(engine *pipeline.Engine, hash pipeline.Hash) ([]number, error) {
	content, err := engine.Read(hash)
	if err != nil {
		return nil, err
	}
	if numbers, err := table.DecodeRows[number](content); err == nil {
		return numbers, nil
	}
	var numbers []number
	summary, _ := table.DecodeRows[struct {
		Name  string  `col:"name"`
		Value float64 `col:"value"`
	}](content)
	for _, n := range summary {
		numbers = append(numbers, number{Row: n.Name, Value: n.Value})
	}
	return numbers, nil
}

func moves(before, after []number) []Move {
	var all []Move
	index := map[[2]string]int{}
	place := func(n number) *Move {
		at := [2]string{n.Row, n.Column}
		if _, known := index[at]; !known {
			index[at], all = len(all), append(all, Move{Row: n.Row, Column: n.Column})
		}
		return &all[index[at]]
	}
	for _, n := range after {
		place(n).To = ifFinite(n.Value)
	}
	for _, n := range before {
		place(n).From = ifFinite(n.Value)
	}
	return slices.DeleteFunc(all, Move.still)
}

func (m Move) still() bool { return m.From == m.To || m.From != nil && m.To != nil && *m.From == *m.To }

func ifFinite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return &v
}
