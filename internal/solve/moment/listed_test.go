package moment

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/model/law"
)

// A listed is a protocol given by its outcomes. A step draws one alternative,
// whose actors then act independently.
type listed struct {
	n            int
	factor       []float64
	alternatives []alternative
}

type (
	alternative struct {
		chance float64
		actors []actor
	}
	actor   []outcome
	outcome struct {
		chance float64
		sends  []send
	}
	send struct {
		from, to int
		part     float64
	}
)

// asMixture makes an alternative of each outcome of a protocol with one actor.
func (l listed) asMixture() listed {
	outcomes := l.alternatives[0].actors[0]
	l.alternatives = nil
	for _, o := range outcomes {
		l.alternatives = append(l.alternatives, alternative{o.chance, []actor{{{1, o.sends}}}})
	}
	return l
}

var listedKinds = []string{"each vertex", "one vertex", "each edge", "one edge", "together", "fixed", "all or none", "permutations"}

// randomListed mixes protocols of some kinds, each on a ring with chords of its own.
// If whole is set, a sender gives all that it may.
func randomListed(random *rand.Rand, n int, kinds []string, whole, bothWays bool) listed {
	l := listed{n: n, factor: slices.Repeat([]float64{1}, n)}
	for i, chance := range randomChances(random, len(kinds)) {
		d := dealer{random, make([][]int, n), whole}
		join := func(v, w int) {
			if v != w && !slices.Contains(d.out[v], w) {
				d.out[v] = append(d.out[v], w)
			}
		}
		for v := range n + random.IntN(2)*random.IntN(2*n) {
			w := (v + 1) % n
			if v >= n {
				v, w = random.IntN(n), random.IntN(n)
			}
			if join(v, w); bothWays {
				join(w, v)
			}
		}
		for _, a := range d.alternatives(kinds[i]) {
			l.alternatives = append(l.alternatives, alternative{chance * a.chance, a.actors})
		}
	}
	return l
}

func randomChances(random *rand.Rand, count int) []float64 {
	chances := make([]float64, count)
	for i := range chances {
		chances[i] = 0.2 + random.Float64()
	}
	floats.Scale(1/floats.Sum(chances), chances)
	return chances
}

// A dealer draws outcomes on a graph.
type dealer struct {
	random *rand.Rand
	out    [][]int
	whole  bool
}

func (d dealer) amount() float64 {
	if d.whole {
		return 1
	}
	return 0.2 + 0.8*d.random.Float64()
}

// split divides an amount among some recipients.
func (d dealer) split(v int, recipients ...int) (sends []send) {
	amount := d.amount()
	for i, part := range randomChances(d.random, len(recipients)) {
		sends = append(sends, send{v, recipients[i], amount * part})
	}
	return sends
}

func (d dealer) actor(choices [][]send) (a actor) {
	for i, chance := range randomChances(d.random, len(choices)) {
		a = append(a, outcome{chance, choices[i]})
	}
	return a
}

func (d dealer) alternatives(kind string) []alternative {
	n := len(d.out)
	var actors []actor
	var choices [][]send
	switch kind {
	case "each vertex", "one vertex", "all or none":
		for v, out := range d.out {
			var own [][]send
			for _, w := range out {
				own = append(own, d.split(v, w))
			}
			if d.random.IntN(2) == 0 {
				own = append(own, d.split(v, out...))
			}
			actors, choices = append(actors, d.actor(own)), append(choices, own...)
		}
	case "each edge", "one edge":
		for v, out := range d.out {
			for _, w := range out {
				actors = append(actors, d.actor([][]send{nil, {{v, w, d.amount() / float64(2*n)}, {w, v, d.amount() / float64(2*n)}}}))
				choices = append(choices, append(d.split(v, w), d.split(w, v)...))
			}
		}
	case "fixed":
		choices = make([][]send, 1)
		for v, out := range d.out {
			choices[0] = append(choices[0], d.split(v, out...)...)
		}
	case "together":
		choices = make([][]send, 3)
		for v, out := range d.out {
			for i := range choices {
				choices[i] = append(choices[i], d.split(v, out[i%len(out)])...)
			}
		}
	case "permutations":
		choices = rotations(n, 1).alternatives[0].actors[0].choices()
		var shuffle []send
		for v, w := range d.random.Perm(n) {
			if v != w {
				shuffle = append(shuffle, d.split(v, w)...)
			}
		}
		choices = append(choices, shuffle)
	}
	switch kind {
	case "all or none":
		return []alternative{{0.6, actors}, {0.4, nil}}
	case "each vertex", "each edge":
		return []alternative{{1, actors}}
	}
	return []alternative{{1, []actor{d.actor(choices)}}}
}

func (a actor) choices() (choices [][]send) {
	for _, o := range a {
		choices = append(choices, o.sends)
	}
	return choices
}

// move adds the change that some sends make to a column-stochastic matrix.
func (l listed) move(a *mat.Dense, scale float64, sends []send) {
	for _, s := range sends {
		part := scale * l.factor[s.from] * s.part
		a.Set(s.from, s.from, a.At(s.from, s.from)-part)
		a.Set(s.to, s.from, a.At(s.to, s.from)+part)
	}
}

func identity(n int) *mat.Dense {
	return mat.DenseCopyOf(mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)))
}

// kroneckerSquare returns E[A⊗A] as the sum over all outcomes of all actors at once.
func (l listed) kroneckerSquare(qTilde float64) *mat.Dense {
	total := mat.NewDense(l.n*l.n, l.n*l.n, nil)
	var visit func(chance float64, a *mat.Dense, actors []actor)
	visit = func(chance float64, a *mat.Dense, actors []actor) {
		if len(actors) == 0 {
			var square mat.Dense
			square.Kronecker(a, a)
			floats.AddScaled(total.RawMatrix().Data, chance, square.RawMatrix().Data)
			return
		}
		for _, o := range actors[0] {
			moved := mat.DenseCopyOf(a)
			l.move(moved, qTilde, o.sends)
			visit(chance*o.chance, moved, actors[1:])
		}
	}
	for _, a := range l.alternatives {
		visit(a.chance, identity(l.n), a.actors)
	}
	return total
}

// phi returns Φ*. For each alternative it is E[A]·X·E[A]ᵀ plus the actors' covariances.
func (l listed) phi(qTilde float64) func(x *mat.Dense) *mat.Dense {
	type entry struct {
		row, column int
		value       float64
	}
	type term struct {
		weight  float64
		entries []entry
	}
	var terms []term
	add := func(weight float64, b *mat.Dense) {
		t := term{weight: weight}
		for at, value := range b.RawMatrix().Data {
			if value != 0 {
				t.entries = append(t.entries, entry{at / l.n, at % l.n, value})
			}
		}
		terms = append(terms, t)
	}
	for _, a := range l.alternatives {
		whole := identity(l.n)
		for _, outcomes := range a.actors {
			mean := mat.NewDense(l.n, l.n, nil)
			for _, o := range outcomes {
				own := mat.NewDense(l.n, l.n, nil)
				l.move(own, qTilde, o.sends)
				l.move(mean, qTilde*o.chance, o.sends)
				add(a.chance*o.chance, own)
			}
			add(-a.chance, mean)
			whole.Add(whole, mean)
		}
		add(a.chance, whole)
	}
	return func(x *mat.Dense) *mat.Dense {
		image := make([]float64, l.n*l.n)
		for _, t := range terms {
			for _, left := range t.entries {
				from, to := x.RawRowView(left.column), image[left.row*l.n:]
				for _, right := range t.entries {
					to[right.row] += t.weight * left.value * from[right.column] * right.value
				}
			}
		}
		return mat.NewDense(l.n, l.n, image)
	}
}

// A lawForm says what carries E c_a·c_b. Pairs make up whatever is left.
type lawForm int

const (
	byPairs    lawForm = iota // a constant κ
	byProducts                // a product for each alternative
	byJoints                  // the same, with an arbitrary κ_ik for each two vertices
)

// subject returns the operator of the protocol's law, with the arcs in a random order.
func (l listed) subject(name string, random *rand.Rand, form lawForm) subject {
	arcs, place := l.arcs(random)
	count := len(arcs.Target)
	mean, square := mat.NewVecDense(count, nil), mat.NewSymDense(count, nil)
	var products []law.Product
	for _, a := range l.alternatives {
		whole := mat.NewVecDense(count, nil)
		for _, outcomes := range a.actors {
			actorMean := mat.NewVecDense(count, nil)
			for _, o := range outcomes {
				c := mat.NewVecDense(count, nil)
				for _, s := range o.sends {
					c.RawVector().Data[place[[2]int{s.from, s.to}]] += l.factor[s.from] * s.part
				}
				actorMean.AddScaledVec(actorMean, o.chance, c)
				square.SymRankOne(square, a.chance*o.chance, c)
			}
			square.SymRankOne(square, -a.chance, actorMean)
			whole.AddVec(whole, actorMean)
		}
		square.SymRankOne(square, a.chance, whole)
		mean.AddScaledVec(mean, a.chance, whole)
		products = append(products, law.Product{
			Mean: whole.RawVector().Data, Self: slices.Repeat([]float64{a.chance}, l.n), Coupling: l.coupling(random, form, a.chance),
		})
	}

	arcs.Weight = mean.RawVector().Data
	result := &law.Law{Arcs: arcs, Factor: l.factor, U: make([]float64, l.n), Beta: make([]float64, l.n), R2: make([]float64, count)}
	own := law.Product{Mean: arcs.Weight, Self: make([]float64, l.n), Coupling: l.coupling(random, form, 0)}
	if form != byPairs {
		result.Products = products
	} else {
		a, b := 0, count-1
		own.Kappa = square.At(a, b) / (arcs.Weight[a] * arcs.Weight[b])
	}
	var sender []int
	for v := range l.n {
		if a := int(arcs.Start[v]); form == byPairs && arcs.OutDegree(v) > 1 {
			own.Self[v] = square.At(a, a+1) / (arcs.Weight[a] * arcs.Weight[a+1])
		}
		result.U[v] = arcs.Strength(v) / l.factor[v]
		result.Beta[v] = own.Self[v] * result.U[v]
		sender = append(sender, slices.Repeat([]int{v}, arcs.OutDegree(v))...)
	}
	result.Coupling = own.Coupling
	terms := append([]law.Product{own}, result.Products...)
	for a := range count {
		result.R2[a] = square.At(a, a) / (l.factor[sender[a]] * arcs.Weight[a])
		for b := a + 1; b < count; b++ {
			left := sum{square.At(a, b), math.Abs(square.At(a, b))}
			if left.size < 8*epsilon*arcs.Weight[a]*arcs.Weight[b] {
				left = sum{}
			}
			for _, p := range terms {
				kappa := p.Self[sender[a]]
				if sender[a] != sender[b] {
					kappa = p.Between(sender[a], sender[b], l.n)
				}
				left.add(-kappa * p.Mean[a] * p.Mean[b])
			}
			if math.Abs(left.value) > 8*epsilon*left.size {
				result.Pairs = append(result.Pairs, law.Pair{A: int32(a), B: int32(b), Value: left.value})
			}
		}
	}
	return subject{Operator: must(New(result)), name: name}
}

func (l listed) coupling(random *rand.Rand, form lawForm, kappa float64) law.Coupling {
	if form != byJoints {
		return law.Coupling{Kappa: kappa}
	}
	joint := make([]float64, l.n*l.n)
	for i := range l.n {
		for k := range i + 1 {
			joint[i*l.n+k] = random.Float64()
			joint[k*l.n+i] = joint[i*l.n+k]
		}
	}
	return law.Coupling{Kappa: math.NaN(), Joint: joint}
}

// arcs lists the arcs that some outcome uses, and gives the place of each.
func (l listed) arcs(random *rand.Rand) (*adjacency.List, map[[2]int]int) {
	var ends [][2]int
	for _, a := range l.alternatives {
		for _, o := range slices.Concat(a.actors...) {
			for _, s := range o.sends {
				if end := [2]int{s.from, s.to}; !slices.Contains(ends, end) {
					ends = append(ends, end)
				}
			}
		}
	}
	random.Shuffle(len(ends), func(i, k int) { ends[i], ends[k] = ends[k], ends[i] })
	slices.SortStableFunc(ends, func(a, b [2]int) int { return cmp.Compare(a[0], b[0]) })
	arcs, place := &adjacency.List{N: l.n, Start: make([]int32, l.n+1)}, map[[2]int]int{}
	for at, end := range ends {
		arcs.Target, arcs.Start[end[0]+1], place[end] = append(arcs.Target, int32(end[1])), int32(at+1), at
	}
	return arcs, place
}
