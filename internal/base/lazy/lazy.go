// Package lazy finds a costly value once, in a search that can be stopped.
package lazy

import (
	"context"
	"sync/atomic"
)

// A Value is found when it is first asked for, and only once. Unlike with
// sync.OnceValues, a search that was stopped is forgotten, and the next caller starts again.
type Value[T any] struct {
	find  func(context.Context) (T, error)
	turn  chan struct{} // a lock that a caller can give up waiting for
	known atomic.Bool
	value T
	err   error
}

// New returns the value that find gives.
func New[T any](find func(context.Context) (T, error)) *Value[T] {
	return &Value[T]{find: find, turn: make(chan struct{}, 1)}
}

// Get returns the value or its error, or else the cause that ended the context.
func (l *Value[T]) Get(ctx context.Context) (none T, _ error) {
	if l.known.Load() {
		return l.value, l.err
	}
	select {
	case l.turn <- struct{}{}:
		defer func() { <-l.turn }()
	case <-ctx.Done():
		return none, context.Cause(ctx)
	}
	if !l.known.Load() {
		value, err := l.find(ctx)
		if err != nil && ctx.Err() != nil {
			return none, context.Cause(ctx)
		}
		l.value, l.err = value, err
		l.known.Store(true)
	}
	return l.value, l.err
}
