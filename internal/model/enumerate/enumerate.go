// Package enumerate finds a rule's exact moments by listing the outcomes of one
// actor at a time, so that the work is a sum over the actors.
//
// Let c_a be what crosses the arc a, and let the actor α give it the mean m_a and
// the second moments S_ab. If one actor plays in a step, with the chance w, then
//
//	E c_a = Σ_α w·m_a        E c_a·c_b = Σ_α w·S_ab.
//
// If all play, independently, then
//
//	E c_a = Σ_α m_a          E c_a·c_b = E c_a·E c_b + Σ_α (S_ab − m_a·m_b).
package enumerate

import (
	"context"
	"math"
	"slices"

	"pushsum/internal/base/progress"
	"pushsum/internal/model/law"
	"pushsum/internal/model/rule"
)

// These keep a listing within a few GiB.
const (
	MaxArcs   = 1 << 25
	maxPairs  = 1 << 24
	maxOthers = 1 << 24 // routes that are no arcs; the general operator's largest graph has fewer pairs of vertices
)

// A Result is what the outcomes of a rule add up to.
type Result struct {
	Law           *law.Law
	Messages      float64 // the mean number in a step
	Transmissions float64 // the mean number of vertices that send any
	Most          []Load  // for each vertex, in any one step
	Picks         bool    // some outcome chooses among neighbours by weight
}

// A block is the arcs of one sender in one actor's outcomes, where S_ab = ratio·m_a·m_b.
type block struct {
	sender        int32
	ratio, chance float64
	arcs          []int32
	means         []float64
}

// A listing adds up the actors.
type listing struct {
	*rule.Stage
	arcs     *arcTable
	actor    *tally
	loads    *loads
	messages law.Sum
	pairs    []law.Pair
	blocks   []block
	users    []int32 // how many actors send from each vertex
	workLeft float64
	picks    bool
}

// Moments lists a rule, and checks that no vertex can send too much. It counts the
// outcomes of the actor that seems busiest first, so that a refusal comes at once.
// The graph has at most MaxArcs. It gives up after so much work in all, counted in choices, messages and products.
func Moments(ctx context.Context, st *rule.Stage, busiest int, work float64) (*Result, error) {
	l := &listing{Stage: st, workLeft: work}
	step := st.NewStep()
	if err := step.Skim(ctx, busiest, func(rule.Outcome) error { return l.spend(step.Events()) }); err != nil {
		return nil, err
	}
	l.arcs, l.loads, l.users = newArcTable(st), newLoads(st), make([]int32, st.Arcs.N)
	l.actor, l.workLeft = &tally{arcs: l.arcs}, work
	bar := progress.Start("Listing the outcomes of a rule", int64(st.Actors()))
	defer bar.Done()
	for actor := range st.Actors() {
		if err := l.addActor(ctx, step, actor); err != nil {
			return nil, err
		}
		bar.Add(1)
	}
	for v, most := range l.loads.step {
		if err := st.CheckLoad(v, most.Sent, most.Messages); err != nil {
			return nil, err
		}
	}
	assembled, err := l.assemble()
	return &Result{Law: assembled, Messages: tidy(l.messages.Value), Transmissions: tidy(l.loads.transmissions()), Most: l.loads.step, Picks: l.picks}, err
}

// tidy takes the rounding off a mean that is whole, as most rules always send equally many.
func tidy(mean float64) float64 {
	if law.Same(mean, math.Round(mean)) {
		return math.Round(mean)
	}
	return mean
}

func (l *listing) spend(work int) error {
	if l.workLeft -= float64(work); l.workLeft < 0 {
		return l.Errorf("it has too many outcomes to list quickly, %w", rule.TooLargeOn(l.Network))
	}
	return nil
}

func (l *listing) addActor(ctx context.Context, step *rule.Step, actor int) error {
	t, chance := l.actor, l.Chance(actor)
	t.reset()
	err := step.List(ctx, actor, func(o rule.Outcome) error {
		l.messages.Add(chance * o.Chance * float64(len(o.Messages)))
		l.loads.addOutcome(o)
		step.EachPick(func(int32) { l.picks = true })
		known := len(l.arcs.others)
		products, ok := t.add(o)
		if !ok {
			return l.tooManyPairs(actor)
		}
		if len(l.arcs.others) > maxOthers {
			return l.Errorf("its messages take over %d routes that are no arcs of the graph, %w", maxOthers, rule.TooLargeOn(l.Network))
		}
		const routeWork = 32 // a new entry in a large map, against one choice
		return l.spend(step.Events() + products + routeWork*(len(l.arcs.others)-known))
	})
	if err != nil {
		return err
	}
	l.loads.endActor(chance)
	for _, s := range t.slots {
		arc, mean := &l.arcs.all[s.arc], s.mean.Value
		if l.Together() {
			arc.Square += 2 * arc.Mean * mean
		}
		arc.Mean, arc.Square, arc.Lone = arc.Mean+chance*mean, arc.Square+chance*s.square.Value, arc.Lone+chance*s.lone.Value
	}
	if !l.addPairs(chance) {
		return l.tooManyPairs(actor)
	}
	return nil
}

func (l *listing) tooManyPairs(actor int) error {
	return l.TooLargef(actor, "too many pairs of its messages go together to list them")
}

// addPairs keeps the actor's second moments: as a block where one ratio says all of a
// sender's, and else pair by pair. It reports whether there was room.
func (l *listing) addPairs(chance float64) bool {
	t := l.actor
	groups := t.bySender()
	for _, g := range groups {
		l.users[g.sender]++
		if len(g.slots) > 1 {
			b := block{sender: g.sender, ratio: g.ratio, chance: chance}
			for _, i := range g.slots {
				b.arcs, b.means = append(b.arcs, t.slots[i].arc), append(b.means, t.slots[i].mean.Value)
			}
			l.blocks = append(l.blocks, b)
		}
	}
	for _, p := range t.products {
		a, b := &t.slots[p.a], &t.slots[p.b]
		if a.group == b.group && !groups[a.group].uniform || a.group != b.group && !l.Together() {
			l.pairs = append(l.pairs, law.Pair{A: a.arc, B: b.arc, Value: chance * p.sum.Value})
		}
	}
	// A tally of one certain outcome has no products, as they are those of the means.
	if l.Together() == t.certain {
		return len(l.pairs) <= maxPairs
	}
	for i, g := range groups {
		for _, other := range groups[:i] {
			for _, a := range g.slots {
				for _, b := range other.slots {
					value := chance * t.slots[a].mean.Value * t.slots[b].mean.Value
					if l.Together() {
						if law.Same(t.product(a, b), value) {
							continue
						}
						value = t.product(a, b) - value
					}
					l.pairs = append(l.pairs, law.Pair{A: t.slots[a].arc, B: t.slots[b].arc, Value: value})
				}
				if len(l.pairs) > maxPairs {
					return false
				}
			}
		}
	}
	return len(l.pairs) <= maxPairs
}

// assemble turns a block into its sender's β if no other actor sends from there.
func (l *listing) assemble() (*law.Law, error) {
	result, places := law.Assemble(l.Arcs.N, l.arcs.all)
	if l.Together() {
		result.Kappa, result.Beta = 1, slices.Clone(result.U)
	}
	for _, b := range l.blocks {
		if l.users[b.sender] == 1 {
			result.Beta[b.sender] = b.ratio / b.chance * result.U[b.sender]
			continue
		}
		if law.Same(b.ratio, result.Kappa) {
			continue
		}
		if len(l.pairs)+len(b.arcs)*len(b.arcs)/2 > maxPairs {
			return nil, l.Errorf("too many pairs of the messages of %s go together to list them, %w", rule.Vertex(l.Network, int(b.sender)), rule.TooLargeOn(l.Network))
		}
		for i, arc := range b.arcs {
			for k, other := range b.arcs[:i] {
				l.pairs = append(l.pairs, law.Pair{A: arc, B: other, Value: b.chance * (b.ratio - result.Kappa) * b.means[i] * b.means[k]})
			}
		}
	}
	for v := range result.Beta {
		if result.Arcs.OutDegree(v) == 1 { // it has no two recipients
			result.Beta[v] = 0
		}
	}
	for i, p := range l.pairs {
		l.pairs[i].A, l.pairs[i].B = places[p.A], places[p.B]
	}
	result.SetPairs(l.pairs)
	return result, nil
}
