package spectrum

import (
	"context"
	"math"

	"pushsum/internal/graph/adjacency"
)

// block is how many terms are added up before they join a total, to keep the
// rounding in sums over millions of vertices small.
const block = 512

// A krylov runs the Lanczos recurrence for P from e₀ − 1/N, in two vectors.
// They are left unnormalised, which saves a pass over memory.
type krylov struct {
	arcs              *adjacency.List
	toProbability     float64 // 1 over the strength that all vertices share
	current, previous []float64
	norm, normBefore  float64
}

func newKrylov(arcs *adjacency.List) *krylov {
	k := &krylov{
		arcs: arcs, toProbability: 1 / arcs.Strength(0),
		current: make([]float64, arcs.N), previous: make([]float64, arcs.N),
	}
	k.restart()
	return k
}

func (k *krylov) restart() {
	mean := 1 / float64(k.arcs.N)
	for i := range k.current {
		k.current[i], k.previous[i] = -mean, 0
	}
	k.current[0]++
	k.norm, k.normBefore = math.Sqrt(1-mean), 1
}

// step advances by one vector, and returns the new diagonal and off-diagonal entries for P.
func (k *krylov) step() (alpha, beta float64) {
	n := k.arcs.N
	var dot, sum, square float64
	for from := 0; from < n; from += block {
		blockDot, blockSum := k.multiply(from, min(n, from+block))
		dot += blockDot
		sum += blockSum
	}
	alpha = dot / k.norm
	along, mean := alpha/k.norm, sum/float64(n)
	for from := 0; from < n; from += block {
		to := min(n, from+block)
		square += orthogonalise(k.previous[from:to], k.current[from:to], along, mean)
	}
	beta = math.Sqrt(square)
	k.current, k.previous = k.previous, k.current
	k.norm, k.normBefore = beta, k.norm
	return alpha, beta
}

// multiply overwrites a range of previous with w = P·v − β·v_before. It returns
// the parts of w·current and of the sum of w that come from that range.
func (k *krylov) multiply(from, to int) (dot, sum float64) {
	x, own, w := k.current, k.current[from:to], k.previous[from:to]
	forward, back := k.toProbability/k.norm, k.norm/k.normBefore
	targets := k.arcs.Target[k.arcs.Start[from]:]
	if k.arcs.Weight == nil && k.arcs.Degree == 4 { // two generators, the usual Cayley graph
		for i := range w {
			t := targets[4*i : 4*i+4 : 4*i+4]
			value := forward*((x[t[0]]+x[t[1]])+(x[t[2]]+x[t[3]])) - back*w[i]
			w[i] = value
			dot += value * own[i]
			sum += value
		}
		return dot, sum
	}
	for i := range w {
		value := forward*neighbourSum(k.arcs, from+i, x) - back*w[i]
		w[i] = value
		dot += value * own[i]
		sum += value
	}
	return dot, sum
}

func neighbourSum(arcs *adjacency.List, v int, x []float64) (sum float64) {
	for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
		sum += arcs.ArcWeight(arc) * x[arcs.Target[arc]]
	}
	return sum
}

// orthogonalise takes along·v and the mean out of w, and returns what is left of |w|².
func orthogonalise(w, v []float64, along, mean float64) float64 {
	v = v[:len(w)]
	var even, odd float64
	i := 0
	for ; i+1 < len(w); i += 2 {
		a, b := w[i]-along*v[i]-mean, w[i+1]-along*v[i+1]-mean
		w[i], w[i+1] = a, b
		even += a * a
		odd += b * b
	}
	if i < len(w) {
		w[i] -= along*v[i] + mean
		even += w[i] * w[i]
	}
	return even + odd
}

// rayleigh rebuilds the Ritz vector with coefficients y, and returns its distance
// from an end as a sum of squares over the arcs. That keeps its relative
// accuracy, where the tridiagonal matrix gives only an absolute one. It is NaN if ctx ends.
func (k *krylov) rayleigh(ctx context.Context, e end, y []float64) float64 {
	k.restart()
	ritz := make([]float64, k.arcs.N)
	sign := 1.0 // the matrix for I − P has the opposite off-diagonal to that for P
	for _, coefficient := range y {
		if ctx.Err() != nil {
			return math.NaN()
		}
		scale := sign * coefficient / k.norm
		for i, value := range k.current {
			ritz[i] += scale * value
		}
		k.step()
		sign = -sign
	}
	var energy, square float64
	for v, value := range ritz {
		square += value * value
		for arc := k.arcs.Start[v]; arc < k.arcs.Start[v+1]; arc++ {
			difference := value - float64(e)*ritz[k.arcs.Target[arc]]
			energy += k.arcs.ArcWeight(arc) * difference * difference
		}
	}
	return energy * k.toProbability / (2 * square)
}
