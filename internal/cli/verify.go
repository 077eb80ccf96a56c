package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"tenure/internal/audit/export"
	"tenure/internal/audit/provenance"
	"tenure/pipeline"
)

func (a *app) verifyCommand() *cobra.Command {
	var recompute, inPackage bool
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
				return a.verifyPackage(w, targets)
			}
			checked, faults, err := w.engine.Verify(w.graph, targets...)
			if err != nil {
				return err
			}
			if len(checked) == 0 && len(faults) == 0 {
				return errors.New("there is nothing to verify: none of these stages has run")
			}
			faults = append(faults, provenance.CheckCrate(a.dir)...)
			if recompute && len(faults) == 0 {
				faults, err = w.engine.Recompute(command.Context(), w.graph, targets...)
				if w.progress.close(); err != nil {
					return err
				}
			}
			return a.printVerdict(len(checked), faults)
		},
	}
	command.Flags().BoolVar(&recompute, "recompute", false, "also compute each stage again and compare the bytes")
	command.Flags().BoolVar(&inPackage, "package", false, "in a replication package, check that every result was made again with the same bytes")
	command.MarkFlagsMutuallyExclusive("recompute", "package")
	return command
}

func (a *app) verifyPackage(w *workspace, targets []string) error {
	if len(targets) > 0 {
		return usageErrorf("--package checks the whole package, and takes no target")
	}
	verdict, err := export.Check(w.engine, w.graph, a.dir)
	if err != nil {
		return err
	}
	if len(verdict.Unchecked) > 0 {
		fmt.Fprintf(a.stderr, "note: not checked, since their results are withheld from the package: %s\n", strings.Join(verdict.Unchecked, ", "))
	}
	return a.printVerdict(verdict.Checked, verdict.Faults)
}

func (a *app) printVerdict(checked int, faults []pipeline.Fault) error {
	var verdict error
	if len(faults) > 0 {
		verdict = fmt.Errorf("verification failed with %d fault(s); the first: %s", len(faults), faults[0].Message)
	}
	if a.json {
		return cmp.Or(a.printJSON(struct {
			Checked int              `json:"checked"`
			Faults  []pipeline.Fault `json:"faults"`
		}{checked, append([]pipeline.Fault{}, faults...)}), verdict)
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
			if a.json {
				return a.printJSON(removed)
			}
			fmt.Fprintf(a.stdout, "removed %d records and %d artifacts, %.1f MB\n", removed.Records, removed.Artifacts, float64(removed.Bytes)/1e6)
			return nil
		},
	}
	command.Flags().IntVar(&keep, "keep", 1, "keep what the last `N` runs used, for tenure diff")
	return command
}
