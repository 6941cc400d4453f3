package protocol

import (
	"pushsum/internal/model"
	"pushsum/internal/model/rule"
)

// EachVertex returns a protocol of your own, in which every vertex acts in each
// step, independently of the others. This one splits each share 70:30:
//
//	protocol.EachVertex("uneven", func(s *protocol.Step, v int) {
//		s.Send(v, s.Neighbour(v), 0.7)
//		s.Send(v, s.Neighbour(v), 0.3)
//	})
//
// The function must take all its chance from the [Step], and remember nothing
// from one call to the next. It is played through all its choices to find the exact
// rate, and with random ones to simulate. A rule that breaks these terms, or
// those of [Step.Send], or that panics, gives an error to the call that uses it.
//
// Its spec is "rule:" and the name, in quotes if need be. [Parse] knows it in the
// program that made the rule. Put a rule's parameters in its name: if one name is
// given to different rules, the later ones get a number, as in "rule:uneven#2".
func EachVertex(name string, act func(s *Step, v int)) Protocol {
	return write(name, rule.EachVertex, act, func(s *rule.Step, v, _ int) { act((*Step)(s), v) })
}

// OneVertex is [EachVertex] for a protocol in which one uniformly random vertex acts in each step.
func OneVertex(name string, act func(s *Step, v int)) Protocol {
	return write(name, rule.OneVertex, act, func(s *rule.Step, v, _ int) { act((*Step)(s), v) })
}

// EachEdge is [EachVertex] for a protocol in which every edge acts, with its ends
// a < b. On a directed graph every arc acts, from a to b. What a vertex sends over
// all its edges together must add up to at most 1.
func EachEdge(name string, act func(s *Step, a, b int)) Protocol {
	return write(name, rule.EachEdge, act, func(s *rule.Step, a, b int) { act((*Step)(s), a, b) })
}

// OneEdge is [EachEdge] for a protocol in which one edge or arc acts in each step,
// chosen with probability proportional to its weight.
func OneEdge(name string, act func(s *Step, a, b int)) Protocol {
	return write(name, rule.OneEdge, act, func(s *rule.Step, a, b int) { act((*Step)(s), a, b) })
}

func write(name string, cast rule.Cast, source any, act func(s *rule.Step, a, b int)) Protocol {
	return Protocol(model.Write(rule.Rule{Name: name, Cast: cast, Act: act}, source))
}

func init() {
	register(model.RulePrefix+"name", "", func(name string) (Protocol, error) { return Protocol(model.Lookup(name)), nil })
}

// A Step is what a rule may ask and do. It is valid only while the rule's function
// runs. Vertices are numbered from 0, in the order of the graph's Names.
type Step rule.Step

// N returns the number of vertices.
func (s *Step) N() int { return (*rule.Step)(s).N() }

// Neighbours returns those of v in increasing order. On a directed graph they are
// the vertices that its arcs lead to. The list is a copy, which the rule may change
// but not keep.
func (s *Step) Neighbours(v int) []int { return (*rule.Step)(s).Neighbours(v) }

// Neighbour returns a random neighbour of v, with probability proportional to the
// weight of its edge. Each call chooses afresh.
func (s *Step) Neighbour(v int) int { return (*rule.Step)(s).Neighbour(v) }

// Choose returns one of 0 to n−1, each with the same probability.
func (s *Step) Choose(n int) int { return (*rule.Step)(s).Choose(n) }

// Flip returns true with probability p.
func (s *Step) Flip(p float64) bool { return (*rule.Step)(s).Flip(p) }

// Send sends one message, which takes q̃·part of the sender's x and w as they were
// before the step. The recipient need not be a neighbour. No part may be negative,
// and those that one vertex sends in a step must add up to at most 1.
func (s *Step) Send(from, to int, part float64) { (*rule.Step)(s).Send(from, to, part) }
