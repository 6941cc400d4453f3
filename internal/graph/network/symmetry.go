package network

import (
	"context"
	"fmt"

	"pushsum/internal/graph/suffix"
	"pushsum/internal/graph/walkregular"
)

// The grounds on which the rate polynomial may be used.
const (
	ByClosedForm  = "closed-form"
	ByLanczos     = "lanczos"
	ByWalkRegular = "walk-regular"
	ByAssumption  = "assumed-transitive"
)

// Symmetry says whether the rate polynomial is exact on a graph, and why.
type Symmetry struct {
	Ground   string // one of the By constants, or empty if the polynomial may not be used
	Untested bool   // it may be exact, but the graph is too large to tell
	Reason   string
}

// Symmetry classifies a connected graph.
func (g *Network) Symmetry() Symmetry {
	symmetry, _ := g.SymmetryContext(context.Background())
	return symmetry
}

// SymmetryContext is Symmetry for a caller that can be stopped, which is its only error.
// It is slow only up to walkregular.MaxVertices, as it tests no larger graph in full.
func (g *Network) SymmetryContext(ctx context.Context) (Symmetry, error) { return g.symmetry(ctx) }

func (g *Network) classify(ctx context.Context) (Symmetry, error) {
	switch {
	case g.closedForm != nil:
		return Symmetry{Ground: ByClosedForm, Reason: "the graph is transitive by construction"}, nil
	case g.transitive:
		return Symmetry{Ground: ByLanczos, Reason: "a Cayley graph is transitive"}, nil
	case g.degree == 0 && !g.weighted:
		return Symmetry{Reason: "the vertices' degrees differ"}, nil
	}
	arcs, _ := g.adjacency(ctx) // a graph that is no family has its arcs from the start
	switch {
	case !g.TwoWay():
		return Symmetry{Reason: "the graph is directed, and only a directed circulant given by its spec is known to qualify"}, nil
	case walkregular.Refuted(arcs):
		return Symmetry{Reason: "two vertices differ in their total weight or in their numbers of closed walks"}, nil
	case g.n > walkregular.MaxVertices && g.assumed:
		return Symmetry{Ground: ByAssumption, Reason: "transitivity was assumed, not tested"}, nil
	case g.n > walkregular.MaxVertices:
		return Symmetry{Untested: true, Reason: fmt.Sprintf(
			"the test of walk-regularity stops at %d vertices; if the graph is transitive, say so with AssumeTransitive or add %s to the spec",
			walkregular.MaxVertices, suffix.Transitive)}, nil
	}
	switch holds, err := walkregular.Holds(ctx, arcs); {
	case err != nil:
		return Symmetry{}, err
	case holds:
		return Symmetry{Ground: ByWalkRegular, Reason: "the graph is walk-regular, which is all that the theorem needs (a randomised test, wrong with probability below 1e-10)"}, nil
	}
	return Symmetry{Reason: "two vertices differ in their numbers of closed walks"}, nil
}

// AssumeTransitive returns the graph with the user's word that it is
// transitive. The word counts only above the size that can be tested, and is an
// error where it is found to be false.
func (g *Network) AssumeTransitive(ctx context.Context) (*Network, error) {
	if g.transitive || g.assumed {
		return g, nil
	}
	if err := g.CheckConnected(); err != nil {
		return nil, err
	}
	assumed := *g
	assumed.spec += suffix.Transitive
	assumed.assumed, assumed.lastEdit = true, edit{}
	symmetry, err := assumed.withAnalysis().SymmetryContext(ctx)
	if err != nil {
		return nil, err
	}
	if symmetry.Ground == "" {
		return nil, fmt.Errorf("graphs: %s cannot be taken as transitive: %s", g.Label(), symmetry.Reason)
	}
	return &assumed, nil
}

// SymmetricP reports whether P equals its transpose.
func (g *Network) SymmetricP() bool {
	if g.transitive {
		return g.TwoWay()
	}
	arcs, _ := g.Adjacency() // a graph that is no family has its arcs from the start
	for v := range g.n {
		const rounding = 1e-14
		if difference := arcs.Strength(v)/arcs.Strength(0) - 1; max(difference, -difference) > rounding {
			return false
		}
	}
	return g.TwoWay()
}
