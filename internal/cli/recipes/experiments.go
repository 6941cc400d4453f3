package recipes

import (
	"cmp"
	"math/rand/v2"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/show"
	"pushsum/pkg/show/figure"
	"pushsum/pkg/sim"
	"pushsum/pkg/tune"
)

// table1 quotes the times that the paper prints.
func table1() dataframe.DataFrame {
	return describe(paperGraphs[:3]).Select([]string{"name", "graph", "n"}).CBind(show.Columns(
		"paper_gamma_seconds", []float64{0.00015, 0.00033, 0.0011},
		"paper_eta2_seconds", []float64{0.18516, 9.12899, 136.40832},
	))
}

func figure1a() dataframe.DataFrame {
	return figure1(1, func(u float64) (rho, qTilde float64) { return u, 0.1 })
}

func figure1b() dataframe.DataFrame {
	return figure1(2, func(u float64) (rho, qTilde float64) { return 0.01, u })
}

// figure1 draws the same points and runs as the experiments notebook, which checks that.
func figure1(stream uint64, parameters func(uniform float64) (rho, qTilde float64)) dataframe.DataFrame {
	g, random := graphs.Parse(specS5), rand.New(rand.NewPCG(1, stream))
	rows := show.NewRows("graph", "protocol", "n", "rho", "q_tilde", "gamma_half", "eta2_half", "zeta", "steps", "columns", "seed")
	for seed := range 100 {
		rho, qTilde := parameters(random.Float64())
		p := protocol.Bernoulli(rho)
		gamma, eta := rate.Bound(g, p, qTilde), rate.SecondMoment(g, p, qTilde)
		run, err := sim.Estimate(g, p, qTilde, sim.Settings{Steps: 20000, Replicas: 1, Seed: seed})
		if err := cmp.Or(gamma.Err, eta.Err, err); err != nil {
			return frame.Fail(err)
		}
		rows.Add(g.String(), p.String(), g.N(), rho, qTilde, show.Value(gamma, "rate"), show.Value(eta, "rate"), run.Zeta, run.Steps, run.Columns, seed)
	}
	return rows.Frame()
}

func figure2() dataframe.DataFrame {
	g, grid := graphs.Parse(specS6), show.Linspace(0.02, 1, 50)
	return show.Sweep("rho", grid, func(rho float64) dataframe.DataFrame {
		return rate.Bound(g, protocol.Bernoulli(rho), grid...)
	}).Select([]string{"graph", "protocol", "rho", "q_tilde", "xi1", "rate"})
}

func figure2Optimum() dataframe.DataFrame {
	g := graphs.Parse(specS6)
	return show.Sweep("rho", show.Linspace(0.01, 1, 100), func(rho float64) dataframe.DataFrame {
		return tune.Optimum(g, protocol.Bernoulli(rho))
	}).Select([]string{"graph", "protocol", "n", "rho", "q_tilde", "xi1", "gap", "rate", "at_boundary"})
}

func readmeFigure(frames map[string]dataframe.DataFrame) figure.Figure {
	runs := frames["figure-1b"]
	return figure.Panels(
		figure.Line(runs, "q_tilde", "gamma_half").Label("bound γ/2").
			Scatter(runs, "q_tilde", "zeta").Label("simulated ζ").
			YLabel("rate per step").Title("Cayley graph of S₅, ρ = 0.01"),
		figure.Heatmap(frames["figure-2"], "rho", "q_tilde", "rate").
			Line(frames["figure-2-optimum"], "rho", "q_tilde").Label("best q̃").
			XLabel("probability ρ that an arc is live").Title("Cayley graph of S₆"),
	)
}
