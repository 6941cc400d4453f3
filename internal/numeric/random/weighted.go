package random

import "pushsum/internal/graph/adjacency"

// Weights are the running totals of positive weights.
type Weights []float64

// NewWeights returns the running totals, which overwrite the weights.
func NewWeights(weights []float64) Weights {
	for i := 1; i < len(weights); i++ {
		weights[i] += weights[i-1]
	}
	return weights
}

// Pick returns an index with probability proportional to its weight.
func (w Weights) Pick(s *Source) int32 {
	point := s.Uniform() * w[len(w)-1]
	low, high := 0, len(w)-1
	for low < high {
		if middle := (low + high) / 2; point < w[middle] {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return int32(low)
}

// Neighbours picks the recipients of messages.
type Neighbours struct {
	arcs   *adjacency.List
	totals Weights // for each vertex's arcs in turn; nil without weights
}

// NewNeighbours returns the picker for a graph in which every vertex has an arc.
func NewNeighbours(arcs *adjacency.List) *Neighbours {
	n := &Neighbours{arcs: arcs}
	if arcs.Weight != nil {
		n.totals = append(n.totals, arcs.Weight...)
		for v := range arcs.N {
			NewWeights(n.totals[arcs.Start[v]:arcs.Start[v+1]])
		}
	}
	return n
}

// Pick returns a neighbour of v with probability proportional to the arc's weight.
func (n *Neighbours) Pick(s *Source, v int32) int32 {
	if degree := int32(n.arcs.Degree); degree > 0 && n.totals == nil {
		return n.arcs.Target[v*degree+s.Below(degree)] // one cache miss fewer
	}
	first, end := n.arcs.Start[v], n.arcs.Start[v+1]
	if n.totals != nil {
		return n.arcs.Target[first+n.totals[first:end].Pick(s)]
	}
	return n.arcs.Target[first+s.Below(end-first)]
}
