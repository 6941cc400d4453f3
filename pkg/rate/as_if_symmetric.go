package rate

import (
	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// AsIfSymmetric returns what Theorem 1's formula would say if its assumptions
// were ignored: it is given the graph's eigenvalues, and the vertices' mean
// moments. The result is no bound, and can err on either side. It is here to be
// compared with [Bound], whose columns it has, with the method "as-if-symmetric".
// It takes up to 4,000 vertices.
func AsIfSymmetric(g graphs.Graph, p protocol.Protocol, qTilde ...float64) dataframe.DataFrame {
	return bounds(stop.Context(), g, p, solve.AsIfSymmetric, qTilde)
}
