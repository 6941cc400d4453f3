package model

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model/rule"
)

// A written is a rule of the user's own.
type written struct {
	spec string
	rule rule.Rule
	// namesakes are other rules that a spec may stand for. See [Write].
	namesakes []rule.Rule
	// recorded stands in for the rule in a program that lacks it, by the graph's spec.
	recorded map[string]Recorded
}

func isWritten(d Definition) bool {
	_, ok := d.(*written)
	return ok
}

func (w *written) Spec() string { return w.spec }

func (w *written) Check(*network.Network) error { return nil }

func (w *written) stage(ctx context.Context, g *network.Network, arcs *adjacency.List) (staged, error) {
	if w.recorded != nil {
		switch r, ok := w.recorded[g.Spec()]; {
		case !ok:
			return staged{}, fmt.Errorf("protocol: %s was not recorded on %s", w.spec, g.Label())
		case r.Fault != "":
			return staged{}, errors.New(r.Fault)
		default:
			return rehearse(ctx, r.Recording.Rule().On(g, arcs))
		}
	}
	st, err := rehearse(ctx, w.rule.On(g, arcs))
	if err != nil || len(w.namesakes) == 0 {
		return st, err
	}
	own, err := st.Fingerprint(ctx, st.rehearsal)
	if err != nil {
		return staged{}, err
	}
	for _, namesake := range w.namesakes {
		other, err := rehearse(ctx, namesake.On(g, arcs))
		var theirs []byte
		if err == nil {
			theirs, _ = other.Fingerprint(ctx, other.rehearsal) // a fault is a difference
		}
		if !bytes.Equal(own, theirs) {
			return staged{}, st.Errorf("this program has made several rules of that name, and they differ on this graph, so the spec %s is not clear; "+
				"put a rule's parameters in its name", w.spec)
		}
	}
	return st, nil
}
