package enumerate

import "pushsum/internal/model/rule"

// A Load is what a vertex sends.
type Load struct {
	Sent     float64 // the sum of its parts
	Away     float64 // without those that it sends to itself
	Messages int
}

func (a Load) plus(b Load) Load {
	return Load{a.Sent + b.Sent, a.Away + b.Away, a.Messages + b.Messages}
}

func (a Load) atLeast(b Load) Load {
	return Load{max(a.Sent, b.Sent), max(a.Away, b.Away), max(a.Messages, b.Messages)}
}

// loads finds the most that each vertex can send. Actors that play together choose
// independently, so their worst cases add up.
type loads struct {
	together             bool
	outcome, actor, step []Load
	senders              []int32 // of the present actor
}

func newLoads(st *rule.Stage) *loads {
	n := st.Arcs.N
	return &loads{together: st.Together(), outcome: make([]Load, n), actor: make([]Load, n), step: make([]Load, n)}
}

func (l *loads) addOutcome(messages []rule.Message) {
	for _, m := range messages {
		load := Load{Sent: m.Part, Messages: 1}
		if m.From != m.To {
			load.Away = m.Part
		}
		l.outcome[m.From] = l.outcome[m.From].plus(load)
	}
	for _, m := range messages {
		if l.actor[m.From].Messages == 0 {
			l.senders = append(l.senders, m.From)
		}
		l.actor[m.From], l.outcome[m.From] = l.actor[m.From].atLeast(l.outcome[m.From]), Load{}
	}
}

func (l *loads) endActor() {
	for _, v := range l.senders {
		if l.together {
			l.step[v] = l.step[v].plus(l.actor[v])
		} else {
			l.step[v] = l.step[v].atLeast(l.actor[v])
		}
		l.actor[v] = Load{}
	}
	l.senders = l.senders[:0]
}
