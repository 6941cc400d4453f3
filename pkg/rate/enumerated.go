package rate

import (
	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// Enumerated returns η₂/2 by brute force, in the columns of [Bound], with the
// method "enumeration". It builds the N²×N² matrix E[A⊗A] from every outcome of
// a step, and finds all its eigenvalues, so it shares no formula with the other
// methods. Its gap is good to about 1e-14 in absolute terms, but only to the
// k-th root of that where the eigenvalue is k times defective. It takes up to 32
// vertices, within the limits of [protocol.Protocol.Outcomes].
func Enumerated(g graphs.Graph, p protocol.Protocol, qTilde ...float64) dataframe.DataFrame {
	return bounds(stop.Context(), g, p, solve.Enumeration, qTilde)
}
