package guards

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"pushsum/datasets"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/show"
	"pushsum/pkg/study"
	"pushsum/pkg/tune"
)

type frame = dataframe.DataFrame

// addFrameProbes probes the columns of frames, once for each way in which a
// function may come by them. Other tests see to their numbers.
func addFrameProbes(t *testing.T, all probes) {
	ring, star, oneWay, async := graphs.Cycle(5), graphs.Star(4), graphs.Exponential(6), protocol.Async()
	named := graphs.FromFrame(show.Columns("from", []string{"a", "b"}, "to", []string{"b", "c"}))
	pair := show.Columns("k", []int{1, 2}, "x", []float64{0.5, 1}, "name", []string{"a", "b"}, "ok", []bool{true, false})
	run := func(plan study.Plan, folder string) frame {
		plan.Graphs, plan.Protocols = []string{"cycle:4"}, []string{"sync"}
		return study.Run(plan, study.Settings{Dir: folder, Quiet: true})
	}
	half, short := []float64{0.5}, &study.Simulation{Steps: 100}
	for name, call := range map[string]func() frame{
		"graphs.Graph.DenseSpectrum":            ring.DenseSpectrum,
		"graphs.Graph.DenseSpectrum directed":   oneWay.DenseSpectrum,
		"graphs.Graph.Edges":                    ring.Edges,
		"graphs.Graph.Edges named":              named.Edges,
		"graphs.Graph.SpectralMeasure":          ring.SpectralMeasure,
		"graphs.Graph.SpectralMeasure directed": oneWay.SpectralMeasure,
		"graphs.Graph.Spectrum":                 ring.Spectrum,
		"graphs.Graph.Spectrum directed":        oneWay.Spectrum,
		"graphs.Graph.Summary":                  ring.Summary,

		"protocol.Protocol.Moments":           func() frame { return async.Moments(ring) },
		"protocol.Protocol.Moments irregular": func() frame { return async.Moments(star) },

		"rate.AsIfSymmetric":       func() frame { return rate.AsIfSymmetric(star, async, 0.5) },
		"rate.Assumptions":         func() frame { return rate.Assumptions(ring, async) },
		"rate.Bound":               func() frame { return rate.Bound(ring, async, 0.5) },
		"rate.Bound operator":      func() frame { return rate.Bound(star, async, 0.5) },
		"rate.Bound estimate":      func() frame { return rate.Bound(graphs.Star(4001), async, 0.5) },
		"rate.Estimate":            func() frame { return rate.Estimate(star, async, rate.Settings{}, 0.5) },
		"rate.Estimate too wide":   func() frame { return rate.Estimate(graphs.Grid(10, 10), async, rate.Settings{Effort: 0.01}, 1) },
		"rate.Enumerated":          func() frame { return rate.Enumerated(star, async, 0.5) },
		"rate.MeanSquare":          func() frame { return rate.MeanSquare(ring, async, 0.5, 0, 10) },
		"rate.MeanSquare operator": func() frame { return rate.MeanSquare(star, async, 0.5, 0, 10) },
		"rate.SecondMoment":        func() frame { return rate.SecondMoment(ring, async, 0.5) },
		"rate.StepsTo":             func() frame { return rate.StepsTo(ring, async, 0.5, 0.01) },
		"rate.Polynomial.Frame": func() frame {
			polynomial, err := rate.NewPolynomial(ring, async, 0.5)
			must(t, err)
			return polynomial.Frame()
		},

		"tune.Bottlenecks":        func() frame { return tune.Bottlenecks(star, async, 0.5) },
		"tune.NextLinks":          func() frame { return tune.NextLinks(star, async, 1, tune.Links{}) },
		"tune.Shares":             func() frame { return tune.Shares(star, async, tune.Goal{}) },
		"tune.Weights":            func() frame { return tune.Weights(star, async, tune.Goal{}) },
		"tune.Weights for a time": func() frame { return tune.Weights(star, async, tune.Goal{Tolerance: 0.1}) },
		"tune.WorstFailures":      func() frame { return tune.WorstFailures(ring, async, 0.5, 1) },
		"tune.Cheapest":           func() frame { return tune.Cheapest(ring, protocol.Bernoulli, tune.Cost{Step: 1, Message: 0.1}) },
		"tune.EstimatedOptimum":   func() frame { return tune.EstimatedOptimum(star, async, rate.Settings{}) },
		"tune.Frontier":           func() frame { return tune.Frontier(ring, protocol.Mix, 0.5) },
		"tune.Optimum":            func() frame { return tune.Optimum(ring, async) },
		"tune.Optimum operator":   func() frame { return tune.Optimum(star, async) },
		"tune.Path":               func() frame { return tune.Path(ring, async) },
		"tune.Rank":               func() frame { return tune.Rank([]graphs.Graph{ring, star}, async) },

		"study.Run":                    func() frame { return run(study.Plan{QTilde: half}, "") },
		"study.Run best":               func() frame { return run(study.Plan{Best: true}, "") },
		"study.Run simulated":          func() frame { return run(study.Plan{QTilde: half, Simulate: short}, "") },
		"study.Run best and simulated": func() frame { return run(study.Plan{Best: true, Simulate: short}, "") },
		"study.Run simulated, with a target": func() frame {
			return run(study.Plan{QTilde: half, Simulate: short, Target: &study.Target{Tolerance: 0.1}}, "")
		},
		"study.Collect": func() frame {
			folder := t.TempDir()
			must(t, run(study.Plan{Best: true, Simulate: short}, folder).Err)
			return study.Collect(folder)
		},

		"show.Columns": func() frame { return pair },
		"show.Group": func() frame {
			return show.Group(pair, []string{"ok"}, "count", "sum:k", "mean:k", "median:k", "std:k", "min:k", "max:x", "first:name")
		},
		"show.Pivot":    func() frame { return show.Pivot(pair, []string{"name"}, "x", "k") },
		"show.Sort":     func() frame { return show.Sort(pair, "ok", "-x") },
		"show.Stack":    func() frame { return show.Stack(pair, show.Columns("y", half, "k", []int{3})) },
		"show.Sweep":    func() frame { return show.Sweep("size", []int{3}, func(int) frame { return pair }) },
		"show.Tabulate": func() frame { return show.Tabulate("k", []int{1}, "even", func(k int) bool { return k%2 == 0 }) },
		"show.Where":    func() frame { return show.Where(pair, func(r show.Row) bool { return r.Text("name") == "a" }) },
		"show.With":     func() frame { return show.With(pair, "y", func(r show.Row) float64 { return r.Float("x") }) },
		"show.Rows.Frame": func() frame {
			rows := show.NewRows("k", "mixed", "name", "ok")
			rows.Add(1, 1, "a", true)
			rows.Add(2, 0.5, "b", false)
			return rows.Frame()
		},
	} {
		all[name] = func() result { return shapeOf(call()) }
	}
	all["show.ReadCSV"] = func() result {
		const saved = "k,x,name,ok\n1,1.0,\"2\",true\n-3,NaN,'=A1,false\n4,-Inf,\"a, \"\"b\"\"\",true\n"
		path := filepath.Join(t.TempDir(), "saved.csv")
		must(t, os.WriteFile(path, []byte(saved), 0o644))
		return valuesOf(show.ReadCSV(path))
	}
	for _, name := range datasets.Names() {
		all["datasets.Load "+name] = func() result { return shapeOf(datasets.Load(name)) }
	}
}
