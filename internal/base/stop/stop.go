// Package stop ends long work early: at an interrupt, or when the reader of an
// explorer has moved on.
package stop

import (
	"context"
	"sync/atomic"
)

var ambient atomic.Pointer[context.Context]

// Context is the context of a call that was given none. It never ends, except within [Within].
func Context() context.Context {
	if ctx := ambient.Load(); ctx != nil {
		return *ctx
	}
	return context.Background()
}

// Within runs work, and meanwhile makes ctx the [Context] of the whole program.
// That reaches the calls in a user's function, which passes no context on.
func Within(ctx context.Context, work func()) {
	defer ambient.Store(ambient.Swap(&ctx))
	work()
}
