package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"tenure/internal/econ/income"
	"tenure/internal/parallel"
	"tenure/internal/steps/income/fit"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/table/datafile"
	"tenure/internal/table/panelfile"
)

type estimateOptions struct {
	panel                       panelfile.Settings
	estimator                   income.Settings
	ages, dictionary            string
	columns, prices, indicators []string
	consecutive, period         int
}

func (a *app) estimateCommand() *cobra.Command {
	var o estimateOptions
	command := &cobra.Command{
		Use:   "estimate FILE...",
		Short: "Estimate the income process of a panel; needs no project",
		Long: "Estimate persistence and the three variances of log income by minimum distance.\n\n" +
			"The files are CSV, fixed-width text, Parquet, Arrow, Excel, Stata or SPSS, or zip archives of them.\n" +
			"Together they hold one panel. A file without incomes is joined to the others by id and year.\n" +
			"In a column's name, {year} stands for a year and {wave} for a wave's letter or number.",
		Example: "  tenure estimate psid.dta --id pid --income lnwage --log --ages 22:60\n" +
			"  tenure estimate 'waves/*.sav' --id xwaveid --age '{wave}hgage' --income '{wave}wsfei' --keep '{wave}hgsex == 1'\n" +
			"  tenure estimate extract.zip --id ER30001,ER30002 --years 2001,2003,2005 \\\n" +
			"    --columns age=ER33604,ER33704,ER33804 --columns income=ER20456,ER24099,ER28037",
		Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error { return a.estimate(command.Context(), args, o) },
	}
	flags, l := command.Flags(), &o.panel.Layout
	flags.SortFlags = false
	flags.StringSliceVar(&l.ID, "id", nil, "the `COLUMNS` that together identify a person (default id)")
	flags.StringVar(&l.Year, "year", "", "the `COLUMN` of years, or {file} for the year in each file's name (default year)")
	flags.StringVar(&l.Age, "age", "", "the `COLUMN` of ages (default age)")
	flags.StringVar(&l.Born, "born", "", "a `COLUMN` of years of birth, in place of ages")
	flags.IntVar(&l.AgeYear, "age-year", 0, "the `YEAR` in which ages were recorded, if one age serves every year")
	flags.StringVar(&l.Income, "income", "", "the `COLUMN` of incomes (default income)")
	flags.BoolVar(&l.Log, "log", false, "income is in logs already")
	flags.StringSliceVar(&l.Add, "add", nil, "`COLUMNS` to add to income")
	flags.StringSliceVar(&l.Subtract, "subtract", nil, "`COLUMNS` to subtract from income")
	flags.StringVar(&l.Household, "household", "", "sum income over the rows that share this `COLUMN` in a year")
	flags.StringSliceVar(&o.prices, "prices", nil, "divide incomes by price levels, given as `YEAR=LEVEL,...`")
	flags.StringVar(&l.Weight, "weight", "", "a `COLUMN` of survey weights")
	flags.StringSliceVar(&l.Controls, "controls", nil, "`COLUMNS` of quantities to control for")
	flags.StringSliceVar(&l.Categories, "categories", nil, "`COLUMNS` of categories to control for")
	flags.StringArrayVar(&o.indicators, "indicators", nil, "make a control 1 where a condition holds, as `NAME=CONDITION`; may be repeated")
	flags.StringArrayVar(&l.Keep, "keep", nil, "keep only rows that meet a `CONDITION`, such as 'sex == 1'; may be repeated")
	flags.IntVar(&l.FirstYear, "first-year", 0, "the `YEAR` of wave 1 or a")
	flags.IntVar(&l.YearsPerWave, "years-per-wave", 0, "numbered waves are `N` years apart (default 1, or what the ages show)")
	flags.IntSliceVar(&l.Years, "years", nil, "the `YEARS` of waves 1, 2 and so on, or of the lists in --columns")
	flags.Lookup("years").DefValue = ""
	flags.StringArrayVar(&o.columns, "columns", nil, "a column for each of --years, as `NAME=COLUMN,COLUMN`; may be repeated")
	flags.StringVar(&o.ages, "ages", "21:64", "keep the ages `FIRST:LAST`")
	flags.IntVar(&o.consecutive, "consecutive-years", 1, "keep only people seen in `N` consecutive years")
	flags.BoolVar(&o.estimator.EqualWeights, "equal-weights", false, "weight covariances equally, not by their numbers of pairs")
	flags.StringVar((*string)(&o.estimator.Specification), "process", string(income.Standard), "the `KIND` of process: standard, fixed_effect or differences")
	flags.IntVar(&o.estimator.Draws, "bootstrap", 200, "draw `N` samples for standard errors; 0 for none")
	flags.Uint64Var(&o.estimator.Seed, "seed", 0, "seed the bootstrap with `N`")
	flags.IntVar(&o.period, "period", 1, "also give the process for a model whose period is `N` years")
	addReaderFlags(command, &o.panel.Read, &o.dictionary)
	return command
}

func (o *estimateOptions) validate() error {
	first, last, _ := strings.Cut(o.ages, ":")
	var firstErr, lastErr error
	o.panel.FirstAge, firstErr = strconv.Atoi(first)
	o.panel.LastAge, lastErr = strconv.Atoi(last)
	o.estimator.FirstAge = o.panel.FirstAge
	const mostDraws = 100_000
	switch draws := o.estimator.Draws; {
	case firstErr != nil || lastErr != nil || o.panel.FirstAge < 0 || o.panel.LastAge > income.MaxAge:
		return fmt.Errorf("--ages is %q; give two ages from 0 to %d, as in 21:64", o.ages, income.MaxAge)
	case !slices.Contains(income.Specifications, o.estimator.Specification):
		return fmt.Errorf("--process is %q; give one of %v", o.estimator.Specification, income.Specifications)
	case draws < 0 || draws == 1 || draws > mostDraws:
		return fmt.Errorf("--bootstrap must be 0, or from 2 to %d", mostDraws)
	case min(o.consecutive, o.period) < 1 || max(o.consecutive, o.period) > income.MaxAge:
		return fmt.Errorf("--consecutive-years and --period must be from 1 to %d", income.MaxAge)
	}
	l := &o.panel.Layout
	var faults [3]error
	l.Columns, faults[0] = parsePairs("columns", o.columns, func(list string) ([]string, error) { return strings.Split(list, ","), nil })
	l.Prices, faults[1] = parsePairs("prices", o.prices, func(level string) (float64, error) { return strconv.ParseFloat(level, 64) })
	l.Indicators, faults[2] = parsePairs("indicators", o.indicators, func(condition string) (string, error) { return condition, nil })
	return cmp.Or(cmp.Or(faults[:]...), o.panel.Validate())
}

// parsePairs reads a flag's entries of the form NAME=VALUE.
func parsePairs[T any](flag string, entries []string, parse func(string) (T, error)) (map[string]T, error) {
	pairs := map[string]T{}
	for _, entry := range entries {
		name, text, ok := strings.Cut(entry, "=")
		name = strings.TrimSpace(name)
		value, err := parse(text)
		if _, repeated := pairs[name]; !ok || repeated || err != nil {
			return nil, fmt.Errorf("--%s has %q; give each name once, with = and its value", flag, entry)
		}
		pairs[name] = value
	}
	return pairs, nil
}

func (a *app) estimate(ctx context.Context, patterns []string, o estimateOptions) error {
	if err := o.validate(); err != nil {
		return usageErrorf("%w", err)
	}
	imported, err := a.importPanel(ctx, patterns, o)
	for _, warning := range imported.Warnings {
		fmt.Fprintln(a.stderr, "warning:", warning)
	}
	if err != nil {
		return err
	}
	panel, sample := imported.Panel, imported.Sample
	if o.consecutive > 1 {
		panel = panel.WithRun(o.consecutive)
		sample = sample.WithRun(o.consecutive, panel.Len(), panel.People())
	}
	r, err := income.Estimate(ctx, parallel.On(cmp.Or(a.cores, runtime.GOMAXPROCS(0))), panel, o.estimator)
	if err != nil {
		if ctx.Err() == nil {
			printSample(a.stderr, sample, imported.Waves)
		}
		return usageErrorf("%s: %w", strings.Join(patterns, ", "), err)
	}
	for _, doubt := range r.Doubts() {
		fmt.Fprintln(a.stderr, "warning:", doubt)
	}
	if a.json {
		return a.printNumbers(estimateNumbers(r, sample, imported.Waves, o.period))
	}
	printSample(a.stdout, sample, imported.Waves)
	return printEstimate(a.stdout, r, o.period)
}

func (a *app) importPanel(ctx context.Context, patterns []string, o estimateOptions) (panelfile.Result, error) {
	dir, err := filepath.Abs(a.dir)
	if err != nil {
		return panelfile.Result{}, err
	}
	dictionary, closeDictionary, err := a.openDictionary(o.dictionary)
	if err != nil {
		return panelfile.Result{}, err
	}
	defer closeDictionary()
	var files []datafile.File
	for _, pattern := range patterns {
		for _, match := range (&study.Catalogue{Dir: dir}).Files(pattern) {
			if slices.ContainsFunc(files, func(f datafile.File) bool { return f.Name == match.Path }) {
				continue
			}
			file, handle, err := a.openData(match.Path)
			if err != nil {
				return panelfile.Result{}, err
			}
			defer handle.Close()
			file.Dictionary = dictionary
			files = append(files, file)
		}
	}
	return panelfile.Import(ctx, files, o.panel, func(done, total int, file datafile.File) {
		const worthMention = 16 << 20
		if file.Size > worthMention {
			fmt.Fprintf(a.stderr, "[%d/%d] reading %s\n", done+1, total, strings.TrimSpace(file.Name+" "+file.Sheet()))
		}
	})
}

func estimateNumbers(r income.Result, sample panelfile.Sample, waves []panelfile.Wave, period int) (numbers artifact.Summary) {
	for i, key := range income.Keys {
		numbers.Add(key, r.Process.Values()[i])
		numbers.Add(key+"_se", r.StandardErrors.Values()[i])
	}
	numbers.Add("households", float64(r.People))
	numbers.Add("observations", float64(r.Observations))
	numbers.Add("moments", float64(len(r.Moments)))
	for _, step := range sample[1:] {
		numbers.Add("rows_dropped_"+step.Key, float64(step.RowsDropped))
		numbers.Add("people_dropped_"+step.Key, float64(step.PeopleDropped))
	}
	for _, w := range waves {
		numbers.Add(fmt.Sprintf("wave_%d_rows", w.Year), float64(w.Rows))
		numbers.Add(fmt.Sprintf("wave_%d_people", w.Year), float64(w.People))
		numbers.Add(fmt.Sprintf("wave_%d_median_income", w.Year), w.MedianIncome)
	}
	if period > 1 {
		numbers.Add("period_persistence", r.Process.Every(period).Persistence)
		numbers.Add("period_shock_sd", r.Process.Every(period).InnovationSD())
	}
	if !math.IsNaN(r.FixedVariance) {
		numbers.Add(fit.FixedVariance, r.FixedVariance)
		numbers.Add(fit.FixedVariance+"_se", r.FixedVarianceError)
	}
	numbers.Add(fit.Misfit, r.Misfit)
	numbers.Add(fit.MisfitNoise, r.Noise)
	return numbers
}

func printSample(out io.Writer, sample panelfile.Sample, waves []panelfile.Wave) {
	lines := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(lines, "sample\trows dropped\tpeople dropped\t rows left\tpeople left")
	for _, s := range sample {
		fmt.Fprintf(lines, "%s\t%12d\t%14d\t%10d\t%11d\n", s.Rule, s.RowsDropped, s.PeopleDropped, s.Rows, s.People)
	}
	fmt.Fprintln(lines, "\nwave\t rows read\tpeople left\tmedian income")
	for _, w := range waves {
		fmt.Fprintf(lines, "%d\t%10d\t%11d", w.Year, w.Rows, w.People)
		if w.People > 0 {
			fmt.Fprintf(lines, "\t%13.2f", w.MedianIncome)
		} else {
			fmt.Fprint(lines, "\t")
		}
		fmt.Fprintln(lines)
	}
	fmt.Fprintln(lines)
	lines.Flush()
}

func printEstimate(out io.Writer, r income.Result, period int) error {
	lines := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(lines, "annual process\testimate\tstandard error")
	printRow := func(key string, estimate, standardError float64) {
		fmt.Fprintf(lines, "%s\t%.6f", key, estimate)
		if !math.IsNaN(standardError) {
			fmt.Fprintf(lines, "\t%.6f", standardError)
		}
		fmt.Fprintln(lines)
	}
	for i, key := range income.Keys {
		printRow(key, r.Process.Values()[i], r.StandardErrors.Values()[i])
	}
	if !math.IsNaN(r.FixedVariance) {
		printRow(fit.FixedVariance, r.FixedVariance, r.FixedVarianceError)
	}
	fmt.Fprintf(lines, "\n%d households, %d observations, %d moments\n", r.People, r.Observations, len(r.Moments))
	if converted := r.Process.Every(period); period > 1 {
		fmt.Fprintf(lines, "every %d years: persistence %.6f, shock s.d. %.6f\n", period, converted.Persistence, converted.InnovationSD())
	}
	fmt.Fprintf(lines, "the fit misses the covariances by %.4f (root mean square)", r.Misfit)
	if !math.IsNaN(r.Noise) {
		fmt.Fprintf(lines, "; sampling alone would give %.4f", r.Noise)
	}
	fmt.Fprintln(lines)
	return lines.Flush()
}
