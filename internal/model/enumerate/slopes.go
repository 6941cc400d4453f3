package enumerate

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/model/law"
	"pushsum/internal/model/rule"
)

// A Setting is how a rule that has been listed is played.
type Setting struct {
	Law  *law.Law // with the loss, the factors and q̃
	Loss float64
}

// WeightSlopes passes to add the parts of a payoff's derivative by the logarithm of each arc's weight.
//
// Weights move only the chances of a rule's outcomes. So the derivative is the sum, over
// the outcomes, of what each pays, times its chance, times the derivative of that chance's logarithm.
func WeightSlopes(ctx context.Context, st *rule.Stage, s Setting, payoff law.Payoff, add func(from, to int32, slope float64)) error {
	p := &pricing{Stage: st, Setting: s, payoff: payoff, step: st.NewStep(), slots: map[[2]int32]int{}}
	if st.Together() {
		p.margin = payoff.Margin(s.Law.Arcs, law.Product{Mean: s.Law.Means(), Self: slices.Repeat([]float64{1}, st.Arcs.N), Coupling: law.Coupling{Kappa: 1}})
	} else {
		p.margin = payoff.Margin(s.Law.Arcs)
	}
	byPick, byActor := make([]float64, len(st.Arcs.Target)), make([]float64, st.Actors())
	for actor := range st.Actors() {
		if err := p.priceRoutes(ctx, actor); err != nil {
			return err
		}
		err := p.step.Skim(ctx, actor, func(o rule.Outcome) error {
			paid := st.Chance(actor) * o.Chance * p.price(o.Messages)
			byActor[actor] += paid
			p.step.EachPick(func(arc int32) { byPick[arc] += paid })
			return nil
		})
		if err != nil {
			return err
		}
	}
	chances := st.Arcs.Probabilities()
	for v := range int32(st.Arcs.N) {
		first, end := st.Arcs.Start[v], st.Arcs.Start[v+1]
		all := floats.Sum(byPick[first:end])
		for arc := first; arc < end; arc++ {
			add(v, st.Arcs.Target[arc], byPick[arc]-chances[arc]*all)
		}
	}
	if st.Cast == rule.OneEdge {
		all := floats.Sum(byActor)
		for actor, paid := range byActor {
			a, b := st.Edge(actor)
			add(a, b, paid-st.Chance(actor)*all)
		}
	}
	return nil
}

// A pricing finds what the outcomes of one actor pay.
type pricing struct {
	*rule.Stage
	Setting
	payoff law.Payoff
	margin law.Margin
	step   *rule.Step

	routes []route
	slots  map[[2]int32]int // of each route
}

// A route is one that the actor's messages take.
type route struct {
	from, to     int32
	mean, margin float64
}

// arriving returns the mean fraction of its sender's mass that a message moves.
func (p *pricing) arriving(m rule.Message) float64 {
	return (1 - p.Loss) * p.Law.Factor[m.From] * m.Part
}

// priceRoutes finds the margin of each of an actor's routes, beside the other actors.
func (p *pricing) priceRoutes(ctx context.Context, actor int) error {
	p.routes = p.routes[:0]
	clear(p.slots)
	err := p.step.Skim(ctx, actor, func(o rule.Outcome) error {
		for _, m := range o.Messages {
			slot, known := p.slots[[2]int32{m.From, m.To}]
			if !known {
				slot, p.slots[[2]int32{m.From, m.To}] = len(p.routes), len(p.routes)
				p.routes = append(p.routes, route{from: m.From, to: m.To, margin: p.margin(int(m.From), int(m.To))})
			}
			p.routes[slot].mean += o.Chance * p.arriving(m)
		}
		return nil
	})
	if p.Together() { // the margin has counted the actor's own means among the others'
		for i, a := range p.routes {
			for _, b := range p.routes {
				p.routes[i].margin += 2 * b.mean * p.payoff.Cross(a.from, a.to, b.from, b.to)
			}
		}
	}
	return err
}

func (p *pricing) price(messages []rule.Message) (paid float64) {
	for i, m := range messages {
		mean := p.arriving(m)
		paid += mean * (p.routes[p.slots[[2]int32{m.From, m.To}]].margin - mean/(1-p.Loss)*p.payoff.Cross(m.From, m.To, m.From, m.To))
		for _, other := range messages[:i] {
			paid -= 2 * mean * p.arriving(other) * p.payoff.Cross(m.From, m.To, other.From, other.To)
		}
	}
	return paid
}
