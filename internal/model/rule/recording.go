package rule

import (
	"context"
	"slices"
)

// maxNodes keeps a recording within 200 MB.
const maxNodes = 1 << 23

// A Recording is all that a rule can do on one graph, as a tree of choices for
// each actor. It plays as the rule does, with the same random numbers, but holds
// no code of the user's: it can run on many cores at once, or be sent to a cluster.
type Recording struct {
	Name  string
	Cast  Cast
	Nodes []Node // the first are the actors' roots
}

// A Node is a choice, a message or the end of a play.
type Node struct {
	Value float64 // the bias of a flip, or the part of a message
	A, B  int32   // a message's ends; or the vertex and the options of a choice
	// Next is where a choice's options start, or what follows a message, if anything does.
	Next int32
	Kind kind
}

// Record lists every actor of a rule that has a Cast of vertices or edges.
func (st *Stage) Record(ctx context.Context) (*Recording, error) {
	if st.actors > maxNodes {
		return nil, st.tooLargeToRecord()
	}
	r, s := &Recording{Name: st.Name, Cast: st.Cast, Nodes: make([]Node, st.actors)}, st.NewStep()
	for actor := range st.actors {
		if err := s.List(ctx, actor, func(Outcome) error { return r.add(s) }); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (st *Stage) tooLargeToRecord() error {
	return st.Errorf("it has over %d choices and messages in all, %w", maxNodes, TooLargeOn(st.Network))
}

// add follows the last play down its actor's tree, and writes what is new.
func (r *Recording) add(s *Step) error {
	at, events := int32(s.actor), s.Events()-1
	answers, sent := s.script.answers, 0
	for event := range events {
		var node Node
		room, taken := 1, int32(0)
		if len(answers) > 0 && int(answers[0].sent) == sent {
			a := answers[0]
			node, room, taken, answers = Node{Value: a.bias, A: a.vertex, B: a.options, Kind: a.kind}, int(a.options), a.taken, answers[1:]
		} else {
			m := s.messages[sent]
			node, sent = Node{Value: m.Part, A: m.From, B: m.To, Kind: send}, sent+1
			if event == events-1 {
				room = 0
			}
		}
		if known := r.Nodes[at]; known.Kind != end {
			if node.Next = known.Next; node != known {
				return s.stage.impure(s.actor)
			}
		} else if room > maxNodes-len(r.Nodes) {
			return s.stage.tooLargeToRecord()
		} else if room > 0 {
			node.Next = int32(len(r.Nodes))
			r.Nodes = slices.Grow(r.Nodes, room)[:len(r.Nodes)+room]
		}
		r.Nodes[at], at = node, node.Next+taken
	}
	return nil
}

// Rule returns the rule that plays the recording, on the graph that it was made on.
func (r *Recording) Rule() Rule { return Rule{Name: r.Name, Cast: r.Cast, Act: r.act} }

func (r *Recording) act(s *Step, _, _ int) {
	for node := &r.Nodes[s.actor]; ; {
		taken := 0
		switch node.Kind {
		case send:
			s.Send(int(node.A), int(node.B), node.Value)
		case neighbour:
			taken = s.arcFrom(int(node.A))
		case choose:
			taken = s.Choose(int(node.B))
		case flip:
			if s.Flip(node.Value) && node.B == 2 {
				taken = 1
			}
		}
		if node.Next == 0 {
			return
		}
		node = &r.Nodes[int(node.Next)+taken]
	}
}
