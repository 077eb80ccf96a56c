package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"tenure/internal/audit/agree"
	"tenure/internal/audit/export"
	"tenure/internal/audit/provenance"
	"tenure/pipeline"
)

func (a *app) verifyCommand() *cobra.Command {
	var recompute, inPackage bool
	var tolerance float64
	command := &cobra.Command{
		Use:               "verify [TARGET...]",
		Short:             "Check outputs, the store and inputs against the provenance",
		ValidArgsFunction: a.completeTargets,
		RunE: func(command *cobra.Command, targets []string) error {
			w, err := a.open()
			if err != nil {
				return err
			}
			if inPackage {
				return a.verifyPackage(command.Context(), w, targets, tolerance)
			}
			if command.Flags().Changed("tolerance") {
				return usageErrorf("--tolerance goes with --package")
			}
			checked, faults, err := w.engine.Verify(w.graph, targets...)
			if err != nil {
				return err
			}
			if len(checked) == 0 && len(faults) == 0 {
				return errors.New("there is nothing to verify: none of these stages has run")
			}
			faults = append(faults, provenance.CheckCrate(a.projectDir())...)
			if recompute && len(faults) == 0 {
				faults, err = w.engine.Recompute(command.Context(), w.graph, targets...)
				if w.progress.close(); err != nil {
					return err
				}
			}
			return a.printVerdict(len(checked), faults, nil)
		},
	}
	command.Flags().BoolVar(&recompute, "recompute", false, "also compute each stage again and compare the bytes")
	command.Flags().BoolVar(&inPackage, "package", false, "in a replication package, check that every result was made again, and agrees")
	command.Flags().Float64Var(&tolerance, "tolerance", agree.DefaultTolerance, "with --package, the relative difference that numbers may show")
	command.MarkFlagsMutuallyExclusive("recompute", "package")
	return command
}

func (a *app) verifyPackage(ctx context.Context, w *workspace, targets []string, tolerance float64) error {
	if !(tolerance >= 0 && tolerance < 1) {
		return usageErrorf("--tolerance must be at least 0 and below 1")
	}
	if len(targets) > 0 {
		return usageErrorf("--package checks the whole package, and takes no target")
	}
	verdict, err := export.Check(ctx, w.engine, w.graph, a.projectDir(), tolerance)
	if err != nil {
		return err
	}
	if len(verdict.Unchecked) > 0 {
		fmt.Fprintf(a.stderr, "note: not checked, since their results are withheld from the package: %s\n", strings.Join(verdict.Unchecked, ", "))
	}
	if len(verdict.Given) > 0 {
		fmt.Fprintf(a.stderr, "note: not made again, since their data are withheld; their cleared results are taken as given: %s\n",
			strings.Join(verdict.Given, ", "))
	}
	if verdict.Uncompared > 0 {
		fmt.Fprintf(a.stderr, "note: %s of Tenure's own that only show numbers came out with other bytes; those numbers were compared in its data files\n",
			provenance.Count(verdict.Uncompared, "file"))
	}
	numbers := &agreement{tolerance, verdict.Inexact, verdict.LargestIn, verdict.Largest}
	if largest := verdict.Largest; largest.Relative > 0 && !a.json {
		fmt.Fprintf(a.stdout, "The largest relative difference is %.2g, against a tolerance of %g: %s, %s, has %v where it had %v\n",
			largest.Relative, tolerance, verdict.LargestIn, largest.Place, largest.Is, largest.Was)
	} else if verdict.Inexact > 0 && !a.json {
		fmt.Fprintf(a.stdout, "The largest difference in numbers is 0; in %s, time stamps or spacing differ\n", provenance.Count(verdict.Inexact, "file"))
	}
	return a.printVerdict(verdict.Checked, verdict.Faults, numbers)
}

// An agreement says how near a package's numbers came.
type agreement struct {
	Tolerance float64          `json:"tolerance"`
	Inexact   int              `json:"inexact_files"`
	File      string           `json:"file,omitempty"`
	Largest   agree.Difference `json:"largest_difference"`
}

func (a *app) printVerdict(checked int, faults []pipeline.Fault, numbers *agreement) error {
	var verdict error
	if len(faults) > 0 {
		verdict = fmt.Errorf("verification failed with %d fault(s); the first: %s", len(faults), faults[0].Message)
	}
	if a.json {
		return cmp.Or(a.printJSON(struct {
			Checked int              `json:"checked"`
			Faults  []pipeline.Fault `json:"faults"`
			Numbers *agreement       `json:"numbers,omitempty"`
		}{checked, append([]pipeline.Fault{}, faults...), numbers}), verdict)
	}
	for _, fault := range faults {
		fmt.Fprintf(a.stdout, "%s: %s\n", cmp.Or(fault.Stage, "provenance"), fault.Message)
	}
	if verdict == nil {
		fmt.Fprintf(a.stdout, "%d stages verified\n", checked)
	}
	return verdict
}

func (a *app) gcCommand() *cobra.Command {
	var keep int
	var prune bool
	command := &cobra.Command{
		Use:   "gc",
		Short: "Remove cached results that are no longer needed",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if keep < 1 {
				return usageErrorf("--keep must be at least 1")
			}
			w, err := a.open()
			if err != nil {
				return err
			}
			removed, err := w.engine.Collect(command.Context(), w.graph, keep)
			if w.progress.close(); err != nil {
				return err
			}
			if prune {
				if removed.Runs, err = w.engine.PruneRuns(keep); err != nil {
					return err
				}
			}
			if a.json {
				return a.printJSON(removed)
			}
			fmt.Fprintf(a.stdout, "removed %d records and %d artifacts, %.1f MB\n", removed.Records, removed.Artifacts, float64(removed.Bytes)/1e6)
			if prune {
				fmt.Fprintf(a.stdout, "removed the records of %s\n", provenance.Count(removed.Runs, "run"))
			}
			return nil
		},
	}
	command.Flags().IntVar(&keep, "keep", 1, "keep what the last `N` runs used, for tenure diff")
	command.Flags().BoolVar(&prune, "prune-runs", false, "also delete the records of the runs before those")
	return command
}
