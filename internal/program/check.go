package program

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"tenure/internal/econ/market"
	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/conformance"
	"tenure/internal/study/artifact"
	"tenure/internal/study/timing"
	"tenure/pipeline"
)

// A Trial is what a check of a program is given: the study's baseline, and one of its reforms if it has any.
type Trial struct {
	Baseline Parameters     `toml:"parameters"`
	Reform   *Parameters    `toml:"reform"`
	Lever    string         `toml:"balance"`
	Timing   *timing.Timing `toml:"transition"`
	Rows     []string       `toml:"rows"`
	// Moved are the parameters that some reform, or the calibration, changes.
	Moved []string `toml:"moved"`
}

// Check runs the conformance suite on a program, and then checks what only a program can get wrong.
var Check = pipeline.NewKind("program.check", func(ctx context.Context, task *pipeline.Task, trial Trial) error {
	c := &conformance.Checker{Context: ctx, Runner: task, Starting: func(check string) { task.Progress(0, 0, "checking: "+check) }}
	subject := conformance.Subject[Parameters]{Model: Model{}, Baseline: trial.Baseline, Lever: trial.Lever, Timing: trial.Timing}
	if trial.Reform != nil {
		subject.Reform = func(p *Parameters) { *p = *trial.Reform }
	}
	// What needs no equilibrium is checked first, since it may be why none is found.
	k := &checker{Trial: trial, spec: trial.Baseline.Spec}
	for _, m := range k.spec.Markets {
		k.prices = append(k.prices, m.Start)
	}
	if c.Run("The program answers at the starting prices", k.answers) {
		c.Run("It returns every row", k.rows)
		c.Run("A fresh process gives the same answer", k.repeats)
		c.Run("No answer depends on an earlier request", k.forgets)
		c.Run("Each price moves its market", k.pricesMatter)
	}
	if baseline, solved := conformance.Check(c, subject); solved {
		k.prices = baseline.Heaviest().Prices
		c.Run("Each parameter that the study changes has an effect", k.parametersMatter)
		c.Run("What a lever gives households, the budget pays for", k.leversCost)
		c.Run("A finer grid has an effect", k.gridMatters)
		c.Run("A path that stays at the baseline is flat", k.stillPath)
		c.Run("A path starts from the baseline", k.pathStart)
		c.Run("The slopes are those of the path", k.slopes)
	}
	return artifact.Write(task, conformance.FindingsName, c.Findings)
})

type checker struct {
	Trial
	spec   Spec
	prices []float64
	first  Answer // at the starting prices
}

// sameAnswer allows for the last digits, which a library's threads may change.
const sameAnswer = 1e-12

func (k *checker) steady(p Parameters, prices []float64) Request {
	return Request{Ask: AskSteady, At: p.at(prices)}
}

func (k *checker) ask(t *conformance.T, request Request) Answer {
	answer, err := Ask(t.Context, k.spec, request)
	t.Must(err)
	return answer
}

// askNear moves a number up by a step or, where there is no solution, down.
func (k *checker) askNear(t *conformance.T, moved func(side float64) (Request, bool)) (Request, Answer) {
	var refusal error
	for _, side := range []float64{1, -1} {
		request, valid := moved(side)
		if !valid {
			continue
		}
		answer, err := Ask(t.Context, k.spec, request)
		if refusal = err; !errors.Is(err, market.ErrNoSolution) {
			t.Must(err)
			return request, answer
		}
	}
	t.Must(refusal)
	t.SkipIf(true, "a parameter has no room to move within its range")
	return Request{}, Answer{}
}

func (k *checker) movePrice(i int) func(side float64) (Request, bool) {
	return func(side float64) (Request, bool) {
		m, prices := k.spec.Markets[i], slices.Clone(k.prices)
		prices[i] += side * m.Step
		return k.steady(k.Baseline, prices), m.Min <= prices[i] && prices[i] <= m.Max
	}
}

func (k *checker) moveParameter(name string) func(side float64) (Request, bool) {
	return func(side float64) (Request, bool) {
		p := k.Baseline
		value, _ := param.Get(p, name)
		err := param.Set(&p, name, value+side*max(0.02*math.Abs(value), 0.01))
		return k.steady(p, k.prices), err == nil
	}
}

func (k *checker) answers(t *conformance.T) {
	answer, err := Ask(t.Context, k.spec, k.steady(k.Baseline, k.prices))
	if errors.Is(err, market.ErrNoSolution) {
		t.Fatalf("There %v. Give each market a `start` at which it has one.", err)
	}
	t.Must(err)
	k.first = answer
}

func (k *checker) rows(t *conformance.T) {
	levels := k.Baseline.levels(k.prices, k.first.Levels)
	given := names(levels)
	for _, row := range k.Rows {
		if !slices.Contains(given, row) {
			t.Errorf("The row %s is not among its levels, which are %s%s", row, strings.Join(given, ", "), param.Hint(row, given))
		}
	}
}

func (k *checker) repeats(t *conformance.T) {
	answers, err := askAfresh(t.Context, k.spec, k.steady(k.Baseline, k.prices))
	t.Must(err)
	if difference := differs(k.first.Date, answers[0].Date, sameAnswer); difference != "" {
		t.Errorf("For one request, %s. Seed the random numbers, and let nothing depend on the time or on the machine.", difference)
	}
}

// neighbour is a request for another steady state that has a solution, if the study has anything to move.
func (k *checker) neighbour(t *conformance.T) Request {
	other := k.steady(k.Baseline, k.prices)
	if len(k.prices) > 0 {
		other, _ = k.askNear(t, k.movePrice(0))
	} else if reals := k.realNumbers(k.Moved); reals != nil {
		other, _ = k.askNear(t, k.moveParameter(reals[0]))
	}
	return other
}

func (k *checker) forgets(t *conformance.T) {
	t.SkipIf(k.spec.Once, "each request has its own process")
	t.SkipIf(t.Findings[len(t.Findings)-1].Outcome == conformance.Failed, "even fresh processes differ")
	answers, err := askAfresh(t.Context, k.spec, k.neighbour(t), k.steady(k.Baseline, k.prices))
	t.Must(err)
	if difference := differs(k.first.Date, answers[1].Date, sameAnswer); difference != "" {
		t.Errorf("Asked first, and asked after another request, %s. Results would change with -j and from run to run. "+
			"Seed the random numbers afresh for each request, and do not start from the last solution.", difference)
	}
}

func (k *checker) pricesMatter(t *conformance.T) {
	t.SkipIf(len(k.prices) == 0, "the model has no markets")
	for i, m := range k.spec.Markets {
		_, moved := k.askNear(t, k.movePrice(i))
		if slices.Equal(k.spec.balance(moved.Date).Excess, k.spec.balance(k.first.Date).Excess) {
			t.Errorf("No excess demand changes when %s moves by its step of %g. See that the program reads %[1]s, or widen the step.", m.Price, m.Step)
		}
	}
}

func (k *checker) realNumbers(names []string) (reals []string) {
	for _, d := range k.spec.Declared {
		if d.Type == Real && d.Role != param.PathOnly && slices.Contains(names, d.Name) {
			reals = append(reals, d.Name)
		}
	}
	return reals
}

func (k *checker) parametersMatter(t *conformance.T) {
	reals := k.realNumbers(k.Moved)
	t.SkipIf(reals == nil, "it changes no real number")
	here := k.ask(t, k.steady(k.Baseline, k.prices))
	for _, name := range reals {
		_, moved := k.askNear(t, k.moveParameter(name))
		isLever := slices.ContainsFunc(k.spec.Levers, func(l Lever) bool { return l.Name == name })
		switch {
		case isLever && moved.Accounts.Sum() == here.Accounts.Sum():
			t.Errorf("The lever %s does not move the sum of the accounts, so it cannot balance the budget. Give its revenue or its cost a line there.", name)
		case !isLever && differs(here.Date, moved.Date, 0) == "" && !k.mattersInReform(t, name):
			t.Errorf("No answer changes with %s. See that the program reads it under that name.", name)
		}
	}
}

// mattersInReform gives a second chance to a parameter that binds only further off, such as a cap.
func (k *checker) mattersInReform(t *conformance.T, name string) bool {
	if k.Reform == nil {
		return false
	}
	undone := *k.Reform
	was, _ := param.Get(k.Baseline, name)
	is, _ := param.Get(undone, name)
	t.Must(param.Set(&undone, name, was))
	return is == was || differs(k.ask(t, k.steady(*k.Reform, k.prices)).Date, k.ask(t, k.steady(undone, k.prices)).Date, 0) != ""
}

// leversCost finds an outlay that is booked as revenue. A tax may lower both revenue and welfare, so the reverse proves nothing.
func (k *checker) leversCost(t *conformance.T) {
	t.SkipIf(len(k.spec.Levers) == 0, "the model has no levers")
	t.SkipIf(!k.spec.answers(AnswersGains), conformance.NoGains)
	here := k.ask(t, k.steady(k.Baseline, k.prices))
	for _, lever := range k.spec.Levers {
		request, valid := k.moveParameter(lever.Name)(1)
		if !valid {
			continue
		}
		request.Baseline, request.Gains = k.Baseline.at(k.prices), true
		moved, err := Ask(t.Context, k.spec, request)
		if errors.Is(err, market.ErrNoSolution) {
			continue
		}
		t.Must(err)
		if moved.Accounts.Sum() > here.Accounts.Sum() && meanGain(living(moved)) > 0 {
			t.Errorf("At fixed prices, a higher %s raises both households' welfare and net revenue. "+
				"Unless it truly pays for itself, its line in the accounts has the wrong sign: an outlay is negative.", lever.Name)
		}
	}
}

func (k *checker) gridMatters(t *conformance.T) {
	refiner := Model{}.Abilities(k.Baseline).Refiner
	t.SkipIf(refiner == nil, "no parameter has refine = true, so no numerical error is given")
	coarse, fine := k.ask(t, k.steady(k.Baseline, k.prices)), k.ask(t, k.steady(refiner.Refine(k.Baseline, economy.Accurate), k.prices))
	if differs(coarse.Date, fine.Date, 0) == "" {
		t.Errorf("Doubling the parameters with refine = true changes no digit, so every error would be given as 0. See that the program reads them.")
	}
}

// checkedDates is the length of the paths that a check makes up.
const checkedDates = 12

func (k *checker) still() Request {
	at := k.Baseline.at(k.prices)
	return Request{Ask: AskPath, At: at, Baseline: at, Dates: slices.Repeat([]Point{at}, k.dates())}
}

// dates is the study's own horizon if it has one, since a program's arrays may be of that length.
func (k *checker) dates() int {
	if k.Timing != nil {
		return k.Timing.Periods
	}
	return checkedDates
}

func (k *checker) stillPath(t *conformance.T) {
	t.SkipIf(!k.spec.answers(AnswersPath), conformance.NoPaths)
	request := k.still()
	request.Gains = k.spec.answers(AnswersGains)
	here, path := k.ask(t, k.steady(k.Baseline, k.prices)), k.ask(t, request)
	tolerance := 10 * k.spec.pathTolerance()
	for date, found := range path.Dates {
		// A path may leave out levels, or have more.
		shared := slices.DeleteFunc(slices.Clone(here.Levels), func(n economy.Number) bool { return !slices.Contains(names(found.Levels), n.Name) })
		expected := Date{Excess: here.Excess, Accounts: here.Accounts, Levels: shared}
		expected.Levels.Fill(found.Levels...)
		if difference := differs(expected, found, tolerance); difference != "" {
			t.Fatalf("In the steady state and then at date %d, %s. A path must start from the baseline's distribution, "+
				"end on the last steady state's values, and date each stock as the steady state does.", date, difference)
		}
	}
	if request.Gains {
		t.Near("The mean gain along it, in per cent,", meanGain(living(path)), 0, 1000*tolerance)
	}
}

// pathStart finds a program that starts from the last steady state. A model with no memory may
// ignore the baseline too, but then the last steady state matters more to later dates than to the first.
func (k *checker) pathStart(t *conformance.T) {
	t.SkipIf(!k.spec.answers(AnswersPath), conformance.NoPaths)
	fromOther, toOther := k.still(), k.still()
	fromOther.Baseline = k.neighbour(t).At
	toOther.At = fromOther.Baseline
	flat, from, to := k.ask(t, k.still()).Dates, k.ask(t, fromOther).Dates, k.ask(t, toOther).Dates
	_, remembered := furthest(flat[0], from[0])
	difference, first := furthest(flat[0], to[0])
	_, later := furthest(flat[len(flat)/2], to[len(flat)/2])
	if remembered == 0 && first > max(1.5*later, k.spec.pathTolerance()) {
		t.Errorf("The first date is the same from any `baseline`, yet with another `at`, %s. "+
			"Households must begin with the distribution of `baseline`; `at` is where the path ends.", difference)
	}
}

func (k *checker) slopes(t *conformance.T) {
	t.SkipIf(!k.spec.answers(AnswersSlopes) || len(k.prices) == 0, "the program gives none, so Tenure finds them")
	const ofLargest = 0.2
	request, periods := k.still(), k.dates()
	flat, given := k.ask(t, request), k.ask(t, Request{Ask: AskSlopes, At: request.At, Periods: periods})
	for i, unknown := range k.spec.Markets {
		shocked, step, prices := periods/3, unknown.Step/100, slices.Clone(k.prices)
		prices[i] += step
		request.Dates = slices.Repeat([]Point{request.At}, periods)
		request.Dates[shocked] = k.Baseline.at(prices)
		moved := k.ask(t, request)
		for _, condition := range k.spec.Markets {
			found, claimed := make([]float64, periods), make([]float64, periods)
			worst, largest := 0, 0.0
			for date := range periods {
				found[date] = (moved.Dates[date].Excess.Get(condition.Name) - flat.Dates[date].Excess.Get(condition.Name)) / step
				if matrix := given.Slopes[[2]string{condition.Name, unknown.Price}]; matrix != nil {
					claimed[date] = matrix[date*periods+shocked]
				}
				largest = max(largest, math.Abs(found[date]))
				if math.Abs(found[date]-claimed[date]) > math.Abs(found[worst]-claimed[worst]) {
					worst = date
				}
			}
			if math.Abs(found[worst]-claimed[worst]) > ofLargest*largest+k.spec.Tolerance/step {
				t.Errorf("The slope of %s at date %d in %s at date %d is given as %.4g, and a path has %.4g. A row is the date of the excess demand.",
					condition.Name, worst, unknown.Price, shocked, claimed[worst], found[worst])
			}
		}
	}
}
