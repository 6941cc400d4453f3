package lazy

import (
	"context"
	"errors"
	"testing"
)

func TestAWaiterLeavesOrTakesOverWhenASearchIsStopped(t *testing.T) {
	searches, started := 0, make(chan struct{})
	l := New(func(ctx context.Context) (int, error) {
		if searches++; searches == 1 {
			close(started)
			<-ctx.Done()
		}
		return searches, ctx.Err()
	})
	first, stopFirst := context.WithCancel(t.Context())
	go func() { _, _ = l(first) }()
	<-started

	ended, end := context.WithCancel(t.Context())
	end()
	if _, err := l(ended); !errors.Is(err, context.Canceled) {
		t.Errorf("a waiter that was stopped got %v", err)
	}
	stopFirst()
	for range 2 {
		if value, err := l(t.Context()); value != 2 || err != nil {
			t.Errorf("got %v, %v, want the second search's value", value, err)
		}
	}
}

func TestAFailureIsKept(t *testing.T) {
	searches, failure := 0, errors.New("no")
	l := New(func(context.Context) (int, error) {
		searches++
		return 0, failure
	})
	for range 2 {
		if _, err := l(t.Context()); !errors.Is(err, failure) || searches != 1 {
			t.Errorf("got %v after %d searches", err, searches)
		}
	}
}
