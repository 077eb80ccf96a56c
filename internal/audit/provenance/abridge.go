package provenance

import "tenure/pipeline"

// Parameters are a step's parameters, in brief. A reform differs from its
// baseline in two or three of a hundred, and those are what a reader is after.
type Parameters struct {
	// Like names an earlier step that has the same value for all but Settings.
	Like     string
	Settings []pipeline.Setting
}

// Unset is the value of a parameter that only the step named by Like has.
const Unset = "(not set)"

// Abridge states each step's parameters against the most similar step before
// it that is given in full, if they have most in common.
func Abridge(steps []Step) map[string]Parameters {
	const worthAbridging = 6
	brief := make(map[string]Parameters, len(steps))
	var inFull []Step
	values := map[string]map[string]string{}
	for _, s := range steps {
		all := s.Record.Recipe.Parameters
		brief[s.Stage] = Parameters{Settings: all}
		if len(all) < worthAbridging {
			continue
		}
		values[s.Stage] = make(map[string]string, len(all))
		for _, setting := range all {
			values[s.Stage][setting.Name] = setting.Value
		}
		fewest := len(all) / 2
		for _, earlier := range inFull {
			var changed []pipeline.Setting
			for _, setting := range all {
				if values[earlier.Stage][setting.Name] != setting.Value {
					changed = append(changed, setting)
				}
			}
			for _, setting := range earlier.Record.Recipe.Parameters {
				if _, shared := values[s.Stage][setting.Name]; !shared {
					changed = append(changed, pipeline.Setting{Name: setting.Name, Value: Unset})
				}
			}
			if len(changed) < fewest {
				fewest, brief[s.Stage] = len(changed), Parameters{earlier.Stage, changed}
			}
		}
		if brief[s.Stage].Like == "" {
			inFull = append(inFull, s)
		}
	}
	return brief
}
