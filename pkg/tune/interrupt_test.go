package tune

import (
	"os"
	"os/signal"
	"testing"
)

func TestAnInterruptEndsOnlyASearchWithNoContextOfItsOwn(t *testing.T) {
	// This also undoes the ignoring that a shell's background job starts with.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	defer signal.Reset(os.Interrupt)
	usual, release := interruptible(Goal{}.Context)
	defer release()
	own, releaseOwn := interruptible(t.Context())
	defer releaseOwn()

	self, err := os.FindProcess(os.Getpid())
	if err != nil {
		t.Fatal(err)
	}
	if err := self.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if <-usual.Done(); own.Err() != nil {
		t.Errorf("the caller's own context has ended with %v", own.Err())
	}
}
