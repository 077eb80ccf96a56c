package report

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"tenure/internal/audit/provenance"
)

// A diagram is a study's graph, from data at the top to exhibits at the foot.
// Stages of one family at one depth share a box, or no one could read it.
type diagram struct {
	Width, Height int
	Boxes         []*box
	Edges         []string // SVG paths
}

type box struct {
	Class, Family string
	Members       []string
	X, Y, Width   int

	depth   int
	parents []*box
}

const (
	boxHeight  = 30
	layerGap   = 36
	boxGap     = 10
	letterRoom = 7
)

// Label is the one member's name, or the family's with a count.
func (b *box) Label() string {
	if len(b.Members) > 1 {
		return fmt.Sprintf("%s × %d", b.Family, len(b.Members))
	}
	if b.Class == "data" {
		return path.Base(b.Members[0])
	}
	_, name, _ := strings.Cut(b.Members[0], "/")
	return name
}

// Centre is the x of the box's middle.
func (b *box) Centre() int { return b.X + b.Width/2 }

func drawDiagram(study string, steps []provenance.Step) diagram {
	var d diagram
	place := func(class, family, member string, depth int) *box {
		i := slices.IndexFunc(d.Boxes, func(b *box) bool { return b.Class == class && b.Family == family && b.depth == depth })
		if i < 0 {
			i, d.Boxes = len(d.Boxes), append(d.Boxes, &box{Class: class, Family: family, depth: depth})
		}
		if !slices.Contains(d.Boxes[i].Members, member) {
			d.Boxes[i].Members = append(d.Boxes[i].Members, member)
		}
		return d.Boxes[i]
	}
	depths, last := stageDepths(steps)
	boxes := map[string]*box{}
	for _, s := range steps {
		family, _, _ := strings.Cut(strings.TrimPrefix(s.Stage, study+"/"), "/")
		class, depth := "solve", depths[s.Stage]
		if len(s.Outputs) > 0 && strings.HasPrefix(s.Outputs[0].Path, "outputs/") && depth == 0 {
			class, family, depth = "exhibit-box", "tables and figures", last
		}
		b := place(class, family, s.Stage, cmp.Or(depth, last))
		boxes[s.Stage] = b
		for _, file := range provenance.Files(s) {
			b.parents = append(b.parents, place("data", string(file.Mark)+" files", file.Path, 0))
		}
		for _, needed := range provenance.Needs(s) {
			if parent := boxes[needed]; parent != nil {
				b.parents = append(b.parents, parent)
			}
		}
	}
	d.arrange()
	d.connect()
	return d
}

// stageDepths counts from 1 for stages that others read. The rest are left at
// 0, and belong at the last depth.
func stageDepths(steps []provenance.Step) (depths map[string]int, last int) {
	read := map[string]bool{}
	for _, s := range steps {
		for _, needed := range provenance.Needs(s) {
			read[needed] = true
		}
	}
	depths, last = map[string]int{}, 1
	for _, s := range steps {
		if !read[s.Stage] {
			continue
		}
		depth := 1
		for _, needed := range provenance.Needs(s) {
			depth = max(depth, depths[needed]+1)
		}
		depths[s.Stage], last = depth, max(last, depth+1)
	}
	return depths, last
}

// arrange centres each layer, with boxes near the middle of their parents.
func (d *diagram) arrange() {
	slices.SortStableFunc(d.Boxes, func(a, b *box) int { return a.depth - b.depth })
	for rest := d.Boxes; len(rest) > 0; {
		n := slices.IndexFunc(rest, func(b *box) bool { return b.depth != rest[0].depth })
		if n < 0 {
			n = len(rest)
		}
		layer, width := rest[:n], -boxGap
		slices.SortStableFunc(layer, func(a, b *box) int { return a.pull() - b.pull() })
		for _, b := range layer {
			b.Width = letterRoom*len([]rune(b.Label())) + 18
			width += b.Width + boxGap
		}
		x := -width / 2
		for _, b := range layer {
			b.X, b.Y, x = x, d.Height+2, x+b.Width+boxGap
		}
		d.Width, d.Height, rest = max(d.Width, width+2*boxGap, 320), d.Height+boxHeight+layerGap, rest[n:]
	}
	d.Height = max(d.Height-layerGap+4, 0)
	for _, b := range d.Boxes {
		b.X += d.Width / 2
	}
}

func (b *box) pull() (x int) {
	for _, parent := range b.parents {
		x += parent.Centre()
	}
	return x / max(len(b.parents), 1)
}

// connect draws the edges that no longer path implies.
func (d *diagram) connect() {
	above := map[*box]map[*box]bool{}
	for _, b := range d.Boxes {
		implied := map[*box]bool{}
		for _, parent := range b.parents {
			for ancestor := range above[parent] {
				implied[ancestor] = true
			}
		}
		for _, parent := range b.parents {
			if !implied[parent] {
				d.Edges = append(d.Edges, d.edge(parent, b))
			}
			implied[parent] = true
		}
		above[b] = implied
	}
}

// edge passes each layer on its way through the nearest gap between boxes.
func (d *diagram) edge(from, to *box) string {
	x, y := from.Centre(), from.Y+boxHeight
	line := fmt.Sprintf("M%d %d", x, y)
	for {
		next, below := to.Centre(), y+layerGap
		if below < to.Y {
			next = d.gapNear(x, below)
		}
		line += fmt.Sprintf("C%d %d %d %[2]d %[3]d %d", x, y+layerGap/2, next, below)
		if below >= to.Y {
			return line
		}
		x, y = next, below+boxHeight
		line += fmt.Sprintf("V%d", y)
	}
}

func (d *diagram) gapNear(x, y int) int {
	for _, b := range d.Boxes {
		if b.Y == y && x > b.X-boxGap/2 && x < b.X+b.Width+boxGap/2 {
			if x < b.Centre() {
				return b.X - boxGap/2
			}
			return b.X + b.Width + boxGap/2
		}
	}
	return x
}
