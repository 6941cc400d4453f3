package panel

import (
	"context"

	"pushsum/internal/base/parallel"
)

// sharedFrom is the number of panels from which a pass over a matrix takes
// clearly longer than waking another core.
const sharedFrom = 22

func (l Layout) workers() int {
	if l.Panels < sharedFrom {
		return 1
	}
	return parallel.Workers(l.Panels)
}

// EachPanel calls do for every panel, on all cores if the matrix is large.
func (l Layout) EachPanel(do func(j int)) {
	if l.Panels < sharedFrom { // tiny matrices come here very often
		for j := range l.Panels {
			do(j)
		}
		return
	}
	parallel.Sweep(l.workers(), l.Panels, func(_, j int) { do(j) })
}

// Work is the space for multiplying a packed matrix from both sides.
type Work struct {
	Full    []float64 // a full matrix
	Scratch []Scratch // one for each core that takes part
	panels  int
}

// A Scratch is two panels.
type Scratch struct{ First, Second []float64 }

// NewWork allocates that space.
func (l Layout) NewWork() Work {
	w := Work{Full: make([]float64, l.FullSize()), panels: l.Panels}
	for range l.workers() {
		w.Scratch = append(w.Scratch, Scratch{make([]float64, l.PanelSize()), make([]float64, l.PanelSize())})
	}
	return w
}

// EachPanel is [Layout.EachPanel] with a Scratch for each call. It stops early
// with the cause of a context that has ended.
func (w Work) EachPanel(ctx context.Context, do func(j int, s Scratch)) error {
	return parallel.Stoppable(ctx, len(w.Scratch), w.panels, func(worker, j int) { do(j, w.Scratch[worker]) })
}
