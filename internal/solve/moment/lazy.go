package moment

import "context"

// A lazy is a value that is computed when it is first needed. A computation that
// fails is not remembered, so one caller's cancellation costs no other its answer.
type lazy[T any] struct {
	compute func(context.Context) (T, error)
	turn    chan struct{} // a lock for which a caller can stop waiting
	value   T
	known   bool
}

func newLazy[T any](compute func(context.Context) (T, error)) *lazy[T] {
	return &lazy[T]{compute: compute, turn: make(chan struct{}, 1)}
}

func (l *lazy[T]) get(ctx context.Context) (value T, err error) {
	select {
	case l.turn <- struct{}{}:
		defer func() { <-l.turn }()
	case <-ctx.Done():
		return value, context.Cause(ctx)
	}
	if !l.known {
		l.value, err = l.compute(ctx)
		l.known = err == nil
	}
	return l.value, err
}
