// Package notice tells the user, once in a program, what making a graph assumed or dropped, and where a result falls short.
package notice

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"pushsum/internal/base/printable"
)

// Limits on the graphs that a program announces. The first keeps a file of many
// graphs from using up the second.
const maxFromSource, maxInAll = 5, 20

// A Notice holds a graph's notes. It is safe for concurrent use, and a nil Notice is silent.
type Notice struct {
	spec, name string
	notes      []string
	column     string // of the frame that holds the notes on a result, or ""
	once       sync.Once
}

// New returns the notice of the graph with this spec and short name, or nil if it has no notes.
func New(spec, name string, notes []string) *Notice {
	if len(notes) == 0 {
		return nil
	}
	return &Notice{spec: spec, name: name, notes: notes}
}

// OnResult is New for the notes on a result that was computed on the graph. Its frame has them in the column note.
func OnResult(spec, name string, notes []string) *Notice { return InColumn("note", spec, name, notes) }

// InColumn is OnResult for notes that the frame has in another column.
func InColumn(column, spec, name string, notes []string) *Notice {
	n := New(spec, name, notes)
	if n != nil {
		n.column = column
	}
	return n
}

// Named returns the same notice with another name for the graph.
func (n *Notice) Named(name string) *Notice {
	if n == nil {
		return nil
	}
	return New(n.spec, name, n.notes)
}

// Announce shows the notes, unless this program has shown them. It returns only
// once they are shown, so that no goroutine's result comes before them.
func (n *Notice) Announce() {
	if n != nil {
		n.once.Do(func() { program.announce(n) })
	}
}

// SetDisplay sends all later announcements to show, one at a time, in place of standard error.
func SetDisplay(show func(headline, details string)) {
	program.lock.Lock()
	defer program.lock.Unlock()
	program.display = show
}

func toStderr(headline, details string) {
	fmt.Fprintln(os.Stderr, printable.Line(headline+": "+details))
}

// An announcer remembers a bounded number of digests, and so keeps no graph alive.
type announcer struct {
	lock       sync.Mutex
	display    func(headline, details string)
	seen       map[[sha256.Size]byte]bool
	fromSource map[string]int
	announced  int
}

var program = announcer{display: toStderr}

func (a *announcer) announce(n *Notice) {
	a.lock.Lock()
	defer a.lock.Unlock()
	if a.announced > maxInAll {
		return
	}
	source, graph := origin(n.spec)
	rest := "no more are announced; g.Notes() has the rest"
	if n.column != "" {
		source, rest = "\x00"+n.column, "no more are announced; the column "+n.column+" has the rest"
	}
	if a.fromSource[source] > maxFromSource {
		return
	}
	details := strings.Join(n.notes, "; ")
	digest := sha256.Sum256([]byte(graph + "\x00" + details))
	if a.seen[digest] {
		return
	}
	if a.seen == nil {
		a.seen, a.fromSource = map[[sha256.Size]byte]bool{}, map[string]int{}
	}
	a.seen[digest] = true
	a.fromSource[source]++
	a.announced++
	switch {
	case a.announced > maxInAll:
		a.display("Note on "+n.name+" and later graphs", rest)
	case a.fromSource[source] > maxFromSource:
		a.display("Note on "+n.name+" and others like it", rest)
	default:
		a.display("Note on "+n.name, details)
	}
}

// origin returns the file that a spec reads, or "" if there is none, and the
// spec in a form that does not depend on how its path is spelt.
func origin(spec string) (source, graph string) {
	path, isFile := strings.CutPrefix(spec, "file:")
	if !isFile {
		return "", spec
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	folder, name := filepath.Split(path)
	name, _, _ = strings.Cut(name, "#")
	return folder + name, path
}
