package moment

import (
	"math"
	"slices"
)

// Graphs are told apart by the least part of the mass that a vertex holds at rest.
const (
	lopsidedBelow   = 1e-6  // the norm of that mass may be a poor one
	skewedBelow     = 1e-15 // that vertex is lost in the rounding of the others
	driftBelow      = 1e-20 // on a directed graph, a drift is to blame for a failure
	steepDriftBelow = 1e-40 // and makes one likely
)

const largeCapacity = 100

// An attempt is one way to search for the gap.
type attempt struct {
	balance  balance
	capacity int
	// patience is how many iterations it may take to halve the residual. After so
	// much work, in a plan's units times N, only a brisk search may go on.
	patience int
	work     float64
	noExcess bool // leaves the variance out of the balance
	// evenStart gives every vertex the same part of the first guess. The excess
	// could otherwise leave a slow corner of the graph a part below rounding.
	evenStart bool
	// maxCondition, unless it is 0, gives up on a more sensitive eigenvalue.
	maxCondition float64
}

func (b balance) leastMass() float64 { return slices.Min(b.weight[:b.layout.N]) }

func (b balance) isDirectedBelow(mass float64) bool { return !b.undirected && b.leastMass() < mass }

// isTame reports whether the mean dynamics are self-adjoint in a norm that treats the vertices much alike.
func (b balance) isTame() bool { return b.reversible && b.leastMass() >= lopsidedBelow }

// basisSize is the number of pairs that a subspace holds, which is most of the memory.
func (op *Operator) basisSize() int {
	if op.n > 2500 {
		return 12
	}
	return 16
}

// attempts lists the searches that are worth their time, the likeliest first.
func (op *Operator) attempts(rest balance) []attempt {
	const patience = 400
	usual := attempt{balance: rest, capacity: op.basisSize(), patience: patience, work: math.Inf(1)}
	hasty, plain, large := usual, usual, usual
	hasty.patience /= 4
	usual.evenStart = rest.leastMass() < skewedBelow
	hasty.evenStart = usual.evenStart
	// Where mass gathers in one place, the gap can be far more sensitive in the
	// norm of that mass than in the plain one.
	plain.balance = uniformBalance(op.layout)
	// Near q̃ = 1, weights of many orders give slow modes that the preconditioner
	// does not know, and a drift crowds them together. A large subspace holds them all.
	large.capacity = largeCapacity

	attempts := []attempt{usual}
	switch {
	case op.n <= fewVertices:
		return []attempt{hasty}
	case rest.isDirectedBelow(steepDriftBelow):
		return op.cutShort(hasty, plain, large)
	case rest.isDirectedBelow(lopsidedBelow):
		attempts = []attempt{hasty, plain}
	}
	if op.n <= maxDenseVertices {
		attempts = append(attempts, large)
	}
	return attempts
}

// cutShort limits the attempts on a drift, so that a hopeless graph is refused in seconds.
func (op *Operator) cutShort(first, plain, large attempt) []attempt {
	const second = 2.5e9 // about the work that one slow core does in that time
	first.work, plain.work, large.work = 6*second, 2*second, 8*second
	large.patience = first.patience
	switch {
	case op.n > 400:
		return []attempt{first, plain}
	case op.n > 150: // the largest subspace would use the work up too soon
		large.capacity, large.patience = 40, 150
	}
	return []attempt{first, plain, large}
}
