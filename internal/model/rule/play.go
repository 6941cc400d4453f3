package rule

import "pushsum/internal/numeric/random"

// allActors stands for a whole step, where a number would name one actor.
const allActors = -1

// NewStep returns a Step for Draw, List or ListSteps.
func (st *Stage) NewStep() *Step { return &Step{stage: st} }

// NewCountingStep returns a Step whose Events count random choices too.
func (st *Stage) NewCountingStep() *Step { return &Step{stage: st, logging: true} }

// Draw plays one step with random choices. The messages are valid until the next
// call. Each is checked, but not what they add up to: see [Stage.CheckLoad].
func (s *Step) Draw(source *random.Source) ([]Message, error) {
	return s.DrawActor(source, allActors)
}

// DrawActor is Draw for one actor, given that it acts.
func (s *Step) DrawActor(source *random.Source, actor int) ([]Message, error) {
	s.source, s.script.answers = source, s.script.answers[:0]
	err := s.play(actor)
	return s.messages, err
}

// play turns whatever ends a rule early into an error.
func (s *Step) play(actor int) (err error) {
	st := s.stage
	if st.Guard != nil {
		st.Guard.Lock()
		defer st.Guard.Unlock()
	}
	defer func() {
		if cause := recover(); cause != nil && s.fault == nil {
			s.fault = st.faultf(s.actor, "it panicked: %s", describePanic(cause))
		}
		err = s.fault // which stands even if the rule has recovered from it
	}()
	s.messages, s.fault = s.messages[:0], nil
	switch {
	case actor != allActors:
		s.act(actor)
	case st.Together():
		for actor := range st.actors {
			s.act(actor)
		}
	case s.source != nil:
		s.act(st.pickActor(s.source))
	default:
		actor = int(s.ask(question{kind: choose, options: int32(st.actors)}))
		s.script.chance *= st.Chance(actor)
		s.act(actor)
	}
	return nil
}

func (s *Step) act(actor int) {
	st := s.stage
	s.actor, s.callsLeft, s.lent, s.script.actorStart = actor, st.maxCalls(), s.lent[:0], s.script.asked
	if st.edges == nil {
		st.Act(s, actor, 0)
	} else {
		st.Act(s, int(st.edges[actor][0]), int(st.edges[actor][1]))
	}
}

// maxCalls leaves one actor room to look at the whole graph twice.
func (st *Stage) maxCalls() int { return 1<<20 + 2*len(st.Arcs.Target) }
