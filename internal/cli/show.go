package cli

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tenure/internal/study/artifact"
	"tenure/internal/table/datafile"
	"tenure/internal/terminal"
)

type showOptions struct {
	reader               datafile.Settings
	columns              []string
	artifact, dictionary string
	rows                 int
	csv, raw, labels     bool
}

func (a *app) showCommand() *cobra.Command {
	var o showOptions
	command := &cobra.Command{
		Use:   "show FILE|STAGE",
		Short: "Print a data file, or a stage's artifacts",
		Long: "Print a data file as Tenure reads it, or the artifacts of a stage that is up to date.\n\n" +
			"Values are shown as stored: codes rather than labels, dates as numbers, and Stata's\n" +
			"extended missing values as .a to .z.",
		Example: "  tenure show wave1.dta --columns xwaveid,ahgage --rows 10\n  tenure show australia/steady/baseline\n  tenure show australia/table-6 --csv",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if o.rows < 0 || o.csv && a.json {
				return usageErrorf("give a positive --rows, and at most one of --csv and --json")
			}
			_, fileErr := os.Stat(a.path(args[0]))
			if fileErr != nil && filepath.Ext(args[0]) == "" && isProject(a.projectDir()) {
				return a.showStage(command.Context(), args[0], o)
			}
			file, handle, err := a.openData(args[0])
			if err != nil {
				return err
			}
			defer handle.Close()
			dictionary, closeDictionary, err := a.openDictionary(o.dictionary)
			if err != nil {
				return err
			}
			defer closeDictionary()
			file.Dictionary = dictionary
			file.Warn = func(doubt *datafile.Error) { fmt.Fprintln(a.stderr, "warning:", doubt) }
			return a.showFile(command.Context(), file, o)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&o.csv, "csv", false, "print CSV, with an apostrophe before text that a spreadsheet would run as a formula")
	flags.BoolVar(&o.raw, "raw", false, "with --csv, add no apostrophes")
	flags.StringSliceVar(&o.columns, "columns", nil, "print only these `COLUMNS`")
	flags.IntVar(&o.rows, "rows", 0, "print only the first `N` rows")
	flags.BoolVar(&o.labels, "labels", false, "print value labels in place of their codes")
	flags.StringVar(&o.artifact, "artifact", "", "print only the stage's artifact of this `NAME`")
	addReaderFlags(command, &o.reader, &o.dictionary)
	return command
}

func (a *app) showFile(ctx context.Context, file datafile.File, o showOptions) error {
	reader, err := datafile.Open(ctx, file, o.reader, o.columns...)
	if err != nil {
		return err
	}
	names := o.columns
	if nested := reader.Unreadable(); len(names) == 0 && len(nested) == len(reader.Names()) {
		names = nested // the reader says why nothing can be shown
	} else if len(names) == 0 && len(nested) > 0 {
		fmt.Fprintf(a.stderr, "warning: %s: left out %q, which hold lists or records\n", file.Name, nested)
	}
	if format := reader.Format(); strings.Contains(format, "sheet") && o.reader.Sheet == "" {
		fmt.Fprintf(a.stderr, "%s: %s; --sheet picks another\n", file.Name, format)
	}
	var requests []datafile.Request
	for _, name := range names {
		requests = append(requests, datafile.Request{Name: name, Kind: datafile.AsStored})
	}
	frame, err := reader.Head(ctx, o.rows, requests...)
	if err != nil {
		return err
	}
	frame.WarnOfGuessedEncoding()
	printer := framePrinter{frame: frame, labels: o.labels, raw: o.raw}
	switch {
	case a.json:
		return printer.print(ctx, a.stdout, printer.json)
	case o.csv:
		return printer.print(ctx, a.stdout, printer.csv)
	}
	return printer.print(ctx, a.stdout, printer.aligned)
}

func (a *app) showStage(ctx context.Context, stage string, o showOptions) error {
	w, err := a.open(stage)
	if err != nil {
		return err
	}
	record, err := w.stored(stage)
	if err != nil {
		return err
	}
	var names []string
	for _, stored := range record.Artifacts {
		names = append(names, stored.Name)
	}
	shown, err := o.choose(names, a.json)
	if err != nil {
		return usageErrorf("%s: %w", stage, err)
	}
	if screen, ok := fitted(os.Stdout).(*terminal.Screen); ok && o.artifact == "" && shown[0] == "md" {
		return w.printTable(screen, record)
	}
	// An exhibit's CSV has three columns. Its labels are printed if its Parquet file is asked for by name.
	if o.csv && o.artifact == "" && len(o.columns) == 0 && shown[0] == "parquet" && slices.Contains(names, "csv") {
		o.columns = []string{"row", "column", "value"}
	}
	for i, name := range shown {
		content, err := w.engine.Read(record.Artifacts[slices.Index(names, name)].Hash)
		if err != nil {
			return err
		}
		if len(shown) > 1 {
			fmt.Fprintf(a.stdout, "%s== %s\n", "\n"[:min(i, 1)], name)
		}
		switch isTable := bytes.HasPrefix(content, []byte("PAR1")); {
		case isTable || o.wantsRows(a.json):
			err = a.showFile(ctx, datafile.FromBytes(stage+" "+name, content), o)
		case len(shown) > 1:
			_, err = fmt.Fprintf(a.stdout, "%d bytes; --artifact prints them\n", len(content))
		default:
			_, err = a.stdout.Write(content)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// wantsRows reports options that apply to one table.
func (o showOptions) wantsRows(json bool) bool { return o.csv || json || len(o.columns) > 0 }

// choose picks among a stage's artifacts. An exhibit's are one result in several formats.
func (o showOptions) choose(names []string, json bool) ([]string, error) {
	preferred := []string{"md", "parquet"}
	switch {
	case o.artifact != "":
		preferred = []string{o.artifact}
	case len(names) == 1:
		return names, nil
	case o.wantsRows(json):
		preferred = []string{"parquet", artifact.SummaryName}
	}
	for _, name := range preferred {
		if slices.Contains(names, name) {
			return []string{name}, nil
		}
	}
	if o.artifact != "" || o.wantsRows(json) {
		return nil, fmt.Errorf("give --artifact one of %s", strings.Join(names, ", "))
	}
	return names, nil
}
