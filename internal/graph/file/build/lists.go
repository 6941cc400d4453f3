package build

import (
	"slices"
	"strconv"

	"pushsum/internal/graph/network"
)

// IsWeighted reports whether the edges have unequal weights.
func IsWeighted(list network.EdgeList) bool {
	return slices.ContainsFunc(list.Edges, func(e network.Edge) bool { return e.Weight != list.Edges[0].Weight })
}

// NamesOf returns the vertices' names, or else their numbers.
func NamesOf(list network.EdgeList) []string {
	if list.Names != nil {
		return slices.Clone(list.Names)
	}
	names := make([]string, list.N)
	for v := range names {
		names[v] = strconv.Itoa(v)
	}
	return names
}
