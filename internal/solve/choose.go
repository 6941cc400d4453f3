package solve

import (
	"context"
	"errors"
	"fmt"

	"pushsum/internal/graph/walkregular"
	"pushsum/internal/model"
	"pushsum/internal/solve/estimate"
	"pushsum/internal/solve/secular"
)

// Fastest returns the exact solver, or the estimator if the graph is too large for that.
func Fastest(ctx context.Context, m *model.Model) (Solver, error) {
	solver, err := exact(ctx, m)
	large, isLarge := errors.AsType[tooLarge](err)
	if !isLarge {
		return solver, err
	}
	estimator, err := newEstimator(ctx, m, estimate.Settings{})
	if _, isUncovered := errors.AsType[uncovered](err); isUncovered {
		return nil, fmt.Errorf("%w; %w", large.error, err)
	}
	return estimator, err
}

// A tooLarge is the error of a model that only the operator could solve exactly.
type tooLarge struct{ error }

func (t tooLarge) Error() string {
	return t.error.Error() + "; rate.Bound can estimate the gap of a large undirected graph"
}

// Exact returns the polynomial or another quick method where that is exact, or else the operator.
func Exact(ctx context.Context, m *model.Model) (Solver, error) { return exact(ctx, m) }

// ForCurves returns the fastest solver that has the mean-square curve. Pairwise
// gossip's polynomial has the right root, but follows another sum than the trace.
func ForCurves(ctx context.Context, m *model.Model) (Curver, error) {
	if _, pairwise := m.Scheme.Exchange(); pairwise {
		return NewOperator(ctx, m)
	}
	return exact(ctx, m)
}

func exact(ctx context.Context, m *model.Model) (Curver, error) {
	if err := m.CheckExact(); err != nil {
		return nil, err
	}
	solver, obstacle, err := quick(ctx, m)
	switch {
	case solver != nil || err != nil:
		return solver, err
	case m.Scheme.Dynamic():
		return newDynamic(ctx, m)
	}
	if err := checkOperatorSize(m); err != nil {
		return nil, tooLarge{fmt.Errorf("%w; the rate polynomial does not apply, as %s", err, obstacle)}
	}
	return NewOperator(ctx, m)
}

// IsQuick reports whether a model that passes CheckExact can do without the operator.
func IsQuick(ctx context.Context, m *model.Model) (bool, error) {
	solver, _, err := quick(ctx, m)
	return solver != nil, err
}

// quick returns a method that rests on symmetry, or else nil and the obstacle to the polynomial.
func quick(ctx context.Context, m *model.Model) (solver Curver, obstacle string, err error) {
	if solver, err = newFourier(ctx, m); solver != nil || err != nil {
		return solver, "", err
	}
	if solver, err = newBlocks(ctx, m); solver != nil || err != nil {
		return solver, "", err
	}
	c, obstacle, err := Coefficients(ctx, m)
	if obstacle == "" && err == nil {
		solver, err = newPolynomial(ctx, m, c)
	}
	return solver, obstacle, err
}

// Coefficients returns what the rate polynomial needs of the protocol, or else
// the obstacle: why the polynomial is not exact for this model.
func Coefficients(ctx context.Context, m *model.Model) (c secular.Coefficients, obstacle string, err error) {
	g := m.Network
	if m.Scheme.Dynamic() {
		return c, "the protocol " + m.Scheme.Describe(), nil
	}
	if reply, ok := m.Scheme.Exchange(); ok {
		if !g.EdgeTransitive() {
			return c, "pairwise gossip has a rate polynomial only on families that look the same from every edge", nil
		}
		// X_t is then constant on the edges, so an exchange adds a multiple of I − P to it.
		// That gives the equation with b = 2ν·(1 − reply·λ).
		return secular.Coefficients{U: 2 * reply / float64(g.N()), Beta: 2 * reply, Total: 1 + reply}, "", nil
	}
	if g.Degree() == 0 {
		return c, "the vertices' degrees differ", nil
	}
	// The cheaper question comes first. A rule's moments take all outcomes of all
	// its actors, and symmetry takes cubic time up to this size, but linear time above it.
	if g.N() > walkregular.MaxVertices {
		if obstacle, err := asymmetry(ctx, m); obstacle != "" || err != nil {
			return c, obstacle, err
		}
	}
	moments, ok, err := m.Homogeneous(ctx)
	if err != nil {
		return c, "", err
	}
	if !ok {
		return c, "the protocol's moments do not have the paper's form, with one u, α, β and r² for the whole graph", nil
	}
	obstacle, err = asymmetry(ctx, m)
	return secular.Coefficients{U: moments.U, Alpha: moments.Alpha, Beta: moments.Beta, Total: moments.Total}, obstacle, err
}

// asymmetry returns why the graph does not qualify for the polynomial, or "" if it does.
func asymmetry(ctx context.Context, m *model.Model) (string, error) {
	symmetry, err := m.Network.SymmetryContext(ctx)
	if err != nil || symmetry.Ground != "" {
		return "", err
	}
	return symmetry.Reason, nil
}
