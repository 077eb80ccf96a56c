package provenance

import (
	"bytes"
	"cmp"
	"encoding/json"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"tenure/internal/render"
	"tenure/pipeline"
)

// CrateName is the file name that the RO-Crate specification fixes.
const CrateName = "ro-crate-metadata.json"

const processRunProfile = "https://w3id.org/ro/wfrun/process/0.5"

// A Crate describes a run as RO-Crate 1.1, in the Process Run profile: an
// action for each stage, from its parameters and inputs to its results.
type Crate struct {
	Run   *pipeline.Run
	Graph Graph
	// Root is the folder of the project in which the description lies.
	Root string
	// Within is the folder below the description that holds the project, if there is one.
	Within string
	// Holds says whether a project file is at hand. Others are described, but not as parts.
	Holds func(path string) bool
	// Terms says what is known of a file's origin. It may be nil.
	Terms func(path string) Terms
	// Configuration are the files that define the stages.
	Configuration []File
}

// Terms say where a file came from, and how it may be used and had.
type Terms struct{ Source, Licence, Citation, Access string }

type reference struct {
	ID string `json:"@id"`
}

// entity has the properties of every type that the crate uses.
type entity struct {
	ID            string      `json:"@id"`
	Type          string      `json:"@type"`
	Name          string      `json:"name,omitempty"`
	Description   string      `json:"description,omitempty"`
	Identifier    string      `json:"identifier,omitempty"`
	About         reference   `json:"about,omitzero"`
	ConformsTo    reference   `json:"conformsTo,omitzero"`
	DatePublished string      `json:"datePublished,omitempty"`
	License       string      `json:"license,omitempty"`
	Citation      reference   `json:"citation,omitzero"`
	Access        string      `json:"conditionsOfAccess,omitempty"`
	Version       string      `json:"version,omitempty"`
	Keywords      string      `json:"keywords,omitempty"`
	SHA256        string      `json:"sha256,omitempty"`
	ContentSize   string      `json:"contentSize,omitempty"`
	Format        string      `json:"encodingFormat,omitempty"`
	PropertyID    string      `json:"propertyID,omitempty"`
	Value         string      `json:"value,omitempty"`
	UnitText      string      `json:"unitText,omitempty"`
	StartTime     string      `json:"startTime,omitempty"`
	EndTime       string      `json:"endTime,omitempty"`
	Status        reference   `json:"actionStatus,omitzero"`
	Instrument    reference   `json:"instrument,omitzero"`
	Object        []reference `json:"object,omitempty"`
	Result        []reference `json:"result,omitempty"`
	ResourceUsage []reference `json:"resourceUsage,omitempty"`
	Requirements  []reference `json:"softwareRequirements,omitempty"`
	HasPart       []reference `json:"hasPart,omitempty"`
	Mentions      []reference `json:"mentions,omitempty"`
}

type crateBuilder struct {
	Crate
	entities []entity
	added    map[string]bool
	parts    []reference
	outputs  map[[2]string]pipeline.Output // by stage and artifact
	settings []reference
}

// JSON writes the crate, an entity a line. The same run gives the same bytes.
func (c Crate) JSON() ([]byte, error) {
	b := &crateBuilder{Crate: c, added: map[string]bool{}, outputs: map[[2]string]pipeline.Output{}}
	for _, s := range c.Graph {
		for _, output := range s.Outputs {
			b.outputs[[2]string{s.Stage, output.Artifact}] = output
		}
	}
	root := entity{
		ID: "./", Type: "Dataset", Name: "Tenure results", DatePublished: c.Run.Started.Format(time.RFC3339),
		Description: "Tables and figures, with the data, parameters and code behind each. Keywords give the status of inputs.",
		License:     "The code is under the MIT licence. Data files keep the terms of their sources.",
		ConformsTo:  b.add(entity{ID: processRunProfile, Type: "CreativeWork", Name: "Process Run Crate", Version: "0.5"}),
	}
	for _, file := range c.Configuration {
		b.settings = append(b.settings, b.file(file.Path, entity{SHA256: string(file.Hash), Description: "Configuration"}))
	}
	for _, s := range c.Graph.All() {
		root.Mentions = append(root.Mentions, b.action(s))
	}
	root.HasPart = b.parts
	descriptor := entity{ID: CrateName, Type: "CreativeWork", About: reference{"./"}, ConformsTo: reference{"https://w3id.org/ro/crate/1.1"}}

	var out bytes.Buffer
	separator := `{"@context":["https://w3id.org/ro/crate/1.1/context","https://w3id.org/ro/terms/workflow-run/context"],"@graph":[` + "\n"
	for _, e := range append([]entity{descriptor, root}, b.entities...) {
		line, err := json.Marshal(e)
		if err != nil {
			return nil, err
		}
		out.WriteString(separator)
		out.Write(line)
		separator = ",\n"
	}
	out.WriteString("\n]}\n")
	return out.Bytes(), nil
}

func (b *crateBuilder) add(e entity) reference {
	if !b.added[e.ID] {
		b.added[e.ID], b.entities = true, append(b.entities, e)
		if e.Type == "File" {
			b.parts = append(b.parts, reference{e.ID})
		}
	}
	return reference{e.ID}
}

func (b *crateBuilder) action(s Step) reference {
	r := s.Record
	const layout = "2006-01-02T15:04:05.000Z07:00"
	ran := "Ran on " + r.Platform
	if confinement := r.Confinement(); confinement != "" {
		ran += ", " + string(confinement)
	}
	a := entity{
		ID: "#stage/" + escapePath(s.Stage), Type: "CreateAction", Name: s.Stage, Identifier: string(s.Key),
		Description: strings.Join(append([]string{ran + "."}, SharedWarnings(s)...), " "),
		Keywords:    joinMarks(s.Marks), Status: reference{"http://schema.org/CompletedActionStatus"}, Instrument: b.software(s),
		StartTime: r.Started.Format(layout), EndTime: r.Started.Add(time.Duration(r.Seconds * float64(time.Second))).Format(layout),
		ResourceUsage: []reference{
			b.property("resource", "time", render.Digits(3).Show(r.Seconds), "seconds"),
			b.property("resource", "peak memory", render.Exact(float64(r.PeakMemory)), "bytes"),
		},
	}
	for _, content := range r.Recipe.Inputs {
		switch input := s.Inputs[content.Input]; {
		case input.Stage != "" && input.Path != "":
			a.Object = append(a.Object, b.artifact(input.Stage, input.Artifacts[0], content.Hash))
		case input.Stage != "":
			a.Object = append(a.Object, b.artifact(input.Stage, content.Artifact, content.Hash))
		case input.Path != "":
			a.Object = append(a.Object, b.file(input.Path, entity{SHA256: string(content.Hash), Keywords: string(input.Mark)}))
		}
	}
	a.Object = append(a.Object, b.settings[:min(1, len(b.settings))]...) // the first includes the others
	for _, setting := range r.Recipe.Parameters {
		a.Object = append(a.Object, b.property("parameter", setting.Name, setting.Value, ""))
	}
	for _, artifact := range r.Artifacts {
		a.Result = append(a.Result, b.artifact(s.Stage, artifact.Name, artifact.Hash))
	}
	for _, metric := range r.Metrics {
		a.Result = append(a.Result, b.property("diagnostic", metric.Name, render.Exact(metric.Value), ""))
	}
	return b.add(a)
}

func (b *crateBuilder) software(s Step) reference {
	parts := slices.Concat(s.Record.Recipe.Code, s.Record.Programs)
	fingerprint := digest(parts...)
	e := entity{
		ID: "#code/" + escapePath(s.Record.Recipe.Kind) + "/" + fingerprint.Short(), Type: "SoftwareApplication",
		Name: "tenure " + s.Record.Recipe.Kind, Version: string(fingerprint),
	}
	if !b.added[e.ID] {
		for _, part := range parts {
			e.Requirements = append(e.Requirements, b.add(entity{ID: "#code/" + digest(part).Short(), Type: "SoftwareApplication", Name: part.Name, Version: part.Value}))
		}
	}
	return b.add(e)
}

// property is shared by all the stages that have the same value.
func (b *crateBuilder) property(role, name, value, unit string) reference {
	id := "#" + digest(pipeline.Setting{Name: role + " " + name, Value: value}).Short()
	return b.add(entity{ID: id, Type: "PropertyValue", PropertyID: role, Name: name, Value: value, UnitText: unit})
}

// artifact is the project's copy where it has one with that content, and else an entry of the cache.
func (b *crateBuilder) artifact(stage, name string, hash pipeline.Hash) reference {
	e := entity{SHA256: string(hash)}
	if maker, known := b.Graph[stage]; known {
		if artifact, _ := maker.Record.Artifact(name); artifact.Hash == hash && hash != "" {
			e.ContentSize, e.Keywords = render.Exact(float64(artifact.Size)), joinMarks(maker.Marks)
		}
		if output, written := b.outputs[[2]string{stage, name}]; written && output.Hash == hash {
			return b.file(output.Path, e)
		}
	}
	e.ID, e.Type, e.Name = "#artifact/"+escapePath(stage+"/"+name)+"/"+hash.Short(), "CreativeWork", stage+":"+name
	return b.add(e)
}

var mediaTypes = map[string]string{
	".csv": "text/csv", ".parquet": "application/vnd.apache.parquet", ".md": "text/markdown", ".tex": "application/x-tex",
	".svg": "image/svg+xml", ".png": "image/png", ".pdf": "application/pdf", ".html": "text/html", ".json": "application/json",
}

func (b *crateBuilder) file(file string, e entity) reference {
	e.Name, e.Format = file, mediaTypes[path.Ext(file)]
	if b.Terms != nil {
		terms := b.Terms(file)
		e.Description, e.License, e.Access = cmp.Or(e.Description, terms.Source), terms.Licence, terms.Access
		if terms.Citation != "" {
			id := "#citation/" + digest(pipeline.Setting{Value: terms.Citation}).Short()
			e.Citation = b.add(entity{ID: id, Type: "CreativeWork", Name: terms.Citation})
		}
	}
	relative, err := filepath.Rel(b.Root, path.Join(b.Within, file))
	e.ID, e.Type = escapePath(filepath.ToSlash(relative)), "File"
	// After a partial run, stages may have read different contents of one file.
	otherContent := b.added[e.ID] && !b.added[e.ID+" "+e.SHA256]
	// A File must lie under the crate's root, so any other is described as a work that the crate does not hold.
	if err != nil || otherContent || !filepath.IsLocal(file) || !filepath.IsLocal(relative) || !b.Holds(file) {
		e.ID, e.Type = "#file/"+escapePath(file)+"/"+pipeline.Hash(e.SHA256).Short(), "CreativeWork"
	}
	b.added[e.ID+" "+e.SHA256] = true
	return b.add(e)
}

// escapePath makes a relative URI, in which a colon must not look like a scheme's.
func escapePath(name string) string {
	return strings.ReplaceAll((&url.URL{Path: name}).EscapedPath(), ":", "%3A")
}
