package testkit

import (
	"context"
	"sync/atomic"
)

// StopAfter returns a context that is cancelled once its Err has been nil this
// many times. It stops a computation at a chosen place, without a clock.
func StopAfter(looks int) context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	c := &countdown{Context: ctx, cancel: cancel}
	c.left.Store(int64(looks))
	return c
}

type countdown struct {
	context.Context
	cancel func()
	left   atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}
