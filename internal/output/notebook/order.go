package notebook

import (
	"sync"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
)

// printedTimeout ends the wait in a cell that never stops printing.
const printedTimeout = time.Second

// placed holds the ids of the results that are already on the page.
var placed sync.Map

// takesNewPlace reports whether a result with this id is appended, not replaced.
func takesNewPlace(id string) bool {
	_, known := placed.LoadOrStore(id, true)
	return id == "" || !known
}

// awaitPrinted lets the kernel pass on what the cell has printed. GoNB reads text
// and results from separate pipes, so a result would often overtake earlier text.
func awaitPrinted() {
	deadline := time.Now().Add(printedTimeout)
	for textInTransit() && time.Now().Before(deadline) {
		time.Sleep(100 * time.Microsecond)
	}
	gonbui.Sync()
}
