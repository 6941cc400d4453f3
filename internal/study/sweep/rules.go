package sweep

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"pushsum/internal/model"
)

// schemes returns the protocols of a checked plan.
func (s *Study) schemes() []*model.Scheme {
	schemes := make([]*model.Scheme, len(s.protocols))
	for i, p := range s.protocols {
		schemes[i], _ = p.Open() // as Check did
	}
	return schemes
}

// fingerprintRules fills in s.Rules, if the plan has a rule of the user's own.
func (s *Study) fingerprintRules(ctx context.Context) error {
	schemes := s.schemes()
	if !slices.ContainsFunc(schemes, (*model.Scheme).HasWritten) {
		return nil
	}
	for _, g := range s.opened {
		fingerprints, err := model.Fingerprints(ctx, g, schemes)
		if err != nil {
			return err
		}
		s.Rules = append(s.Rules, fingerprints...)
	}
	return nil
}

// ruleFingerprint returns "" for a point of a built-in protocol.
func (s *Study) ruleFingerprint(p point) string {
	if s.Rules == nil {
		return ""
	}
	return s.Rules[p.graph*len(s.Plan.Protocols)+p.protocol]
}

// WriteRules writes the user's rules as they play on the graphs of these points,
// for RestoreRules. A task never runs the user's main, which is what made them.
func (s *Study) WriteRules(ctx context.Context, w io.Writer, points []int) error {
	encoder, schemes := gob.NewEncoder(w), s.schemes()
	for i, needed := range s.graphsOf(points) {
		if !needed {
			continue
		}
		if err := model.Record(ctx, s.opened[i], schemes, func(r model.Recorded) error { return encoder.Encode(r) }); err != nil {
			return err
		}
	}
	return nil
}

// RestoreRules reads what WriteRules wrote, as far as these points need it. Call it before Reopen.
func (s *Study) RestoreRules(path string, points []int) error {
	if s.Rules == nil {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("study: %w", err)
	}
	defer func() { _ = file.Close() }()
	needed := map[string]bool{}
	for i, isNeeded := range s.graphsOf(points) {
		needed[s.Graphs[i].Spec] = isNeeded
	}
	for decoder := gob.NewDecoder(file); ; {
		var r model.Recorded
		if err := decoder.Decode(&r); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("study: cannot read %s: %w", path, err)
		}
		if needed[r.Graph] {
			model.Restore(r)
		}
	}
}
