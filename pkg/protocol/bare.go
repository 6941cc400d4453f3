package protocol

import (
	"fmt"
	"math"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/model/law"
)

// FromMoments returns a protocol of your own, known by its moments alone. If
// vertex i sends the fraction c_ji of its mass to j, and p_ji is the graph's
// transition probability, they are defined by
//
//	E c_ji      = q̃·u·p_ji
//	E c_ji·c_lk = q̃²·u·α·p_ji·p_lk   for two senders i ≠ k
//	E c_ji·c_li = q̃²·u·β·p_ji·p_li   for two recipients j ≠ l
//	E c_ji²     = q̃²·u·r²·p_ji
//
// where q̃ is the most that a vertex gives away in a step. Then u and r² are in
// (0, 1], and α and β in [0, 1]. Moments that break an inequality which every
// protocol obeys on the graph are refused when they are used.
//
// Such a protocol has a bound and a best q̃, but cannot be simulated; one that is
// written with [EachVertex] can. Its spec is "moments:u,α,β,r²".
func FromMoments(u, alpha, beta, r2 float64) Protocol {
	if !(u > 0 && u <= 1 && r2 > 0 && r2 <= 1 && alpha >= 0 && alpha <= 1 && beta >= 0 && beta <= 1) {
		return failf("the moments are u = %v, α = %v, β = %v and r² = %v; u and r² must be in (0, 1], and α and β in [0, 1]", u, alpha, beta, r2)
	}
	return define(bare{u: u, alpha: alpha, beta: beta, r2: r2})
}

func init() {
	register("moments:u,α,β,r²", "moments:0.25,0,0,1", func(arguments string) (Protocol, error) {
		m, err := readList(arguments, readNumber)
		if err != nil {
			return Protocol{}, err
		}
		if len(m) != 4 {
			return Protocol{}, fmt.Errorf("there are %d numbers, not 4", len(m))
		}
		return FromMoments(m[0], m[1], m[2], m[3]), nil
	})
}

type bare struct {
	wholeShare         // for all that is known
	u, alpha, beta, r2 float64
}

func (b bare) Spec() string { return "moments:" + model.Format(b.u, b.alpha, b.beta, b.r2) }

func (b bare) Check(g *network.Network) error {
	if g.Degree() > 0 && !g.Weighted() {
		return b.possible(g.N(), g.Degree(), 1/float64(g.Degree()))
	}
	arcs, err := g.Adjacency() // such a graph has its arcs from the start
	if err != nil {
		return err
	}
	p := arcs.Probabilities()
	for v := range arcs.N {
		c := 0.0
		for _, chance := range p[arcs.Start[v]:arcs.Start[v+1]] {
			c += chance * chance
		}
		if err := b.possible(arcs.N, arcs.OutDegree(v), c); err != nil {
			return fmt.Errorf("at vertex %s, %w", g.Name(v), err)
		}
	}
	return nil
}

// possible checks a vertex of this degree, with c = Σ_j p_ji². If it sends
// S_i·q̃ in all, then 0 ≤ S_i ≤ 1, E S_i = u, E S_i² = u·total and E S_i·S_k = u·α.
func (b bare) possible(n, degree int, c float64) error {
	const slack = 1 + 1e-9 // for moments that were rounded
	total, others := b.r2+b.beta*(1-c), float64(n-1)
	switch {
	case total > slack:
		return fmt.Errorf("r² + β(1 − c) is %v with c = %v; it must be at most 1, as no vertex sends more than q̃", total, c)
	case b.alpha > total*slack || b.u > total*slack:
		return fmt.Errorf("r² + β(1 − c) is %v with c = %v; it must be at least u and α, or a variance would be negative", total, c)
	case degree > 1 && total > float64(degree)*b.r2*slack:
		return fmt.Errorf("r² + β(1 − c) is %v with c = %v; it must be at most %d·r², or a variance would be negative", total, c, degree)
	case float64(n)*b.u > (total+others*b.alpha)*slack:
		return fmt.Errorf("α must be at least %v, or the total sent in a step would have a negative variance", (float64(n)*b.u-total)/others)
	case 2*b.u > (1+b.u*b.alpha)*slack:
		return fmt.Errorf("α must be at least 2 − 1/u = %v, as two vertices that send so often must often send together", 2-1/b.u)
	}
	return nil
}

func (b bare) moments(_, degree int) law.Moments {
	total := b.r2 + b.beta*(1-1/float64(degree))
	if math.Abs(total-1) < 1e-15 || total > 1 {
		total = 1
	}
	return law.Moments{U: b.u, Alpha: b.alpha, Beta: b.beta, R2: b.r2, Total: total}
}

// With weights, c is not 1/d, which matters unless β is 0.
func (b bare) Moments(g *network.Network) (law.Moments, bool) {
	return b.moments(g.N(), g.Degree()), !g.Weighted() || b.beta == 0
}

func (b bare) Law(arcs *adjacency.List) (*law.Law, error) {
	return law.ByDegree(arcs, b.moments), nil
}
