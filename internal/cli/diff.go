package cli

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"tenure/internal/audit/provenance"
	"tenure/pipeline"
)

func (a *app) diffCommand() *cobra.Command {
	var top int
	var list, all bool
	command := &cobra.Command{
		Use:   "diff [RUN [RUN]]",
		Short: "Tell which numbers moved between two runs, and what moved them",
		Long: "Tell which numbers moved between two runs, and what moved them.\n\n" +
			"Each estimate and headline is judged against the noise of its computation, and the sampling error of the change.\n" +
			"A terminal gets one screen; a pipe gets every number.\n\n" +
			"Runs are numbered from 1; one that changes nothing gets no number. The default is the last two, and a single RUN is compared with the last.",
		Args: cobra.MaximumNArgs(2),
		RunE: func(command *cobra.Command, args []string) error {
			if top < 0 {
				return usageErrorf("--top must be 0 or more")
			}
			w, err := a.open()
			if err != nil {
				return err
			}
			if list {
				return a.listRuns(w)
			}
			if len(args) < 2 {
				a.warnOfEdits(w)
			}
			runs, err := chooseRuns(w.engine, args)
			if err != nil {
				return err
			}
			difference, err := provenance.Compare(w.engine, runs[0], runs[1], w.project.Results())
			if err != nil {
				return err
			}
			if a.json {
				return a.printJSON(difference)
			}
			if width, height, ok := screenOf(a.stdout); ok && !all && !command.Flags().Changed("top") {
				difference.WriteScreen(a.stdout, width, height)
			} else {
				difference.WriteText(a.stdout, top)
			}
			return nil
		},
	}
	command.Flags().IntVar(&top, "top", 0, "show only the `N` numbers of each stage that moved most")
	command.Flags().BoolVar(&all, "all", false, "show every number that moved, on a terminal too")
	command.Flags().BoolVar(&list, "list", false, "list the recorded runs")
	return command
}

func chooseRuns(engine *pipeline.Engine, args []string) (runs [2]*pipeline.Run, err error) {
	known, err := engine.Runs()
	if err != nil {
		return runs, err
	}
	if len(known) == 0 {
		return runs, usageErrorf("nothing has run yet: run, change something, and run again")
	}
	numbers := [2]int{known[max(len(known)-2, 0)], known[len(known)-1]}
	for i := range runs {
		if i < len(args) {
			if numbers[i], err = strconv.Atoi(args[i]); err != nil || !slices.Contains(known, numbers[i]) {
				return runs, usageErrorf("there is no run %q; `tenure diff --list` lists them", args[i])
			}
		}
		if runs[i], err = engine.ReadRun(numbers[i]); err != nil {
			return runs, err
		}
	}
	return runs, nil
}

// warnOfEdits tells of a change that no run has seen, lest its absence from the list mislead.
func (a *app) warnOfEdits(w *workspace) {
	last, errRun := w.engine.LastRun()
	statuses, err := w.engine.Status(w.graph)
	if errRun != nil || err != nil {
		return
	}
	for _, status := range statuses {
		if _, ran := last.Entry(status.Stage); ran && status.State == pipeline.Stale && len(status.Reasons) > 0 {
			fmt.Fprintf(a.stderr, "note: %s is out of date, so this is not compared: %s\n", status.Stage, status.Reasons[0])
			return
		}
	}
}

func (a *app) listRuns(w *workspace) error {
	type listed struct {
		Number  int       `json:"number"`
		Started time.Time `json:"started"`
		Seconds float64   `json:"seconds"`
		Stages  int       `json:"stages"`
	}
	numbers, err := w.engine.Runs()
	if err != nil {
		return err
	}
	runs := []listed{}
	for _, number := range numbers {
		run, err := w.engine.ReadRun(number)
		if err != nil {
			return err
		}
		runs = append(runs, listed{number, run.Started, run.Seconds, len(run.Entries)})
	}
	if a.json {
		return a.printJSON(runs)
	}
	for _, run := range runs {
		fmt.Fprintf(a.stdout, "%4d  %s  %7.1fs  %s\n", run.Number, run.Started.Format(time.RFC3339), run.Seconds, provenance.Count(run.Stages, "stage"))
	}
	return nil
}
