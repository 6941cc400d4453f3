package arbitrary

import (
	"fmt"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// A Send is one message of a random rule.
type Send struct {
	From, To int
	Part     float64
}

// An Outcome is one way in which an actor or a step can go.
type Outcome struct {
	Chance float64
	Sends  []Send
}

// A Rule is a random protocol, with its outcomes as found without the toolkit's help.
type Rule struct {
	Protocol protocol.Protocol
	together bool
	actors   [][]Outcome // weighted by the actor's own chance
}

// A tree is what an actor does: it sends, makes a choice, and goes on with that branch.
type tree struct {
	sends    []Send
	choose   func(s *protocol.Step) int
	chances  []float64
	branches []*tree
}

func (t *tree) play(s *protocol.Step, scale []float64) {
	for _, m := range t.sends {
		s.Send(m.From, m.To, m.Part*scale[m.From])
	}
	if t.choose != nil {
		t.branches[t.choose(s)].play(s, scale)
	}
}

func (t *tree) outcomes() []Outcome {
	if t.choose == nil {
		return []Outcome{{1, slices.Clone(t.sends)}}
	}
	var all []Outcome
	for i, branch := range t.branches {
		for _, o := range branch.outcomes() {
			all = append(all, Outcome{t.chances[i] * o.Chance, slices.Concat(t.sends, o.Sends)})
		}
	}
	return all
}

// A sketcher draws trees on one graph.
type sketcher struct {
	*rapid.T
	weights [][]float64
}

func (k sketcher) tree(depth int, near ...int) *tree {
	vertex := func() int {
		if between(k.T, 0, 2) == 2 {
			return between(k.T, 0, len(k.weights)-1)
		}
		return rapid.SampledFrom(near).Draw(k.T, "vertex")
	}
	t := &tree{}
	for range between(k.T, 0, 1) {
		t.sends = append(t.sends, Send{vertex(), vertex(), Fraction().Draw(k.T, "part")})
	}
	if depth == 0 {
		return t
	}
	switch between(k.T, 0, 3) {
	case 0, 1:
		v := vertex()
		var neighbours []int
		for w, weight := range k.weights[v] {
			if weight > 0 {
				branch := k.tree(depth-1, v, w)
				branch.sends = append(branch.sends, Send{v, w, Fraction().Draw(k.T, "part")})
				neighbours, t.chances, t.branches = append(neighbours, w), append(t.chances, weight/floats.Sum(k.weights[v])), append(t.branches, branch)
			}
		}
		t.choose = func(s *protocol.Step) int { return slices.Index(neighbours, s.Neighbour(v)) }
	case 2:
		p := Fraction().Draw(k.T, "bias")
		t.chances, t.branches = []float64{1 - p, p}, []*tree{k.tree(depth-1, near...), k.tree(depth-1, near...)}
		t.choose = func(s *protocol.Step) int { return map[bool]int{true: 1}[s.Flip(p)] }
	case 3:
		t.chances, t.branches = []float64{0.5, 0.5}, []*tree{k.tree(depth-1, near...), k.tree(depth-1, near...)}
		t.choose = func(s *protocol.Step) int { return s.Choose(2) }
	}
	return t
}

// Rules draws a rule on a small graph. Each actor has a tree of choices of its own, and
// may send from any vertex to any. No vertex sends too much, but some may never be heard.
func Rules(g graphs.Graph) *rapid.Generator[Rule] {
	return rapid.Custom(func(t *rapid.T) Rule {
		k, edges := sketcher{t, make([][]float64, g.N())}, g.Edges()
		for v := range k.weights {
			k.weights[v] = make([]float64, g.N())
		}
		onEdges, r := rapid.Bool().Draw(t, "on edges"), Rule{together: rapid.Bool().Draw(t, "together")}
		var actors [][2]int
		var chances []float64
		for i, weight := range edges.Col("weight").Float() {
			a, b := int(edges.Col("from").Elem(i).Float()), int(edges.Col("to").Elem(i).Float())
			if k.weights[a][b] = weight; !g.Directed() {
				k.weights[b][a] = weight
			}
			if onEdges {
				actors, chances = append(actors, [2]int{a, b}), append(chances, weight)
			}
		}
		for v := 0; v < g.N() && !onEdges; v++ {
			actors, chances = append(actors, [2]int{v, v}), append(chances, 1)
		}
		depth, trees := 2, map[[2]int]*tree{}
		if r.together {
			depth = 1 // a step has the product of their outcomes
		}
		for i, ends := range actors {
			trees[ends] = k.tree(depth, ends[:]...)
			outcomes := trees[ends].outcomes()
			for o := 0; o < len(outcomes) && !r.together; o++ {
				outcomes[o].Chance *= chances[i] / floats.Sum(chances)
			}
			r.actors = append(r.actors, outcomes)
		}
		scale := r.limitLoads(g.N())
		name := fmt.Sprint("random-", ruleCount.Add(1))
		edge := func(s *protocol.Step, a, b int) { trees[[2]int{a, b}].play(s, scale) }
		vertex := func(s *protocol.Step, v int) { edge(s, v, v) }
		switch {
		case onEdges && r.together:
			r.Protocol = protocol.EachEdge(name, edge)
		case onEdges:
			r.Protocol = protocol.OneEdge(name, edge)
		case r.together:
			r.Protocol = protocol.EachVertex(name, vertex)
		default:
			r.Protocol = protocol.OneVertex(name, vertex)
		}
		return r
	})
}

var ruleCount atomic.Int64

// limitLoads scales each vertex's parts so that they add up to 1 at most, and returns the scales.
func (r Rule) limitLoads(n int) []float64 {
	scale := make([]float64, n)
	for v := range scale {
		load := 0.0
		for _, outcomes := range r.actors {
			most := 0.0
			for _, o := range outcomes {
				sum := 0.0
				for _, m := range o.Sends {
					if m.From == v {
						sum += m.Part
					}
				}
				most = max(most, sum)
			}
			if load = max(load, most); r.together {
				scale[v] += most
			}
		}
		scale[v] = 1 / max(1, load, scale[v])
	}
	for _, o := range slices.Concat(r.actors...) {
		for i, m := range o.Sends {
			o.Sends[i].Part *= scale[m.From]
		}
	}
	return scale
}

// Steps returns every outcome of a whole step.
func (r Rule) Steps() []Outcome {
	if !r.together {
		return slices.Concat(r.actors...)
	}
	steps := []Outcome{{Chance: 1}}
	for _, outcomes := range r.actors {
		var longer []Outcome
		for _, step := range steps {
			for _, o := range outcomes {
				longer = append(longer, Outcome{step.Chance * o.Chance, slices.Concat(step.Sends, o.Sends)})
			}
		}
		steps = longer
	}
	return steps
}
