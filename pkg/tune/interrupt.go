package tune

import (
	"context"
	"os"
	"os/signal"

	"pushsum/internal/base/stop"
)

// interruptible returns the given context, or else one that ends at an interrupt. A second interrupt has its usual effect.
func interruptible(given context.Context) (ctx context.Context, release func()) {
	if given != nil {
		return given, func() {}
	}
	return untilInterrupt()
}

func untilInterrupt() (ctx context.Context, release func()) {
	if signal.Ignored(os.Interrupt) { // as in a shell's background job
		return stop.Context(), func() {}
	}
	ctx, release = signal.NotifyContext(stop.Context(), os.Interrupt)
	context.AfterFunc(ctx, release)
	return ctx, release
}
