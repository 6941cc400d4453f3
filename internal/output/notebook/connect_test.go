package notebook

import (
	"os"
	"testing"
	"time"
)

func TestOnlyTheLatestTryCountsAsAnswered(t *testing.T) {
	reports, timeout, interrupts := make(chan report), make(chan time.Time), make(chan os.Signal)
	for want, end := range map[outcome]func(){
		answered:    func() { reports <- report{Try: 2} },
		silent:      func() { timeout <- time.Time{} },
		interrupted: func() { interrupts <- os.Interrupt },
	} {
		go func() {
			reports <- report{Try: 1}
			end()
		}()
		if got := awaitAnswer(2, timeout, reports, interrupts); got != want {
			t.Fatalf("got outcome %d, want %d", got, want)
		}
	}
}
