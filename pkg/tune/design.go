package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/design"
	"pushsum/internal/engine/experiment"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

const defaultSpread, maxSpread = 100, 1e6

// A Goal says what [Weights] and [Shares] tune for.
type Goal struct {
	// Tolerance is 0 for the largest gap. Otherwise the goal is the least median time
	// to this tolerance, as in sim.Target. That is the one to choose for real runs.
	//
	// Spread is the largest ratio allowed between two weights, or two shares. It is from 1
	// to 10⁶, and the default is 100. With a Tolerance, smaller ones are tried too.
	Tolerance, Spread float64
	// Values are the vertices' starting values, for a Tolerance. The default is each candidate's own hard start, as in sim.Target.
	Values []float64
	// Seed is that of the reported times. The runs that choose have another.
	Seed int
	// Context ends the search early, with its best so far. If it is nil, an interrupt does: Ctrl-C, or a notebook's stop button.
	Context context.Context
}

func (goal Goal) check() error {
	switch {
	case goal.Spread != 0 && !(goal.Spread >= 1 && goal.Spread <= maxSpread):
		return fmt.Errorf("tune: Spread is %v; it is the largest ratio allowed between two weights or shares, and must be from 1 to %v, or 0 for %d", goal.Spread, maxSpread, defaultSpread)
	case !(goal.Tolerance >= 0 && goal.Tolerance < 1):
		return fmt.Errorf("tune: Tolerance is %v; it must be 0 for the largest gap, or between 0 and 1 for the fewest steps, such as 1e-6", goal.Tolerance)
	case goal.Tolerance == 0 && goal.Values != nil:
		return errors.New("tune: Values are given, but the gap does not depend on them; set Tolerance to tune for the time to agreement from them")
	}
	return nil
}

// Weights tunes the weight of every edge, or of every arc of a directed graph, together with q̃. Its one row has the columns
//
//	graph, protocol, n          the tuned graph's spec, which keeps the names and positions of g
//	q_tilde, gap, rate          the exact bound on it; NaN if the protocol has none
//	q_tilde_before, gap_before  the same for g, at its own best q̃
//	spread                      the ratio that the result has
//	objective                   what was climbed for: "gap" or "gap and wait"; or "given", if nothing beat g
//	stopped                     "converged", "stalled" at a kink or at the solver's limit, "budget" or "interrupted"
//	evaluations                 of the gradient
//
// With a Tolerance, simulation chooses among g and several candidates, and picks each one's q̃. The row then adds
// tolerance, confidence, steps_median, steps_median_low, steps_median_high, steps_quantile and messages_median, the
// last five again for g with the ending _before, and seed. They are what sim.TimeTo gives for that seed.
//
// The optimum is a local one, except under laplacian on an undirected graph, where the problem is convex.
// The graph may have 4,000 vertices. A protocol that ignores weights is an error.
func Weights(g graphs.Graph, p protocol.Protocol, goal Goal) dataframe.DataFrame {
	return rowOf(SearchWeights(g, p, goal))
}

// Shares is [Weights] for each vertex's factor of q̃, under any protocol. The graph stays as it is. The
// column protocol has the result, whose +shares take the place of any that p had, and the largest is 1.
func Shares(g graphs.Graph, p protocol.Protocol, goal Goal) dataframe.DataFrame {
	return rowOf(SearchShares(g, p, goal))
}

// A Design is a graph and a protocol, one of which has been tuned, with the q̃ to run them at.
// Graph.Edges() has the weights, and graphs.Write saves them.
type Design struct {
	Graph    graphs.Graph
	Protocol protocol.Protocol
	QTilde   float64
	// Shares are the vertices' factors of q̃.
	Shares []float64
	// Summary is the row of [Weights] or [Shares].
	Summary dataframe.DataFrame
}

// SearchWeights is [Weights] for programs: it returns a struct and an error.
func SearchWeights(g graphs.Graph, p protocol.Protocol, goal Goal) (Design, error) {
	return searchKnobs(g, p, goal, design.Weights)
}

// SearchShares is [Shares] for programs: it returns a struct and an error.
func SearchShares(g graphs.Graph, p protocol.Protocol, goal Goal) (Design, error) {
	return searchKnobs(g, p, goal, design.Shares)
}

func rowOf(d Design, err error) dataframe.DataFrame {
	if err != nil {
		return frame.Fail(err)
	}
	return d.Summary
}

func searchKnobs(g graphs.Graph, p protocol.Protocol, goal Goal, knobsOf func(context.Context, *model.Model) (*design.Knobs, error)) (Design, error) {
	m, err := open(g, p)
	if err = cmp.Or(err, goal.check()); err != nil {
		return Design{}, err
	}
	ctx, release := interruptible(goal.Context)
	defer release()
	knobs, err := knobsOf(ctx, m)
	if err != nil {
		return Design{}, err
	}
	var found design.Timed
	if spread := cmp.Or(goal.Spread, defaultSpread); goal.Tolerance == 0 {
		found.Result, err = knobs.LargestGap(ctx, spread)
	} else {
		found, err = knobs.FewestSteps(ctx, spread, experiment.Target{Tolerance: goal.Tolerance, Values: goal.Values}, goal.Seed)
	}
	if err != nil {
		return Design{}, err
	}
	d := Design{
		Graph: graphs.Graph(network.Wrap(found.Model.Network, nil)), Protocol: protocol.Protocol(found.Model.Scheme.Handle()),
		QTilde: found.After.QTilde, Shares: found.Model.Shares(),
	}
	d.Summary = summary(d, goal, found)
	return d, nil
}

func summary(d Design, goal Goal, found design.Timed) dataframe.DataFrame {
	columns := []string{"graph", "protocol", "n", "q_tilde", "gap", "rate", "q_tilde_before", "gap_before", "spread", "objective", "stopped", "evaluations"}
	cells := []any{
		d.Graph.String(), d.Protocol.String(), d.Graph.N(), d.QTilde, found.After.Gap, found.After.Rate,
		found.Before.QTilde, found.Before.Gap, found.Spread, found.Objective, string(found.Stop), found.Evaluations,
	}
	if goal.Tolerance > 0 {
		columns, cells = append(columns, "tolerance", "confidence"), append(cells, goal.Tolerance, experiment.Target{}.Level())
		for i, time := range []experiment.Time{found.Time, found.TimeBefore} {
			for _, name := range []string{"steps_median", "steps_median_low", "steps_median_high", "steps_quantile", "messages_median"} {
				columns = append(columns, name+[]string{"", "_before"}[i])
				cells = append(cells, time.Counts()[slices.Index(experiment.CountNames[:], name)])
			}
		}
		columns, cells = append(columns, "seed"), append(cells, goal.Seed)
	}
	table := frame.NewTable(columns...)
	table.Add(cells...)
	return table.Frame()
}
