package cli

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"tenure/internal/config/rewrite"
	"tenure/internal/steps/calibrate"
	"tenure/internal/table"
	"tenure/stages"
)

func (a *app) adoptCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "adopt STUDY",
		Short: "Write a study's last estimates into the project, as the start of its next calibration",
		Long: "Write a study's last estimates into the project, as the start of its next calibration.\n\n" +
			"A search that starts near its answer is quicker and steadier. The estimates become the study's `parameters`,\n" +
			"so results still depend on the project's files alone, and the calibration is out of date until it runs again.",
		Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error { return a.adopt(args[0]) },
	}
}

// An adopted estimate is one line of the command's answer.
type adopted struct {
	Parameter string  `json:"parameter"`
	From      float64 `json:"from"`
	To        float64 `json:"to"`
	File      string  `json:"file"`
}

func (a *app) adopt(study string) error {
	if len(a.assignments) > 0 {
		return usageErrorf("adopt writes to the project's files, so it takes no --set")
	}
	estimates, err := a.lastEstimates(study)
	if err != nil {
		return err
	}
	project := rewrite.Open(a.projectDir(), stages.ConfigFile)
	var list []adopted
	for _, p := range estimates {
		start, _ := strconv.ParseFloat(strconv.FormatFloat(p.Estimate, 'g', 6, 64), 64)
		start = min(max(start, p.Lower), p.Upper)
		file, err := project.SetNumber("studies."+study+".parameters."+p.Name, start)
		if err != nil {
			return usageErrorf("nothing was written: %w", err)
		}
		list = append(list, adopted{p.Name, p.Start, start, file})
	}
	err = project.Save(func() error {
		_, err := a.loadProject()
		return err
	})
	if err != nil {
		return fmt.Errorf("the project is as it was, since it would not load with the estimates: %w", err)
	}
	if a.json {
		return a.printJSON(list)
	}
	for _, one := range list {
		fmt.Fprintf(a.stdout, "%s: %s now starts at %v, where the last search started at %v\n", one.File, one.Parameter, one.To, one.From)
	}
	return nil
}

func (a *app) lastEstimates(study string) ([]calibrate.Parameter, error) {
	w, err := a.open()
	if err != nil {
		return nil, err
	}
	stage := study + "/calibration"
	if _, planned := w.graph.Stage(stage); !planned {
		return nil, usageErrorf("the project has no stage %s; name a study that lists calibrate.parameters", stage)
	}
	last, err := w.engine.LastRun()
	if err != nil {
		return nil, err
	}
	entry, ran := last.Entry(stage)
	if !ran {
		return nil, usageErrorf("%s has no estimates yet: `tenure run %s` makes them", study, stage)
	}
	record, err := w.engine.Record(entry.Key)
	if err != nil {
		return nil, fmt.Errorf("the cache no longer holds %s; run it again: %w", stage, err)
	}
	stored, _ := record.Artifact(calibrate.ParametersName)
	content, err := w.engine.Read(stored.Hash)
	if err != nil {
		return nil, err
	}
	return table.DecodeRows[calibrate.Parameter](content)
}
