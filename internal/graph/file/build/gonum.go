package build

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"

	"pushsum/internal/graph/network"
)

// FromGonum reads a gonum graph, with its vertices in the order of their IDs.
func FromGonum(g graph.Graph) (network.EdgeList, error) {
	iterator := g.Nodes()
	if iterator.Len() > MaxVertices {
		return network.EdgeList{}, ErrTooManyVertices
	}
	nodes := graph.NodesOf(iterator)
	slices.SortFunc(nodes, func(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	index, ids, labels := make(map[int64]int, len(nodes)), make([]string, len(nodes)), make([]string, len(nodes))
	for v, node := range nodes {
		index[node.ID()], ids[v] = v, strconv.FormatInt(node.ID(), 10)
		if named, ok := node.(interface{ DOTID() string }); ok {
			labels[v] = named.DOTID()
		}
	}
	b := &Builder{N: len(nodes), Names: ChooseNames(ids, labels)}
	_, directed := g.(graph.Directed)
	weighted, hasWeights := g.(graph.Weighted)
	for from, node := range nodes {
		for neighbours := g.From(node.ID()); neighbours.Next(); {
			id, weight := neighbours.Node().ID(), 1.0
			to := index[id]
			if !directed && to < from {
				continue
			}
			if hasWeights && to != from {
				weight, _ = weighted.Weight(node.ID(), id)
			}
			if !isWeight(weight) {
				return network.EdgeList{}, fmt.Errorf("the edge from %d to %d has weight %v, %s", node.ID(), id, weight, weightRule)
			}
			if err := b.Add(from, to, weight, directed, 0); err != nil {
				return network.EdgeList{}, err
			}
		}
	}
	return b.Finish(0)
}

const weightRule = "but a weight must be finite and not negative"

func isWeight(weight float64) bool { return weight >= 0 && !math.IsInf(weight, 0) }
