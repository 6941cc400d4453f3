package shapes

import (
	"fmt"
	"math"
	"math/rand/v2"

	"pushsum/internal/graph/network"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// A Case is one question that both the estimate and the exact route can answer.
type Case struct {
	Graph    graphs.Graph
	Protocol protocol.Protocol
	QTilde   float64
	Name     string
}

var shapes = []struct {
	name  string
	build func(*builder)
}{
	{"hubs", func(b *builder) { b.attach(0, b.n, 2) }},
	{"mesh", (*builder).mesh},
	{"tree", func(b *builder) { b.tree(0, b.n, b.n) }},
	{"two clusters", func(b *builder) { b.cluster(0, b.n/3); b.cluster(b.n/3, b.n); b.join(0, b.n-1) }},
	{"heavy and light edges", func(b *builder) { b.cluster(0, b.n); b.weigh(1.5) }},
	{"sparse random", func(b *builder) { b.tree(0, b.n, b.n); b.chords(0, b.n, b.n/2) }},
	{"tree of hubs", func(b *builder) { b.attach(0, b.n, 1) }},
	{"weighted mesh", func(b *builder) { b.mesh(); b.weigh(2) }},
	{"small world", func(b *builder) { b.tree(0, b.n, 1); b.chords(0, b.n, b.n/8) }},
	{"expander", func(b *builder) { b.cluster(0, b.n); b.chords(0, b.n, 2*b.n) }},
	{"long tree", func(b *builder) { b.tree(0, b.n, 8) }},
	{"a light bridge", func(b *builder) {
		b.cluster(0, b.n/2)
		b.attach(b.n/2, b.n, 2)
		b.join(0, b.n-1)
		b.weigh(0.3)
		b.edges[len(b.edges)-1].Weight = 1e-7
	}},
	{"geometric", (*builder).geometric},
}

// Draw returns the case with a seed, on n vertices. Successive seeds go through all the shapes.
func Draw(seed, n int) Case {
	shape := shapes[seed%len(shapes)]
	b := &builder{Rand: rand.New(rand.NewPCG(uint64(seed), 1)), n: n}
	shape.build(b)
	specs := []string{"sync", "async", "pairwise", "sync", "async", "wake:0.4", fmt.Sprint("subset:", n/5)}
	if b.edges[0].Weight == 0 {
		specs = append(specs, "bernoulli:0.3", "mix:0.5", "fanout:2")
	}
	spec := specs[b.IntN(len(specs))]
	if b.IntN(4) == 0 {
		spec += "+loss:0.3"
	}
	p := protocol.Parse(spec)
	if b.IntN(5) == 0 {
		factors := make([]float64, n)
		for v := range factors {
			factors[v] = 1 - 0.8*b.Float64()
		}
		p, spec = p.WithShares(factors...), spec+" with shares"
	}
	qTilde := []float64{0.1, 0.3, 0.5, 0.5, 0.7, 0.8, 0.9, 0.95}[b.IntN(8)]
	name := fmt.Sprintf("%s, %d vertices, seed %d", shape.name, n, seed)
	return Case{graphOf(name, n, b.edges), p, qTilde, fmt.Sprintf("%s, %s at %v", name, spec, qTilde)}
}

type builder struct {
	*rand.Rand
	n     int
	edges []network.Edge
	seen  map[[2]int]bool
}

func (b *builder) join(v, w int) {
	if b.seen == nil {
		b.seen = map[[2]int]bool{}
	}
	if key := [2]int{min(v, w), max(v, w)}; v != w && !b.seen[key] {
		b.seen[key], b.edges = true, append(b.edges, network.Edge{From: v, To: w})
	}
}

// tree joins each vertex to one of the last few before it.
func (b *builder) tree(first, end, reach int) {
	for v := first + 1; v < end; v++ {
		b.join(v, v-1-b.IntN(min(reach, v-first)))
	}
}

func (b *builder) chords(first, end, count int) {
	for range count {
		b.join(first+b.IntN(end-first), first+b.IntN(end-first))
	}
}

func (b *builder) cluster(first, end int) {
	b.tree(first, end, b.n)
	b.chords(first, end, 2*(end-first))
}

// attach joins each vertex to earlier ones in proportion to their degrees.
func (b *builder) attach(first, end, links int) {
	ends := []int{first}
	for v := first + 1; v < end; v++ {
		earlier := len(ends)
		for range links {
			w := ends[b.IntN(earlier)]
			b.join(v, w)
			ends = append(ends, v, w)
		}
	}
}

// mesh is a grid that lacks some rungs, and so is bipartite.
func (b *builder) mesh() {
	side := int(math.Sqrt(float64(b.n)) * (0.5 + b.Float64()/2))
	for v := 1; v < b.n; v++ {
		if v%side > 0 {
			b.join(v, v-1)
		}
		if v >= side && (v%side == 0 || b.IntN(5) > 0) {
			b.join(v, v-side)
		}
	}
}

// geometric joins random points of a square that are close, and each to the nearest earlier one.
func (b *builder) geometric() {
	var points [][2]float64
	for v := range b.n {
		own, nearest, least := [2]float64{b.Float64(), b.Float64()}, v, math.Inf(1)
		for w, other := range points {
			distance := math.Hypot(own[0]-other[0], own[1]-other[1])
			if distance < least {
				nearest, least = w, distance
			}
			if distance < 1.5/math.Sqrt(float64(b.n)) {
				b.join(v, w)
			}
		}
		b.join(v, nearest)
		points = append(points, own)
	}
}

// weigh gives log-normal weights.
func (b *builder) weigh(sigma float64) {
	for i := range b.edges {
		b.edges[i].Weight = math.Exp(sigma * b.NormFloat64())
	}
}

// Traps is a graph whose slowest modes mislead. Cliques hang on an expander by light edges, and have the
// least eigenvalues, each the part spacing above the last. A pair of vertices hangs there too, with ratio
// times the first eigenvalue. But it holds its mass together better, and so may decide the gap.
func Traps(n, cliques, size int, spacing, ratio float64) graphs.Graph {
	const slow = 0.01
	b := &builder{Rand: rand.New(rand.NewPCG(uint64(n), 2)), n: n - cliques*size - 2}
	b.cluster(0, b.n)
	b.chords(0, b.n, 2*b.n)
	b.weigh(0)
	hang := func(first, count int, weight float64) {
		for v := first; v < first+count; v++ {
			for w := first; w < v; w++ {
				b.edges = append(b.edges, network.Edge{From: v, To: w, Weight: 1 / float64(count*(count-1))})
			}
		}
		b.edges = append(b.edges, network.Edge{From: first, To: b.IntN(b.n), Weight: weight})
	}
	for c := range cliques {
		hang(b.n+c*size, size, slow*(1+spacing*float64(c)))
	}
	hang(n-2, 2, slow*ratio)
	return graphOf(fmt.Sprintf("traps, %d vertices, %d of size %d, %v apart, ratio %v", n, cliques, size, spacing, ratio), n, b.edges)
}
