package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/model/rule"
)

// ErrUnheard ends the error for a protocol that leaves part of a connected graph cut off.
var ErrUnheard = errors.New("so the vertices cannot agree on the average")

// checkHearing returns an error unless mass can get from each vertex to every other
// along these routes. It names the smallest group that nothing enters or nothing leaves.
// The evidence follows the names of the protocol and the graph.
func (m *Model) checkHearing(routes *adjacency.List, evidence string) error {
	groups := routes.Components()
	if len(groups) == 1 {
		return nil
	}
	if len(routes.Target) == 0 {
		return fmt.Errorf("protocol: under %s on %s%s, vertex 0 never hears from the rest of the graph, nor does any other, as no message moves anything (in Go, 1/2 is 0), %w",
			m.Scheme.Label(), m.Network.Label(), evidence, ErrUnheard)
	}
	groupOf := make([]int32, routes.N)
	for i, group := range groups {
		for _, v := range group {
			groupOf[v] = int32(i)
		}
	}
	hears, isHeard := make([]bool, len(groups)), make([]bool, len(groups))
	for v, from := range groupOf {
		for _, w := range routes.Out(v) {
			if to := groupOf[w]; to != from {
				hears[to], isHeard[from] = true, true
			}
		}
	}
	cut := -1
	for i, group := range slices.Backward(groups) { // the smallest first
		if (!hears[i] || !isHeard[i]) && (cut < 0 || len(group) == len(groups[cut])) {
			cut = i
		}
	}
	who := rule.Vertex(m.Network, int(groups[cut][0]))
	if size := len(groups[cut]); size > 1 {
		who = fmt.Sprintf("a group of %d vertices, with %s,", size, who)
	}
	fault := who + " never hears from the rest of the graph,"
	if hears[cut] {
		fault = "the rest of the graph never hears from " + strings.TrimSuffix(who, ",") + ","
	}
	return fmt.Errorf("protocol: under %s on %s%s, %s %w", m.Scheme.Label(), m.Network.Label(), evidence, fault, ErrUnheard)
}
