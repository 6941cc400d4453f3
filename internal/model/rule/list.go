package rule

import (
	"context"
	"slices"
)

// MaxOutcomes bounds those of one actor.
const MaxOutcomes = 1 << 21

// maxEvents bounds the choices and messages in them, so that a user's rule is refused
// in a second or two. Built-in rules are listed only for Outcomes, whose limit is the first.
func (st *Stage) maxEvents() int {
	if st.Guard != nil {
		return 1 << 26
	}
	return 1 << 28
}

// An Outcome is one way in which a play can go. It is valid until the next.
type Outcome struct {
	Chance   float64
	Messages []Message
	Certain  bool // there is no other
}

// List calls visit with every outcome of one actor, given that it acts, and stops
// at visit's first error. A user's rule plays each twice, and must do the same.
func (s *Step) List(ctx context.Context, actor int, visit func(Outcome) error) error {
	var first []Message
	return s.Skim(ctx, actor, func(o Outcome) error {
		if s.stage.Guard != nil {
			first = append(first[:0], o.Messages...)
			if err := s.replay(actor); err != nil {
				return err
			}
			if !slices.Equal(first, s.messages) {
				return s.stage.impure(actor)
			}
		}
		return visit(o)
	})
}

// Skim is List with one play of each outcome, which is enough to count them.
func (s *Step) Skim(ctx context.Context, actor int, visit func(Outcome) error) error {
	outcomes, events := 0, 0
	return s.eachScript(ctx, actor, func() error {
		if outcomes, events = outcomes+1, events+s.Events(); outcomes > MaxOutcomes || events > s.stage.maxEvents() {
			return s.stage.TooLargef(actor, "it has too many outcomes to list (over %d)", outcomes-1)
		}
		certain := outcomes == 1 && !slices.ContainsFunc(s.script.answers, func(a answer) bool { return a.options > 1 })
		return visit(Outcome{s.script.chance, s.messages, certain})
	})
}

// ListSteps calls visit with every outcome of a whole step, in which each message
// fails with the probability loss. It gives only those that arrive.
func (s *Step) ListSteps(ctx context.Context, loss float64, visit func(Outcome)) error {
	var arrived []Message
	return s.eachScript(ctx, allActors, func() error {
		if loss == 0 {
			visit(Outcome{Chance: s.script.chance, Messages: s.messages})
			return nil
		}
		for lost := range 1 << len(s.messages) { // the caller has counted the outcomes
			chance := s.script.chance
			arrived = arrived[:0]
			for i, m := range s.messages {
				if lost>>i&1 == 1 {
					chance *= loss
				} else {
					chance, arrived = chance*(1-loss), append(arrived, m)
				}
			}
			visit(Outcome{Chance: chance, Messages: arrived})
		}
		return context.Cause(ctx)
	})
}

func (s *Step) eachScript(ctx context.Context, actor int, after func() error) error {
	s.source, s.script.answers = nil, s.script.answers[:0]
	for more := true; more; more = s.script.advance() {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err := s.replay(actor); err != nil {
			return err
		}
		if err := after(); err != nil {
			return err
		}
	}
	return nil
}

func (s *Step) replay(actor int) error {
	s.script.rewind()
	if err := s.play(actor); err != nil {
		return err
	}
	if s.script.asked < len(s.script.answers) {
		return s.stage.impure(s.actor)
	}
	return nil
}

// EachPick calls visit for each neighbour that the outcome being listed has chosen by weight, with the arc to it.
func (s *Step) EachPick(visit func(arc int32)) {
	for _, a := range s.script.answers {
		if a.kind == neighbour && a.options > 1 {
			visit(s.stage.Arcs.Start[a.vertex] + a.taken)
		}
	}
}
