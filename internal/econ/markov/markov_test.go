package markov

import (
	"math"
	"testing"

	"tenure/internal/testenv"
)

func TestChainsMatchTheirProcess(t *testing.T) {
	for _, c := range []struct {
		name      string
		process   AR1
		build     func(AR1) (Chain, error)
		tolerance float64
	}{
		{"Rouwenhorst is exact", AR1{0.995, 0.1}, func(p AR1) (Chain, error) { return Rouwenhorst(p, 7) }, 1e-12},
		{"Tauchen converges", AR1{0.9, 0.2}, func(p AR1) (Chain, error) { return Tauchen(p, 151, 5) }, 1e-3},
		{"Tauchen-Hussey converges", AR1{0.6, 0.3}, func(p AR1) (Chain, error) { return TauchenHussey(p, 25) }, 1e-6},
		{"and on wider nodes", AR1{0.8, 0.3}, func(p AR1) (Chain, error) { return WideTauchenHussey(p, 45, 1.5) }, 1e-6},
	} {
		t.Run(c.name, func(t *testing.T) {
			chain, err := c.build(c.process)
			if err != nil {
				t.Fatal(err)
			}
			testenv.Near(t, "mean", chain.Mean(), 0, 1e-12)
			testenv.Near(t, "s.d.", chain.SD(), c.process.SD(), c.tolerance)
			testenv.Near(t, "persistence", chain.Persistence(), c.process.Persistence, c.tolerance)
			for j, share := range chain.Stationary {
				inflow := 0.0
				for i, row := range chain.Transition {
					inflow += chain.Stationary[i] * row[j]
				}
				testenv.Near(t, "inflow", inflow, share, 1e-14)
			}
			riskless, err := c.build(AR1{c.process.Persistence, 0})
			if err != nil || riskless.SD() != 0 {
				t.Errorf("without risk: s.d. %g, error %v", riskless.SD(), err)
			}
		})
	}
}

func TestThreeNormalNodesHaveAClosedForm(t *testing.T) {
	nodes, weights := NormalNodes(3, 1, 2)
	for i, want := range []float64{1.0 / 6, 4.0 / 6, 1.0 / 6} {
		testenv.Near(t, "node", nodes[i], 1+2*math.Sqrt(3)*float64(i-1), 1e-14)
		testenv.Near(t, "weight", weights[i], want, 1e-14)
	}
}

func TestNormalNodesRiseAndKeepTheVariance(t *testing.T) {
	if nodes, weights := NormalNodes(1, 3, 2); nodes[0] != 3 || weights[0] != 1 {
		t.Errorf("one node: %v with weight %v", nodes, weights)
	}
	for n := 2; n <= 40; n++ {
		nodes, weights := NormalNodes(n, 0, 2)
		variance := 0.0
		for i, node := range nodes {
			variance += weights[i] * node * node
			if i > 0 && node <= nodes[i-1] {
				t.Fatalf("%d nodes out of order: %v", n, nodes)
			}
		}
		testenv.Near(t, "variance", variance, 4, 1e-10)
	}
}

func TestRejectsWhatIsNotAChain(t *testing.T) {
	for name, build := range map[string]func() (Chain, error){
		"unit root":  func() (Chain, error) { return Rouwenhorst(AR1{1, 0.1}, 3) },
		"NaN":        func() (Chain, error) { return TauchenHussey(AR1{0.5, math.NaN()}, 3) },
		"no states":  func() (Chain, error) { return TauchenHussey(AR1{0.5, 0.1}, 0) },
		"no width":   func() (Chain, error) { return Tauchen(AR1{0.5, 0.1}, 3, 0) },
		"leaky row":  func() (Chain, error) { return New([]float64{0, 1}, [][]float64{{0.5, 0.4}, {0.5, 0.5}}) },
		"no passage": func() (Chain, error) { return New([]float64{0, 1}, [][]float64{{1, 0}, {0, 1}}) },
	} {
		if _, err := build(); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
