// Package arbitrary draws small graphs and protocols for property tests.
package arbitrary

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"

	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

func between(t *rapid.T, least, most int) int { return rapid.IntRange(least, most).Draw(t, "size") }

// Fraction draws from [0.01, 1]. The stride spreads out the small numbers that rapid favours.
func Fraction() *rapid.Generator[float64] {
	return rapid.Map(rapid.IntRange(0, 990), func(i int) float64 { return float64(10+i*347%991) / 1000 })
}

// Transitive draws a connected vertex-transitive graph of up to 60 vertices.
func Transitive() *rapid.Generator[graphs.Graph] {
	return rapid.Custom(func(t *rapid.T) graphs.Graph {
		n := between(t, 5, 24)
		switch between(t, 0, 8) {
		case 0:
			return graphs.Cycle(n - 3)
		case 1:
			return graphs.Torus(between(t, 2, 5), between(t, 1, 4), between(t, 1, 3))
		case 2:
			return graphs.Circulant(n, 1, between(t, 2, n-1))
		case 3:
			return graphs.DirectedCirculant(n, 1, between(t, 1, n-1))
		case 4:
			return graphs.Hamming(between(t, 1, 3), between(t, 2, 3))
		case 5:
			return graphs.Johnson(between(t, 4, 7), between(t, 1, 3))
		case 6:
			return graphs.Kneser(between(t, 5, 7), 2)
		case 7:
			return graphs.RandomSymmetricCayley(4, between(t, 2, 4), n)
		}
		return graphs.RandomAlternatingCayley(between(t, 4, 5), 2, n)
	})
}

// Irregular draws a strongly connected graph of up to limit vertices, which may be weighted or directed.
func Irregular(limit int) *rapid.Generator[graphs.Graph] {
	return rapid.Custom(func(t *rapid.T) graphs.Graph {
		n, directed, weighted := between(t, 3, limit), rapid.Bool().Draw(t, "directed"), rapid.Bool().Draw(t, "weighted")
		family, links, seen := "edges", []string{}, map[[2]int]bool{}
		add := func(from, to int) {
			if from != to && !seen[[2]int{from, to}] {
				seen[[2]int{from, to}] = true
				seen[[2]int{to, from}] = seen[[2]int{to, from}] || !directed
				weight := 1
				if weighted {
					weight = between(t, 1, 9)
				}
				links = append(links, fmt.Sprintf("%d-%d*%d", from, to, weight))
			}
		}
		for v := 1; v < n; v++ { // each vertex is reached from an earlier one, and can get back
			add(between(t, 0, v-1), v)
			if directed {
				family = "arcs"
				add(v, between(t, 0, v-1))
			}
		}
		for range between(t, 0, n) {
			add(between(t, 0, n-1), between(t, 0, n-1))
		}
		return graphs.Parse(fmt.Sprintf("%s:%d:%s", family, n, strings.Join(links, ",")))
	})
}

// Graph draws a small connected graph of any kind.
func Graph() *rapid.Generator[graphs.Graph] {
	return rapid.OneOf(Transitive(), Irregular(14), rapid.Custom(func(t *rapid.T) graphs.Graph {
		return graphs.RandomGeometric(20, 0.2+Fraction().Draw(t, "radius")/4, between(t, -9, 9)).LargestComponent()
	}))
}

// Protocol draws a protocol that is defined on g and treats all vertices alike.
func Protocol(g graphs.Graph) *rapid.Generator[protocol.Protocol] {
	return rapid.Custom(func(t *rapid.T) protocol.Protocol {
		rho := Fraction().Draw(t, "ρ")
		choices := []protocol.Protocol{protocol.Sync(), protocol.Async(), protocol.Subset(between(t, 1, g.N())), protocol.Wake(rho)}
		if !g.Weighted() {
			choices = append(choices, protocol.Bernoulli(rho), protocol.Bernoulli(1), protocol.Mix(rho))
		}
		if !g.Directed() {
			choices = append(choices, protocol.Pairwise())
		}
		p := rapid.SampledFrom(choices).Draw(t, "rule")
		if rapid.Bool().Draw(t, "lossy") {
			p = p.WithLoss(0.9 * Fraction().Draw(t, "loss"))
		}
		return p
	})
}
