package cli

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tenure/pipeline"
)

// A diagram is the graph with its data files as nodes of their own.
type diagram struct {
	Nodes []node   `json:"nodes"`
	Edges [][2]int `json:"edges"` // from and to, as indices of nodes
}

type node struct {
	Name    string          `json:"name"`
	Kind    string          `json:"kind"` // a stage kind, or "file"
	Marks   []pipeline.Mark `json:"marks,omitempty"`
	Outputs []string        `json:"outputs,omitempty"`
}

const fileKind = "file"

func (a *app) graphCommand() *cobra.Command {
	var format string
	command := &cobra.Command{
		Use:               "graph [TARGET...]",
		Short:             "Print the graph of stages as DOT or Mermaid",
		Example:           "  tenure graph australia/table-6 | dot -Tsvg > graph.svg",
		ValidArgsFunction: a.completeTargets,
		RunE: func(_ *cobra.Command, targets []string) error {
			w, err := a.open(targets...)
			if err != nil {
				return err
			}
			selected, err := w.graph.Select(targets...)
			if err != nil {
				return cmp.Or(w.project.CheckTargets(w.graph, targets...), err)
			}
			switch d := newDiagram(w.graph, selected); {
			case a.json:
				return a.printJSON(d)
			case format == "dot":
				fmt.Fprint(a.stdout, d.dot())
			case format == "mermaid":
				fmt.Fprint(a.stdout, d.mermaid())
			default:
				return usageErrorf("--format: %q is not dot or mermaid", format)
			}
			return nil
		},
	}
	command.Flags().StringVar(&format, "format", "dot", "dot or mermaid")
	return command
}

func newDiagram(graph *pipeline.Graph, stages []pipeline.Stage) diagram {
	var d diagram
	files, placed := map[string]int{}, map[string]int{}
	for _, stage := range stages {
		var sources []int
		for _, name := range slices.Sorted(maps.Keys(stage.Inputs)) {
			input := stage.Inputs[name]
			if input.Stage != "" {
				sources = append(sources, placed[input.Stage])
				continue
			}
			if _, known := files[input.Path]; !known {
				files[input.Path] = len(d.Nodes)
				d.Nodes = append(d.Nodes, node{Name: input.Path, Kind: fileKind})
			}
			sources = append(sources, files[input.Path])
		}
		placed[stage.Name] = len(d.Nodes)
		d.Nodes = append(d.Nodes, node{stage.Name, stage.Kind(), graph.Marks(stage.Name), slices.Sorted(maps.Values(stage.Outputs))})
		slices.Sort(sources)
		for _, source := range slices.Compact(sources) {
			d.Edges = append(d.Edges, [2]int{source, placed[stage.Name]})
		}
	}
	return d
}

func (d diagram) dot() string {
	quote := strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	id := func(i int) string {
		if d.Nodes[i].Kind == fileKind {
			return `"file:` + quote.Replace(d.Nodes[i].Name) + `"`
		}
		return `"` + quote.Replace(d.Nodes[i].Name) + `"`
	}
	var text strings.Builder
	text.WriteString("digraph tenure {\n  rankdir=LR\n  node [shape=box, style=rounded]\n")
	for i, n := range d.Nodes {
		switch {
		case n.Kind == fileKind:
			fmt.Fprintf(&text, "  %s [shape=note, style=solid, label=\"%s\"]\n", id(i), quote.Replace(n.Name))
		case len(n.Outputs) > 0:
			fmt.Fprintf(&text, "  %s [style=\"rounded,bold\"]\n", id(i))
		default:
			fmt.Fprintf(&text, "  %s\n", id(i))
		}
	}
	for _, edge := range d.Edges {
		fmt.Fprintf(&text, "  %s -> %s\n", id(edge[0]), id(edge[1]))
	}
	return text.String() + "}\n"
}

func (d diagram) mermaid() string {
	quote := strings.NewReplacer("#", "#35;", `"`, "#quot;", "<", "#lt;", ">", "#gt;", "&", "#amp;", "`", "#96;")
	var text strings.Builder
	text.WriteString("flowchart LR\n")
	for i, n := range d.Nodes {
		shape := "  n%d(\"%s\")\n"
		if n.Kind == fileKind {
			shape = "  n%d[/\"%s\"/]\n"
		}
		fmt.Fprintf(&text, shape, i, quote.Replace(n.Name))
	}
	for _, edge := range d.Edges {
		fmt.Fprintf(&text, "  n%d --> n%d\n", edge[0], edge[1])
	}
	return text.String()
}
