package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/tune"
)

// These have 300 vertices, and about 1,500 edges.
var designed = []string{"regular:300:10:1", "erdos-renyi:300:0.035:1", "geometric:300:0.11:1+largest"}

var mixed = []string{
	"geometric:50:0.28:1+largest", "path:50", "erdos-renyi:60:0.1:2+largest", "grid:8x8", "regular:70:3:1", "regular:80:8:1",
	"geometric:100:0.18:3+largest", "erdos-renyi:100:0.05:4+largest",
}

// twoMessages is a user's rule, whose gradient needs its outcomes.
var twoMessages = protocol.EachVertex("two-messages", func(s *protocol.Step, v int) {
	s.Send(v, s.Neighbour(v), 0.7)
	s.Send(v, s.Neighbour(v), 0.3)
})

// design does the jobs of this file, and returns their gaps.
func (j job) design() (float64, error) {
	g, p := graphs.Parse(j.Graph), protocol.Parse(j.Protocol)
	switch j.Kind {
	case "gap":
		return mean(rate.Bound(g, p, j.QTilde), "gap")
	case "gradient":
		return mean(tune.Bottlenecks(g, p, j.QTilde), "gap")
	case "mixing":
		return mean(tune.Weights(g, p, tune.Goal{Spread: 1e6}), "gap")
	}
	return mean(tune.Weights(g, p, tune.Goal{}), "gap")
}

// designs times a gradient and a search for weights in bounds at the best q̃, all on one core.
func (b *bench) designs() (table, error) {
	t := table{{"Graph", "Protocol", "Bound", "Gradient, in bounds (3)", "Weights, in bounds (400)", "Gain in the gap", "Met"}}
	for _, spec := range designed {
		for _, rule := range append(slices.Clone(tunedProtocols), twoMessages.String()) {
			b.say("Designing %s for %s", spec, rule)
			optimum, err := tune.Search(graphs.Parse(spec), protocol.Parse(rule))
			if err != nil {
				return nil, err
			}
			of := func(kind string) job { return job{Kind: kind, Graph: spec, Protocol: rule, QTilde: optimum.QTilde} }
			results, err := best(of("gap"), of("gradient"), of("weights"))
			if err != nil {
				return nil, err
			}
			bound, gradient, weights := results[0], results[1], results[2]
			if !(math.Abs(gradient.Rate/bound.Rate-1) <= exact) {
				return nil, fmt.Errorf("on %s with %s, the eigenmatrices give the gap %v, and the bound %v", spec, rule, gradient.Rate, bound.Rate)
			}
			each, all := gradient.Seconds/bound.Seconds, weights.Seconds/bound.Seconds
			t.add("`"+spec+"`", "`"+rule+"`", duration(bound.Seconds), figure(each), figure(all), figure(weights.Rate/bound.Rate), met(each <= 3 && all <= 400))
		}
	}
	return t, nil
}

// fastestMixing holds the weights for laplacian against CVXPY's, which take some minutes.
func (b *bench) fastestMixing() (table, error) {
	t := table{{"Graph", "CVXPY's gap", "pushsum's is lower by", "CVXPY", "pushsum", "Met"}}
	for _, spec := range mixed {
		b.say("The fastest mixing chain on %s", spec)
		var list strings.Builder
		edges, path := graphs.Parse(spec).Edges(), filepath.Join(b.scratch, "mixing.edges")
		for i := range edges.Nrow() {
			fmt.Fprintln(&list, edges.Elem(i, 0), edges.Elem(i, 1))
		}
		if err := os.WriteFile(path, []byte(list.String()), 0o644); err != nil {
			return nil, err
		}
		theirs, err := b.script("fastest_mixing.py", path)
		if err != nil {
			return nil, err
		}
		ours, err := job{Kind: "mixing", Graph: spec, Protocol: "laplacian"}.once()
		if err != nil {
			return nil, err
		}
		short := 1 - ours.Rate/theirs.Rate
		t.add("`"+spec+"`", figure(theirs.Rate), fmt.Sprintf("%.3f%%", 100*max(0, short)), duration(theirs.Seconds), duration(ours.Seconds), met(math.Abs(short) <= 0.01))
	}
	return t, nil
}
