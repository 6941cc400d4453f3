package tune

import (
	"cmp"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/design"
	"pushsum/internal/graph/network"
	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// Bottlenecks returns the effect of each edge and each vertex on the gap at q̃: by how many
// percent the gap grows if its weight or its share grows by one percent. The edges come
// first, and then the vertices, each with the largest effect first. The columns are
//
//	graph, protocol, n, q_tilde, gap
//	of        "weight" for an edge and "share" for a vertex; under a protocol that ignores
//	          weights, an edge has "parts", for the size of the messages along it
//	vertex    its name, or else its number; empty for an edge
//	from, to  an edge's ends by number, followed by from_name and to_name if they have names
//	weight    an edge's
//	effect
//
// Only the ratios of weights matter, so their effects add up to 0. So do those of the shares, at a best q̃ below 1.
// Where modes tie for the slowest, or under laplacian vertices tie for the largest strength, the gap
// has a kink, and an effect is a mean over those that tie.
// The graph may have 4,000 vertices. This draws the result:
//
//	figure.Graph(g).ShadeBy(tune.Bottlenecks(g, p, 0.5), "effect").Show()
func Bottlenecks(g graphs.Graph, p protocol.Protocol, qTilde float64) dataframe.DataFrame {
	m, err := open(g, p)
	if err = cmp.Or(err, solve.CheckShares(qTilde)); err != nil {
		return frame.Fail(err)
	}
	effects, err := design.FindEffects(stop.Context(), m, qTilde)
	if err != nil {
		return frame.Fail(err)
	}
	ends := endsOf(m.Network)
	table := frame.NewTable(slices.Concat([]string{"graph", "protocol", "n", "q_tilde", "gap", "of", "vertex"}, ends.columns(), []string{"effect"})...)
	leading, of := []any{g.String(), p.String(), g.N(), qTilde, effects.Gap}, "weight"
	if effects.ByParts {
		of = "parts"
	}
	for _, i := range largestFirst(effects.OfLinks) {
		table.Add(slices.Concat(leading, []any{of, ""}, ends.cells(effects.Links[i]), []any{effects.OfLinks[i]})...)
	}
	for _, v := range largestFirst(effects.OfShares) {
		table.Add(slices.Concat(leading, []any{"share", m.Network.Name(v)}, ends.noCells(), []any{effects.OfShares[v]})...)
	}
	return table.Frame()
}

// largestFirst keeps the order of effects that differ only by the solver's error.
func largestFirst(effects []float64) []int {
	const resolution = 1e-7
	order := make([]int, len(effects))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(math.Round(effects[b]/resolution), math.Round(effects[a]/resolution))
	})
	return order
}

// edgeColumns lays an edge out as graphs.Graph.Edges does, but with its weight last.
type edgeColumns struct{ names []string }

func endsOf(g *network.Network) edgeColumns { return edgeColumns{g.Names()} }

func (c edgeColumns) columns() []string {
	if c.names == nil {
		return []string{"from", "to", "weight"}
	}
	return []string{"from", "to", "from_name", "to_name", "weight"}
}

func (c edgeColumns) cells(e network.Edge) []any {
	if c.names == nil {
		return []any{e.From, e.To, e.Weight}
	}
	return []any{e.From, e.To, c.names[e.From], c.names[e.To], e.Weight}
}

func (c edgeColumns) noCells() []any {
	if c.names == nil {
		return []any{nil, nil, nil}
	}
	return []any{nil, nil, "", "", nil}
}
