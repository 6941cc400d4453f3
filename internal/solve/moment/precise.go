package moment

import (
	"context"
	"math"
	"math/big"

	"pushsum/internal/base/progress"
	"pushsum/internal/numeric/precise"
)

const (
	// maxPreciseVertices bounds a precise gap, whose work grows as N⁶, to about half a minute.
	// Up to fewVertices it is quicker than a second search.
	maxPreciseVertices, fewVertices = 24, 10
	// An eigenvalue that is k times defective keeps only 1/k of the bits.
	leastBits, mostBits = 128, 4096
)

// preciseGap returns the gap of a small graph, however repeated, defective or
// tiny it is. It doubles the precision until that no longer matters. It fails
// if that is never so, or if it is cancelled.
func (op *Operator) preciseGap(ctx context.Context, qTilde float64) (gap float64, ok bool) {
	last := math.NaN()
	for bits := uint(leastBits); bits <= mostBits && ctx.Err() == nil; bits *= 2 {
		gap, err := op.bisectGap(ctx, precise.NewArithmetic(bits), qTilde)
		if err != nil {
			break
		}
		if gap > 0 && math.Abs(gap-last) <= tolerance*gap {
			return gap, true
		}
		last = gap
	}
	return 0, false
}

// bisectGap needs no eigenvector. Φ* keeps matrices positive semi-definite, so
// g is below the gap exactly if the solution of (I − Φ* − g)·X = I is positive definite.
func (op *Operator) bisectGap(ctx context.Context, a *precise.Arithmetic, qTilde float64) (float64, error) {
	pairs := op.unknowns()
	identity := a.Vector(len(pairs))
	for at, pair := range pairs {
		if pair.i == pair.k {
			identity[at].SetInt64(1)
		}
	}
	bar := progress.Start("Second moment, in high precision", int64(len(pairs)))
	defer bar.Done()
	matrix, err := newPreciseStep(op, a, qTilde).matrix(ctx, pairs)
	if err != nil {
		return 0, err
	}
	system, err := a.NewShifted(ctx, matrix, identity, func() { bar.Add(1) })
	if err != nil {
		return 0, err
	}
	x := a.Matrix(op.n - 1)
	isBelow := func(g float64) bool {
		solution, ok := system.Solve(g)
		for at := range solution {
			x[pairs[at].i][pairs[at].k] = solution[at]
		}
		return ok && a.IsPositiveDefinite(x)
	}
	// Positive floats are ordered as their bits are, so this finds every digit at any size.
	low, high := uint64(0), math.Float64bits(1)
	for high-low > 1 {
		if ctx.Err() != nil {
			return 0, context.Cause(ctx)
		}
		if middle := (low + high) / 2; isBelow(math.Float64frombits(middle)) {
			low = middle
		} else {
			high = middle
		}
	}
	if low == 0 {
		return 0, nil
	}
	return math.Float64frombits(high), nil
}

type vertexPair struct{ i, k int }

// unknowns lists the entries that fix a symmetric matrix whose rows sum to zero:
// the lower half, less the last row.
func (op *Operator) unknowns() (pairs []vertexPair) {
	for i := range op.n - 1 {
		for k := range i + 1 {
			pairs = append(pairs, vertexPair{i, k})
		}
	}
	return pairs
}

// A preciseStep is I − Φ*, with the law's own means not rounded to a float64.
// Rounding p_ji would split a defective eigenvalue by a root of the error.
type preciseStep struct {
	op            *Operator
	exact         *precise.Arithmetic
	qTilde        float64
	deterministic bool
	mean          precise.Vector // q̃·E c_a for each arc
}

func newPreciseStep(op *Operator, a *precise.Arithmetic, qTilde float64) preciseStep {
	s := preciseStep{op, a, qTilde, op.law.IsCertain(), a.Vector(len(op.p))}
	for v := range op.n {
		strength := a.Product(0)
		for arc := op.arcs.Start[v]; arc < op.arcs.Start[v+1]; arc++ {
			strength.Add(strength, big.NewFloat(op.arcs.ArcWeight(arc)))
		}
		for arc := op.arcs.Start[v]; arc < op.arcs.Start[v+1]; arc++ {
			s.mean[arc] = a.Over(a.Product(qTilde, op.law.Factor[v], op.law.U[v], op.arcs.ArcWeight(arc)), strength)
		}
	}
	return s
}

// matrix returns I − Φ* in the unknowns. The one for (i, k) stands for the
// symmetric matrix made of (e_i − e_last)·(e_k − e_last)ᵀ and its transpose.
func (s preciseStep) matrix(ctx context.Context, pairs []vertexPair) (precise.Matrix, error) {
	whole, last := s.exact.Matrix(len(pairs)), s.op.n-1
	for column, from := range pairs {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		image := s.exact.Matrix(s.op.n)
		s.addImage(image, 1, from.i, from.k)
		s.addImage(image, -1, from.i, last)
		s.addImage(image, -1, last, from.k)
		s.addImage(image, 1, last, last)
		for row, to := range pairs {
			if whole[row][column].Set(image[to.i][to.k]); from.i != from.k {
				whole[row][column].Add(image[to.i][to.k], image[to.k][to.i])
			}
		}
	}
	return whole, nil
}

// addImage adds sign·(I − Φ*)(e_i·e_kᵀ) to a matrix.
func (s preciseStep) addImage(image precise.Matrix, sign float64, i, k int) {
	signed, start, target := s.exact.Product(sign), s.op.arcs.Start, s.op.arcs.Target
	for b := start[k]; b < start[k+1]; b++ {
		s.exact.AddProduct(image[i][k], signed, s.mean[b])
		s.exact.SubProduct(image[i][target[b]], signed, s.mean[b])
	}
	for a := start[i]; a < start[i+1]; a++ {
		j := target[a]
		s.exact.AddProduct(image[i][k], signed, s.mean[a])
		s.exact.SubProduct(image[j][k], signed, s.mean[a])
		for b := start[k]; b < start[k+1]; b++ {
			l, both := target[b], s.secondMoment(i, k, a, b)
			s.exact.SubProduct(image[i][k], signed, both)
			s.exact.AddProduct(image[i][l], signed, both)
			s.exact.AddProduct(image[j][k], signed, both)
			s.exact.SubProduct(image[j][l], signed, both)
		}
	}
}

// secondMoment returns q̃²·E c_a·c_b for an arc a from i and an arc b from k. Where
// it is the product of the means but for rounding, it is exactly that, since the
// difference would act as noise.
func (s preciseStep) secondMoment(i, k int, a, b int32) *big.Float {
	l, both := s.op.law, s.exact.Times(s.mean[a], s.mean[b])
	switch {
	case s.deterministic, a == b && s.op.law.SameButForRounding(i, l.R2[a], l.U[i]*s.op.p[a]):
		return both
	case a == b:
		return s.exact.Times(s.exact.Product(s.qTilde, l.Factor[i], l.R2[a]), s.mean[a])
	case i != k:
		both.Mul(both, s.exact.Product(s.op.kappa(i, k)))
	case !s.op.law.SameButForRounding(i, l.Beta[i], l.U[i]):
		both = s.exact.Over(s.exact.Times(both, s.exact.Product(l.Beta[i])), s.exact.Product(l.U[i]))
	}
	return both.Add(both, s.exact.Product(s.qTilde, s.qTilde, s.op.extras.withArc(a, b).value))
}
