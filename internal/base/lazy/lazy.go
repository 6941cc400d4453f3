// Package lazy finds a costly value once, in a search that can be stopped.
package lazy

import (
	"context"
	"sync/atomic"
)

// A Value returns what was found or its error, or else the cause that ended the context.
//
// It is a function, and no type with methods, because those would be compiled
// anew in every notebook cell that so much as holds a graph.
type Value[T any] = func(context.Context) (T, error)

// New returns the value that find gives when it is first asked for. Unlike with
// sync.OnceValues, a search that was stopped is forgotten, and the next caller starts again.
func New[T any](find func(context.Context) (T, error)) Value[T] {
	var (
		turn    = make(chan struct{}, 1) // a lock that a caller can give up waiting for
		known   atomic.Bool
		value   T
		failure error
	)
	return func(ctx context.Context) (none T, _ error) {
		if known.Load() {
			return value, failure
		}
		select {
		case turn <- struct{}{}:
			defer func() { <-turn }()
		case <-ctx.Done():
			return none, context.Cause(ctx)
		}
		if !known.Load() {
			found, err := find(ctx)
			if err != nil && ctx.Err() != nil {
				return none, context.Cause(ctx)
			}
			value, failure = found, err
			known.Store(true)
		}
		return value, failure
	}
}
