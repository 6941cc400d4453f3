package protocol

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/model/law"
	"pushsum/internal/model/rule"
	"pushsum/internal/model/sample"
	"pushsum/internal/numeric/random"
)

// The law of sender sets holds a number for each pair of vertices.
const maxJointVertices = 6000

// Senders returns the protocol in which sets[i] is chosen with probabilities[i],
// and each of its vertices sends to one random neighbour. Vertices are numbered
// from 0, a set may be empty, and each vertex must be in a set that can be
// chosen. The probabilities must add up to 1, to within 1e-6.
//
// It is the paper's Example 5 in full. Its spec lists the sets, as in
// "senders:0,1*0.4/2*0.6".
func Senders(sets [][]int, probabilities []float64) Protocol {
	if len(sets) == 0 || len(sets) != len(probabilities) {
		return failf("senders has %d sets and %d probabilities; it needs at least one set, and a probability for each", len(sets), len(probabilities))
	}
	var s senders
	for i, given := range sets {
		p := probabilities[i]
		if !(p >= 0 && p <= 1) {
			return failf("senders has the probability %v; it must be in [0, 1]", p)
		}
		set := slices.Sorted(slices.Values(given))
		for j, v := range set {
			if v < 0 || j > 0 && v == set[j-1] {
				return failf("senders has the vertex %d in set %d; a set lists different vertices, numbered from 0", v, i)
			}
		}
		if p > 0 {
			s.sets, s.weights, s.total = append(s.sets, set), append(s.weights, p), s.total+p
		}
	}
	if math.Abs(s.total-1) > 1e-6 {
		return failf("the probabilities of senders add up to %v; they must add up to 1", s.total)
	}
	return define(s)
}

func init() { register("senders:set*p/set*p/…", "senders:0,1*0.4/1,2,3*0.6", readSenders) }

func readSenders(arguments string) (Protocol, error) {
	var sets [][]int
	var probabilities []float64
	for item := range strings.SplitSeq(arguments, "/") {
		members, chance, ok := strings.Cut(item, "*")
		if !ok {
			return Protocol{}, fmt.Errorf("the set %q has no probability", printable.Shorten(item))
		}
		var set []int
		p, err := readNumber(chance)
		if err == nil && strings.TrimSpace(members) != "" {
			set, err = readList(members, readInteger)
		}
		if err != nil {
			return Protocol{}, err
		}
		sets, probabilities = append(sets, set), append(probabilities, p)
	}
	return Senders(sets, probabilities), nil
}

type senders struct {
	wholeShare
	blind
	sets    [][]int // each in increasing order
	weights []float64
	total   float64 // of the weights: 1, or very nearly
}

func (s senders) probability(set int) float64 { return s.weights[set] / s.total }

func (s senders) Spec() string {
	items := make([]string, len(s.sets))
	for i, set := range s.sets {
		members := make([]string, len(set))
		for j, v := range set {
			members[j] = strconv.Itoa(v)
		}
		items[i] = strings.Join(members, ",") + "*" + model.Format(s.weights[i])
	}
	return "senders:" + strings.Join(items, "/")
}

func (s senders) Rule(*adjacency.List) rule.Rule {
	return rule.Rule{Cast: rule.OneOf, Weights: s.weights, Act: func(step *rule.Step, set, _ int) {
		for _, v := range s.sets[set] {
			step.SendToOne(v)
		}
	}}
}

func (s senders) Check(g *network.Network) error {
	members := slices.Concat(s.sets...)
	slices.Sort(members)
	members = slices.Compact(members)
	if len(members) > 0 && members[len(members)-1] >= g.N() {
		return fmt.Errorf("it names vertex %d, and the vertices are 0 to %d", members[len(members)-1], g.N()-1)
	}
	if len(members) < g.N() {
		silent := 0
		for silent < len(members) && members[silent] == silent {
			silent++
		}
		return fmt.Errorf("vertex %d never sends, so the others never learn its value; each vertex must be in a set", silent)
	}
	return nil
}

func (s senders) largest() int {
	return len(slices.MaxFunc(s.sets, func(a, b []int) int { return len(a) - len(b) }))
}

// chances returns the probability that each of n vertices sends.
func (s senders) chances(n int) []float64 {
	u := make([]float64, n)
	for i, set := range s.sets {
		for _, v := range set {
			u[v] += s.weights[i]
		}
	}
	for v := range u {
		u[v] /= s.total
	}
	return u
}

// joint returns κ: how much likelier two vertices are to send together than if
// they were independent.
func (s senders) joint(u []float64) []float64 {
	n := len(u)
	kappa := make([]float64, n*n)
	for i, set := range s.sets {
		p := s.probability(i)
		for _, v := range set {
			for _, other := range set {
				kappa[v*n+other] += p
			}
		}
	}
	for v := range n {
		for other := range v + 1 {
			ratio := kappa[v*n+other] / u[v] / u[other]
			kappa[v*n+other], kappa[other*n+v] = ratio, ratio
		}
	}
	return kappa
}

func (s senders) Moments(g *network.Network) (law.Moments, bool) {
	same := func(a, b float64) bool { return math.Abs(a-b) <= 1e-14*a } // sums in different orders
	n := g.N()
	u := s.chances(n)
	switch {
	case !same(slices.Min(u), slices.Max(u)):
		return law.Moments{}, false
	case s.largest() == 1:
		return law.OneMessage(u[0], 0), true
	case n > maxJointVertices, float64(len(s.sets))*math.Pow(float64(s.largest()), 2) < float64(n*(n-1)): // too few pairs
		return law.Moments{}, false
	}
	kappa := s.joint(u)
	for pair, value := range kappa {
		if pair/n != pair%n && !same(value, kappa[1]) {
			return law.Moments{}, false
		}
	}
	return law.OneMessage(u[0], min(1, kappa[1]*u[0])), true
}

func (s senders) Law(arcs *adjacency.List) (*law.Law, error) {
	l := law.OfOneMessage(arcs, s.chances(arcs.N), 0)
	if s.largest() > 1 {
		if arcs.N > maxJointVertices {
			return nil, fmt.Errorf("protocol: the moments of sender sets are limited to %d vertices, and the graph has %d; the simulator still works, as in sim.Rate",
				maxJointVertices, arcs.N)
		}
		l.Joint = s.joint(l.U)
	}
	return l, nil
}

func (s senders) Messages(g *network.Network) float64 { return floats.Sum(s.chances(g.N())) }

func (s senders) Sampling(arcs *adjacency.List) sample.Sampling {
	neighbours, weights := rule.NewNeighbours(arcs), random.NewWeights(slices.Clone(s.weights))
	return sample.Stateless(s.largest(), s.largest(), func(source *random.Source, batch *sample.Batch) {
		for _, v := range s.sets[weights.Pick(source)] {
			batch.Send(int32(v), neighbours.Pick(source, int32(v)))
		}
	})
}
