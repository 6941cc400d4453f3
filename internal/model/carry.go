package model

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"

	"pushsum/internal/model/rule"
)

// Fingerprint returns a hash of what the user's rules in the protocol do on the
// graph, or "" if it has none. A broken rule has one too: that of its fault. The
// only error is the context's. Study folders store it, so it must never change.
func (m *Model) Fingerprint(ctx context.Context) (string, error) {
	if !m.Scheme.HasWritten() {
		return "", nil
	}
	hash := sha256.New()
	for _, mode := range m.modes {
		if !isWritten(mode.Definition) {
			continue
		}
		var own []byte
		st, err := mode.staged.Get(ctx)
		if err == nil {
			own, err = st.Fingerprint(ctx, st.rehearsal)
		}
		if err != nil {
			own = []byte(err.Error())
		}
		hash.Write(own)
	}
	return hex.EncodeToString(hash.Sum(nil)), context.Cause(ctx)
}

// A Recorded is a user's rule on one graph, as data that another program can play.
type Recorded struct {
	Spec, Graph string
	Recording   *rule.Recording
	Fault       string // in place of the recording of a broken rule
}

// Record returns the user's rules in the protocol, for Restore. It fails if one is too large to list.
func (m *Model) Record(ctx context.Context) ([]Recorded, error) {
	var all []Recorded
	for _, mode := range m.modes {
		if !isWritten(mode.Definition) {
			continue
		}
		r := Recorded{Spec: mode.Spec(), Graph: m.Network.Spec()}
		st, err := mode.staged.Get(ctx)
		if err == nil {
			r.Recording, err = st.Record(ctx)
		}
		if errors.Is(err, rule.ErrTooLarge) {
			return nil, err
		} else if err != nil {
			r.Fault = err.Error()
		}
		all = append(all, r)
	}
	return all, context.Cause(ctx)
}

// Restore lets a recorded rule's spec find it, on its own graph, in a program that has made no rules.
func Restore(r Recorded) {
	registry.Lock()
	defer registry.Unlock()
	v := registry.bySpec[r.Spec]
	if v == nil || v.recorded == nil {
		v = &version{spec: r.Spec, recorded: map[string]Recorded{}}
		registry.bySpec[r.Spec] = v
	}
	v.recorded[r.Graph] = r
}
