package protocol

import (
	"fmt"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
)

// maxVertexRows limits the frames and sums that treat each vertex on its own.
const maxVertexRows = 1_000_000

// Moments returns the protocol's moments on g, as [FromMoments] defines them,
// with the columns graph, protocol, n, vertex, u, alpha, beta and r2.
//
// Where the paper's model holds on a regular graph there is one row, whose vertex
// is "all". Elsewhere there is a row for each vertex, and alpha is its mean over
// the other vertices; for a rule that treats its recipients differently, beta and r2
// are means over them. Loss and per-vertex shares are part of the moments.
func (p Protocol) Moments(g graphs.Graph) dataframe.DataFrame {
	opened, err := p.on(g)
	if err != nil {
		return frame.Fail(err)
	}
	ctx, net, s := stop.Context(), opened.Network, opened.Scheme
	m, homogeneous, err := opened.Homogeneous(ctx)
	if err != nil {
		return frame.Fail(err)
	}
	table := frame.NewTable("graph", "protocol", "n", "vertex", "u", "alpha", "beta", "r2")
	if homogeneous {
		table.Add(net.Spec(), s.Spec(), net.N(), "all", m.U, m.Alpha, m.Beta, m.R2)
		return table.Frame()
	}
	if net.N() > maxVertexRows {
		return frame.Fail(fmt.Errorf("protocol: %s on %s has moments for each of %d vertices; the limit is %d",
			s.Label(), net.Label(), net.N(), maxVertexRows))
	}
	moments, err := opened.VertexMoments(ctx)
	if err != nil {
		return frame.Fail(err)
	}
	for v, m := range moments {
		table.Add(net.Spec(), s.Spec(), net.N(), net.Name(v), m.U, m.Alpha, m.Beta, m.R2)
	}
	return table.Frame()
}
