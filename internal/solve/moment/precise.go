package moment

import (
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
// tiny it is. It doubles the precision until that no longer matters.
func (op *Operator) preciseGap(qTilde float64) (gap float64, ok bool) {
	last := math.NaN()
	for bits := uint(leastBits); bits <= mostBits; bits *= 2 {
		gap = op.bisectGap(precise.NewArithmetic(bits), qTilde)
		if gap > 0 && math.Abs(gap-last) <= tolerance*gap {
			return gap, true
		}
		last = gap
	}
	return 0, false
}

// bisectGap needs no eigenvector. Φ* keeps matrices positive semi-definite, so
// g is below the gap exactly if the solution of (I − Φ* − g)·X = I is positive definite.
func (op *Operator) bisectGap(a *precise.Arithmetic, qTilde float64) float64 {
	pairs := op.unknowns()
	identity := a.Vector(len(pairs))
	for at, pair := range pairs {
		if pair.i == pair.k {
			identity[at].SetInt64(1)
		}
	}
	bar := progress.Start("Second moment, in high precision", int64(len(pairs)))
	defer bar.Done()
	system := a.NewShifted(newPreciseStep(op, a, qTilde).matrix(pairs), identity, func() { bar.Add(1) })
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
		if middle := (low + high) / 2; isBelow(math.Float64frombits(middle)) {
			low = middle
		} else {
			high = middle
		}
	}
	if low == 0 {
		return 0
	}
	return math.Float64frombits(high)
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

// A preciseStep is the formula of [Operator.Apply], with nothing rounded to a float64.
// Rounding p_ji would split a defective eigenvalue by a root of the error.
type preciseStep struct {
	*Operator
	*precise.Arithmetic
	qTilde float64
	chance precise.Vector // p_ji for each arc
	mean   precise.Matrix // row v is column v of M = E[L]
}

func newPreciseStep(op *Operator, a *precise.Arithmetic, qTilde float64) preciseStep {
	s := preciseStep{op, a, qTilde, a.Vector(len(op.p)), a.Matrix(op.n)}
	for v := range op.n {
		strength, sent := a.Product(0), a.Product(qTilde, op.law.Factor[v], op.law.U[v])
		for arc := op.arcs.Start[v]; arc < op.arcs.Start[v+1]; arc++ {
			strength.Add(strength, big.NewFloat(op.arcs.ArcWeight(arc)))
		}
		s.mean[v][v] = sent
		for arc := op.arcs.Start[v]; arc < op.arcs.Start[v+1]; arc++ {
			s.chance[arc] = a.Over(big.NewFloat(op.arcs.ArcWeight(arc)), strength)
			a.SubProduct(s.mean[v][op.arcs.Target[arc]], sent, s.chance[arc])
		}
	}
	return s
}

// matrix returns I − Φ* in the unknowns. The one for (i, k) stands for the
// symmetric matrix made of (e_i − e_last)·(e_k − e_last)ᵀ and its transpose.
func (s preciseStep) matrix(pairs []vertexPair) precise.Matrix {
	whole, last := s.Matrix(len(pairs)), s.n-1
	for column, from := range pairs {
		image := s.Matrix(s.n)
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
	return whole
}

// addImage adds sign·(I − Φ*)(e_i·e_kᵀ) to a matrix.
func (s preciseStep) addImage(image precise.Matrix, sign float64, i, k int) {
	law, signed := s.law, s.Product(sign)
	together := s.Product(sign, s.kappa(i, k))
	if i == k {
		together = s.Over(s.Product(sign, law.Beta[i]), s.Product(law.U[i]))
		if sameButForRounding(law.Beta[i], law.U[i]) {
			together = signed
		}
	}
	for v := range s.n {
		s.AddProduct(image[v][k], signed, s.mean[i][v])
		s.AddProduct(image[i][v], signed, s.mean[k][v])
		factor := s.Times(together, s.mean[i][v])
		for w := range s.n {
			s.SubProduct(image[v][w], factor, s.mean[k][w])
		}
	}
	for arc := s.arcs.Start[i]; arc < s.arcs.Start[i+1]; arc++ {
		j, part := int(s.arcs.Target[arc]), s.Product(0)
		switch {
		case j == k:
			part = s.Product(-sign, s.qTilde, law.Factor[j], law.Reply)
		case i == k && !sameButForRounding(law.R2[arc], law.Beta[i]*s.p[arc]):
			part = s.Product(sign, s.qTilde, law.Factor[i], law.R2[arc])
			s.SubProduct(part, s.Product(sign, s.qTilde, law.Factor[i], law.Beta[i]), s.chance[arc])
		}
		flow := s.mean[i][j] // which is negative
		s.AddProduct(image[i][i], part, flow)
		s.AddProduct(image[j][j], part, flow)
		s.SubProduct(image[i][j], part, flow)
		s.SubProduct(image[j][i], part, flow)
	}
}

// sameButForRounding spots moments that cancel in truth, as an even split's do.
// What rounding leaves of their difference would act as noise.
func sameButForRounding(a, b float64) bool { return math.Abs(a-b) <= 8*epsilon*a }
