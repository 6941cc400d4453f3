package law

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/graph/adjacency"
)

// A Payoff is a function of a law that is linear in its moments:
//
//	⟨Y, X − Φ*(X)⟩ + Σ_a E c_a·Direct(a)  =  Σ_a E c_a·(2·b_aᵀ·Y·X·e_i + Direct(a)) − Σ_ab E c_a·c_b·Cross(a, b)
//
// where b_a is the incidence vector of an arc a from i. If X and Y are the leading eigenmatrices
// of Φ*, and ⟨Y, X⟩ = 1, its derivative by any parameter of the law is that of the gap.
// Its methods take laws at q̃ = 1: see [Law.At].
type Payoff struct {
	X, Y   *mat.Dense                 // symmetric, or both nil
	Direct func(from, to int) float64 // or nil
}

// A Margin is what a payoff gains for each unit of mean mass that is sent from one vertex to another.
type Margin func(from, to int) float64

// Cross returns x_ik·b_aᵀ·Y·b_b for an arc a from i to j, and an arc b from k to l.
func (p Payoff) Cross(i, j, k, l int32) float64 {
	if p.X == nil {
		return 0
	}
	first, second := p.Y.RawRowView(int(i)), p.Y.RawRowView(int(j))
	return p.X.At(int(i), int(k)) * ((first[k] - first[l]) - (second[k] - second[l]))
}

// Margin returns that of a message which goes together with the products on these arcs, and with nothing else.
func (p Payoff) Margin(arcs *adjacency.List, products ...Product) Margin {
	direct := p.Direct
	if direct == nil {
		direct = func(int, int) float64 { return 0 }
	}
	if p.X == nil {
		return direct
	}
	rest := p.X // its row i is column i of X − Σ M·(κ∘X)
	if len(products) > 0 {
		rest = mat.DenseCopyOf(p.X)
		for _, product := range products {
			product.subtractMoved(rest, arcs, p.X)
		}
		rest = mat.DenseCopyOf(rest.T())
	}
	own := make([]float64, arcs.N)
	for v := range own {
		own[v] = floats.Dot(p.Y.RawRowView(v), rest.RawRowView(v))
	}
	return func(from, to int) float64 {
		return direct(from, to) + 2*(own[from]-floats.Dot(p.Y.RawRowView(to), rest.RawRowView(from)))
	}
}

// subtractMoved takes M·(κ∘X) from a matrix.
func (p Product) subtractMoved(dst *mat.Dense, arcs *adjacency.List, x *mat.Dense) {
	coupled := make([]float64, arcs.N)
	for v := range arcs.N {
		if p.Joint == nil {
			floats.ScaleTo(coupled, p.Kappa, x.RawRowView(v))
		} else {
			floats.MulTo(coupled, p.Joint[v*arcs.N:][:arcs.N], x.RawRowView(v))
		}
		coupled[v] = p.Self[v] * x.At(v, v)
		means := p.Mean[arcs.Start[v]:arcs.Start[v+1]]
		for place, to := range arcs.Out(v) {
			floats.AddScaled(dst.RawRowView(int(to)), means[place], coupled)
		}
		floats.AddScaled(dst.RawRowView(v), -floats.Sum(means), coupled)
	}
}

// MeanProduct returns the law's own means and κ as a product.
func (l *Law) MeanProduct() Product {
	own := Product{Mean: l.Means(), Self: make([]float64, l.Arcs.N), Coupling: l.Coupling}
	for v := range own.Self {
		own.Self[v] = l.Self(v)
	}
	return own
}

// ByParts returns, for each arc of a law, the payoff's derivative by the logarithm of the size of all that crosses the arc.
func (p Payoff) ByParts(l *Law) []float64 {
	own, senders, target := l.MeanProduct(), l.Arcs.Senders(), l.Arcs.Target
	slopes, margin := make([]float64, len(senders)), p.Margin(l.Arcs, own)
	scatter := make([]float64, len(senders)) // the part of E c_a² that no product gives
	for a, v := range senders {
		mean := own.Mean[a]
		slopes[a], scatter[a] = mean*margin(int(v), int(target[a])), mean*(l.Factor[v]*l.R2[a]-own.Self[v]*mean)
	}
	for _, product := range l.Products {
		alone, together := p.Margin(l.Arcs), p.Margin(l.Arcs, product)
		for a, v := range senders {
			if mean := product.Mean[a]; mean != 0 {
				slopes[a] += mean * (together(int(v), int(target[a])) - alone(int(v), int(target[a])))
				scatter[a] -= product.Self[v] * mean * mean
			}
		}
	}
	for a, v := range senders {
		slopes[a] -= 2 * scatter[a] * p.Cross(v, target[a], v, target[a])
	}
	for _, pair := range l.Pairs {
		both := 2 * pair.Value * p.Cross(senders[pair.A], target[pair.A], senders[pair.B], target[pair.B])
		slopes[pair.A] -= both
		slopes[pair.B] -= both
	}
	return slopes
}

// ByChoices returns, for each arc, the derivative by the logarithm of its weight, if the
// weights decide only whom a sender picks, and U, Beta and R2 stay as they are.
func (p Payoff) ByChoices(l *Law) []float64 {
	slopes, means, chances := p.ByParts(l), l.Means(), l.Arcs.Probabilities()
	for v := range int32(l.Arcs.N) {
		first, end := l.Arcs.Start[v], l.Arcs.Start[v+1]
		for a := first; a < end; a++ {
			// E c_a² grows as an arc's chance does, and not as the square of that.
			slopes[a] += means[a] * l.Factor[v] * l.R2[a] * p.Cross(v, l.Arcs.Target[a], v, l.Arcs.Target[a])
		}
		floats.AddScaled(slopes[first:end], -floats.Sum(slopes[first:end]), chances[first:end])
	}
	return slopes
}
