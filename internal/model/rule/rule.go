// Package rule plays the definition of a protocol: what one vertex or edge, an
// actor, does in a step. The same function is played with random choices for the
// simulator, and with every sequence of choices for the exact moments.
package rule

import (
	"slices"
	"sync"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/numeric/random"
)

// A Cast says who acts in a step.
type Cast uint8

const (
	EachVertex Cast = iota // every vertex, independently
	OneVertex              // one, chosen evenly
	EachEdge               // every edge or arc, independently
	OneEdge                // one, chosen by weight
	OneOf                  // one of the rule's own alternatives, chosen by its Weights
)

// A Rule is the definition of a protocol.
type Rule struct {
	Name string
	Cast Cast
	// Act plays the vertex or the alternative a, or the edge from a to b.
	Act      func(s *Step, a, b int)
	Weights  []float64 // of the alternatives of OneOf
	JoinArcs bool      // an arc and its reverse are one edge, even on a directed graph
	// Guard is set for a user's rule, which is not trusted to be a pure function.
	// It is held while the rule plays, so that scratch space in a closure does no harm.
	Guard *sync.Mutex
}

// ForVertices returns a rule whose actors need only one number.
func ForVertices(cast Cast, act func(s *Step, v int)) Rule {
	return Rule{Cast: cast, Act: func(s *Step, v, _ int) { act(s, v) }}
}

// A Stage is a rule on one graph. It is safe for concurrent use.
type Stage struct {
	Rule
	Network *network.Network
	Arcs    *adjacency.List
	// Sorted returns Arcs.Target with each vertex's neighbours in increasing order.
	Sorted func() []int32

	actors     int
	edges      [][2]int32 // nil unless the actors are edges
	weights    []float64  // of the actors, or nil if they are equal
	totals     random.Weights
	neighbours *Neighbours
}

// On returns the rule's stage on a connected graph with these arcs.
func (r Rule) On(g *network.Network, arcs *adjacency.List) *Stage {
	st := &Stage{Rule: r, Network: g, Arcs: arcs, actors: arcs.N, neighbours: NewNeighbours(arcs)}
	st.Sorted = sync.OnceValue(st.sortNeighbours)
	switch r.Cast {
	case EachEdge, OneEdge:
		st.listEdges()
		st.actors = len(st.edges)
	case OneOf:
		st.actors, st.weights = len(r.Weights), r.Weights
	}
	if st.weights != nil {
		st.totals = random.NewWeights(slices.Clone(st.weights))
	}
	return st
}

func (st *Stage) listEdges() {
	arcs, oneWay := st.Arcs, st.Network.Directed() && !st.JoinArcs
	for v := range int32(arcs.N) {
		for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
			if to := arcs.Target[arc]; oneWay || v < to {
				st.edges = append(st.edges, [2]int32{v, to})
				if arcs.Weight != nil && st.Cast == OneEdge {
					st.weights = append(st.weights, arcs.Weight[arc])
				}
			}
		}
	}
}

func (st *Stage) sortNeighbours() []int32 {
	sorted := slices.Clone(st.Arcs.Target)
	for v := range st.Arcs.N {
		slices.Sort(sorted[st.Arcs.Start[v]:st.Arcs.Start[v+1]])
	}
	return sorted
}

// Actors returns how many there are. They are numbered from 0.
func (st *Stage) Actors() int { return st.actors }

// Edge returns the ends of an actor that is an edge.
func (st *Stage) Edge(actor int) (a, b int32) { return st.edges[actor][0], st.edges[actor][1] }

// Together reports whether all actors play in each step, and not one.
func (st *Stage) Together() bool { return st.Cast == EachVertex || st.Cast == EachEdge }

// Chance returns the probability that an actor plays in a step.
func (st *Stage) Chance(actor int) float64 {
	switch {
	case st.Together():
		return 1
	case st.weights == nil:
		return 1 / float64(st.actors)
	}
	return st.weights[actor] / st.totals[st.actors-1]
}

// Breadth returns an actor's degree over the mean, rounded up, or 1 if it is no vertex.
func (st *Stage) Breadth(actor int) int {
	if st.Cast != EachVertex && st.Cast != OneVertex {
		return 1
	}
	return 1 + (st.Arcs.OutDegree(actor)*st.Arcs.N-1)/len(st.Arcs.Target)
}

func (st *Stage) pickActor(source *random.Source) int {
	if st.weights == nil {
		return int(source.Below(int32(st.actors)))
	}
	return int(st.totals.Pick(source))
}
