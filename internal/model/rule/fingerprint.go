package rule

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"sync"

	"pushsum/internal/base/version"
)

// Fingerprint returns a hash of all that the rule can do on its graph: every
// outcome of every actor. A rule that is too large to list has a hash of its
// rehearsal and of the whole program instead, which any edit changes.
func (st *Stage) Fingerprint(ctx context.Context, r *Rehearsal) ([]byte, error) {
	hash, s := sha256.New(), st.NewStep()
	text := []byte{byte(st.Cast)}
	err := s.Skim(ctx, r.Busiest, func(Outcome) error { return nil })
	for actor := 0; actor < st.actors && err == nil; actor++ {
		err = s.List(ctx, actor, func(Outcome) error {
			text = s.appendPlay(text[:1])
			hash.Write(text)
			return nil
		})
	}
	if !errors.Is(err, ErrTooLarge) {
		return hash.Sum(nil), err
	}
	program, err := programHash()
	if err != nil {
		return nil, st.Errorf("it is too large to list, and the program that holds it cannot be read to tell whether it was edited: %w", err)
	}
	hash.Reset()
	text = append(text[:1], program...)
	for _, play := range r.plays {
		text = binary.LittleEndian.AppendUint32(text, play)
	}
	hash.Write(text)
	return hash.Sum(nil), nil
}

var programHash = sync.OnceValues(func() ([]byte, error) {
	file, err := os.Open(version.Program())
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hash.Sum(nil), err
})
