package design

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
)

// sortOut returns the links that have no way round, and the others with the hops of theirs.
func sortOut(ctx context.Context, m *model.Model, all *links) (bridges, others []network.Edge, detours []float64) {
	arcs, _ := m.Network.Adjacency() // the links have built them
	hops := make([]int32, arcs.N)
	for _, e := range all.edges {
		if ctx.Err() != nil {
			break
		}
		if length := detour(arcs, int32(e.From), int32(e.To), hops); length == 0 {
			bridges = append(bridges, e)
		} else {
			others, detours = append(others, e), append(detours, float64(length))
		}
	}
	return bridges, others, detours
}

// detour returns the fewest hops from one vertex to another without the arc between them, or 0 if there is no such way. It overwrites hops.
func detour(arcs *adjacency.List, from, to int32, hops []int32) int32 {
	clear(hops)
	for queue := []int32{from}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		for _, w := range arcs.Out(int(v)) {
			if w == to && v != from {
				return hops[v] + 1
			} else if w != to && w != from && hops[w] == 0 {
				hops[w], queue = hops[v]+1, append(queue, w)
			}
		}
	}
	return 0
}

// likeliestToHurt screens by each link's effect, and also by what no derivative
// shows: where the way round is long or weak, a failure can make a new slowest mode.
func likeliestToHurt(ctx context.Context, m *model.Model, qTilde float64, edges []network.Edge, detours []float64, count int) ([]network.Edge, error) {
	effects, err := FindEffects(ctx, m.StandIn(), min(qTilde, nearlyAll))
	if err != nil {
		return nil, err
	}
	effectOf := map[network.Edge]float64{}
	for i, e := range effects.Links {
		effectOf[e] = effects.OfLinks[i]
	}
	arcs, _ := m.Network.Adjacency()
	carried, longer := asResistors(arcs, edges)
	whole := make([]float64, len(edges)) // the effect, allowing for how little else there is to take over
	for i, e := range edges {
		if whole[i] = effectOf[e] / (1 - carried[i]); m.Network.CheckTwoWay() != nil {
			whole[i], longer[i] = effectOf[e]*detours[i], detours[i]*e.Weight/arcs.Strength(e.From)
		}
	}
	return leaders(edges, count, whole, longer), nil
}

// asResistors takes the weights for conductances. It returns the part of a current between each edge's ends
// that the edge carries, and what its loss adds to the sum of the modes' relaxation times in a random walk
// (Kemeny's constant), by Sherman and Morrison's formula. Both are 0 unless each arc has its reverse.
func asResistors(arcs *adjacency.List, edges []network.Edge) (carried, longer []float64) {
	carried, longer = make([]float64, len(edges)), make([]float64, len(edges))
	if arcs.OneWay(arcs.Reverses()) != adjacency.NoArc {
		return carried, longer
	}
	root := make([]float64, arcs.N)
	for v := range root {
		root[v] = math.Sqrt(arcs.Strength(v))
	}
	// The walk's symmetric Laplacian, with 1 in place of its eigenvalue 0.
	laplacian := mat.NewSymDense(arcs.N, nil)
	arcs.Each(arcs.Probabilities(), func(from, to int32, chance float64) {
		laplacian.SetSym(int(from), int(from), 1)
		laplacian.SetSym(int(from), int(to), -chance*root[from]/root[to])
	})
	laplacian.SymRankOne(laplacian, 1/floats.Dot(root, root), mat.NewVecDense(arcs.N, root))
	var factor mat.Cholesky
	var inverse mat.SymDense
	if !factor.Factorize(laplacian) || factor.InverseTo(&inverse) != nil {
		return carried, longer // the weights span too many orders, and the effects must do alone
	}
	rows, potential := mat.DenseCopyOf(&inverse), make([]float64, arcs.N)
	for i, e := range edges {
		floats.ScaleTo(potential, 1/root[e.From], rows.RawRowView(e.From))
		floats.AddScaled(potential, -1/root[e.To], rows.RawRowView(e.To))
		carried[i] = min(1-1e-15, e.Weight*(potential[e.From]/root[e.From]-potential[e.To]/root[e.To]))
		longer[i] = e.Weight * floats.Dot(potential, potential) / (1 - carried[i])
	}
	return carried, longer
}
