package notebook

import (
	"encoding/json"
	"fmt"
	"os"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/comms"
)

// answerTimeouts has the page's time to answer in each try. One try is too few:
// GoNB's script drops a connection that takes over half a second to open.
var answerTimeouts = []time.Duration{2 * time.Second, 3 * time.Second, 5 * time.Second}

const greeting = `<script>globalThis.gonb_comm?.send(globalThis.pushsumGreeted = "%s", JSON.stringify({Try: %d}));</script>`

// connect reaches the page through the result with this id. It returns the page's
// reports, or false if no page answers or the reader interrupts.
func connect(id string, interrupts <-chan os.Signal) (<-chan report, bool) {
	reports := make(chan report, 64)
	comms.Subscribe(id, func(_ string, message string) {
		var r report
		if json.Unmarshal([]byte(message), &r) == nil {
			reports <- r
		}
	})
	for try := 1; try <= len(answerTimeouts); try++ {
		if try > 1 {
			comms.Start() // replaces a dead connection; Subscribe opened the first
		}
		gonbui.Sync() // returns once the kernel has tried to reach the page
		note := connecting()
		note.HTML += fmt.Sprintf(greeting, id, try)
		Update(id, note)
		switch awaitAnswer(try, time.After(answerTimeouts[try-1]), reports, interrupts) {
		case answered:
			return reports, true
		case interrupted:
			return nil, false
		}
	}
	return nil, false
}

func connecting() Output { return Note(Neutral, "Connecting the controls…", "") }

type outcome int

const (
	answered outcome = iota
	silent
	interrupted
)

// awaitAnswer ignores answers to earlier tries, whose connection may be gone.
func awaitAnswer(try int, timeout <-chan time.Time, reports <-chan report, interrupts <-chan os.Signal) outcome {
	for {
		select {
		case <-timeout:
			return silent
		case <-interrupts:
			return interrupted
		case r := <-reports:
			if r.Try == try {
				return answered
			}
		}
	}
}
