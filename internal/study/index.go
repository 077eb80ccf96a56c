package study

import "tenure/pipeline"

// A stageIndex keeps planning linear in a study's stages. A planner may also append to those itself, or cut some off the end.
type stageIndex struct {
	count  int // of the stages that it covers
	at     map[string]int
	needed map[string]bool
}

func (x *stageIndex) catchUp(stages []pipeline.Stage) {
	if x.at == nil || x.count > len(stages) {
		*x = stageIndex{at: map[string]int{}, needed: map[string]bool{}}
	}
	for ; x.count < len(stages); x.count++ {
		x.at[stages[x.count].Name] = x.count
		x.noteNeeds(stages[x.count])
	}
}

func (x *stageIndex) noteNeeds(stage pipeline.Stage) {
	for _, input := range stage.Inputs {
		x.needed[input.Stage] = true
	}
}

// find changes nothing, so a study that is planned can be shared.
func (x *stageIndex) find(stages []pipeline.Stage, name string) (int, bool) {
	if i, indexed := x.at[name]; indexed && i < len(stages) && stages[i].Name == name {
		return i, true
	}
	for i := x.count; i < len(stages); i++ {
		if stages[i].Name == name {
			return i, true
		}
	}
	return 0, false
}
