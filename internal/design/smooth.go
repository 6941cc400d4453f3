package design

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/model/law"
)

// If every step has the same matrix A = I − M, the gap is 1 − |λ|² for A's second eigenvalue. At an
// optimum several eigenvalues tie for that place, and the gap has a kink. These gauges round it
// off. They lie below the gap, by less the greater their sharpness is.

var errNotContracting = errors.New("the step does not bring the vertices together")

// restingMass returns the mass at rest of a law whose mean step is reversible, and else nil.
func restingMass(l *law.Law) []float64 {
	mass := l.Arcs.DetailedBalance(l.Arcs.Probabilities(), l.Arcs.Reverses())
	for v := range mass {
		mass[v] /= l.Factor[v] * l.U[v]
	}
	return mass
}

// meanLoss returns M.
func meanLoss(l *law.Law, qTilde float64) *mat.Dense {
	m := mat.NewDense(l.Arcs.N, l.Arcs.N, nil)
	l.Arcs.Each(l.Means(), func(from, to int32, mean float64) {
		m.RawRowView(int(from))[from] += qTilde * mean
		m.RawRowView(int(to))[from] -= qTilde * mean
	})
	return m
}

// softLeast is for a reversible step. It takes (Σ g^−sharpness)^(−1/sharpness) over the gaps g of all the modes.
func softLeast(sharpness float64) gauge {
	return func(_ context.Context, l *law.Law, qTilde float64) (float64, law.Payoff, error) {
		n, m, root := l.Arcs.N, meanLoss(l, qTilde), restingMass(l)
		if root == nil {
			return 0, law.Payoff{}, errors.New("the step is not reversible")
		}
		for v, mass := range root {
			root[v] = math.Sqrt(mass)
		}
		m.Apply(func(i, k int, value float64) float64 { return value * root[k] / root[i] }, m)
		var system mat.EigenSym
		if !system.Factorize(mat.NewSymDense(n, m.RawMatrix().Data), true) {
			return 0, law.Payoff{}, errors.New("the step's eigenvalues did not converge")
		}
		losses, logs := system.RawValues()[1:], make([]float64, n-1) // the first is the 0 of the mass at rest
		for k, nu := range losses {
			logs[k] = -sharpness * math.Log(nu*(2-nu))
		}
		total := floats.LogSumExp(logs)
		gap := math.Exp(-total / sharpness)
		if !(gap > 0) || floats.HasNaN(logs) {
			return 0, law.Payoff{}, errNotContracting
		}
		byLoss := make([]float64, n-1)
		var counted []int // the modes that have a say
		for k, nu := range losses {
			if say := math.Exp(logs[k] - total); say > 1e-18 {
				byLoss[k], counted = gap*say*2*(1-nu)/(nu*(2-nu)), append(counted, k)
			}
		}
		vectors := system.RawQ()
		return gap, law.Payoff{Direct: func(from, to int) (slope float64) {
			for _, k := range counted {
				own := vectors.At(from, k+1)
				slope += byLoss[k] * own * (own - vectors.At(to, k+1)*root[from]/root[to])
			}
			return slope
		}}, nil
	}
}

// softRadius is for any step. In place of |λ| it takes the t-th root of the norm of Aᵗ on the vectors that add
// up to zero, as in Gelfand's formula. That stays smooth where eigenvalues merge. It finds Aᵗ by so many squarings.
func softRadius(squarings int) gauge {
	return func(ctx context.Context, l *law.Law, qTilde float64) (float64, law.Payoff, error) {
		n, power := l.Arcs.N, meanLoss(l, qTilde)
		power.Scale(-1, power)
		for v := range n {
			power.RawRowView(v)[v]++
		}
		centreRows(power)
		powers, norms, logRadius := []*mat.Dense{}, []float64{}, 0.0 // each power is scaled to the norm 1
		for k := 0; ; k++ {
			norm := max(mat.Norm(power, 2), 1e-300)
			power.Scale(1/norm, power)
			logRadius += math.Ldexp(math.Log(norm), -k)
			if powers, norms = append(powers, power), append(norms, norm); k == squarings {
				break
			}
			power = new(mat.Dense)
			if power.Mul(powers[k], powers[k]); ctx.Err() != nil {
				return 0, law.Payoff{}, context.Cause(ctx)
			}
		}
		gap := -math.Expm1(2 * logRadius)
		if !(gap > 0) {
			return 0, law.Payoff{}, errNotContracting
		}
		// This is the derivative of logRadius by each power in turn, from the last back to A.
		by := mat.DenseCopyOf(power)
		for k, half := range slices.Backward(powers[:squarings]) {
			var left, right mat.Dense
			left.Mul(by, half.T())
			right.Mul(half.T(), by)
			by.Add(&left, &right)
			by.Scale(0.5/norms[k+1], by)
		}
		centreRows(by)
		scale := -2 * (1 - gap) / norms[0]
		return gap, law.Payoff{Direct: func(from, to int) float64 { return scale * (by.At(to, from) - by.At(from, from)) }}, nil
	}
}

// centreRows multiplies a matrix by I − 1·1ᵀ/N from the right.
func centreRows(m *mat.Dense) {
	n, _ := m.Dims()
	for v := range n {
		row := m.RawRowView(v)
		floats.AddConst(-floats.Sum(row)/float64(n), row)
	}
}
