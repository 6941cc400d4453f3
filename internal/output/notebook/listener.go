package notebook

import (
	"context"
	"errors"
	"os"
	"slices"
	"time"

	"pushsum/internal/base/stop"
)

// A report is the page's answer to a try at connecting, or its message about all
// of its controls. The page repeats that message to show that it is still there.
type report struct {
	Try       int
	Serial    int // reports can overtake each other inside GoNB
	Positions []int
	Hidden    bool   // the page is in a tab in the background
	Event     string // "done", "cancel", "gone", or empty
}

// A patience says how long to wait for each thing.
type patience struct {
	quick       time.Duration // a drawing that takes no longer gets no busy mark, and is never dropped
	page        time.Duration // for the page's next report
	hiddenPage  time.Duration // browsers run a hidden page's timers once a minute
	unstoppable time.Duration // for a last drawing to stop; GoNB kills a cell 5 s after an interrupt
}

var usualPatience = patience{quick: 500 * time.Millisecond, page: 20 * time.Second, hiddenPage: 150 * time.Second, unstoppable: 3 * time.Second}

const (
	afterDone = "Run this cell again to move the controls."
	afterLoss = "The controls have stopped, as the page was reloaded or did not answer. Run this cell again to restart them."
)

var (
	errAbandoned   = errors.New("this choice was abandoned")
	errUnstoppable = errors.New("the last choice was still being drawn and would not stop, so the cell ends here; run it again to restart the controls")
)

// A listener redraws as the page's reports come in.
type listener struct {
	controls   []Control
	redraw     func() []Output
	reports    <-chan report
	interrupts <-chan os.Signal
	patience   patience
	show       func([]Output)
	markBusy   func(bool)

	wanted    report   // the newest
	cancelled []int    // the positions that the reader gave up on
	drawing   *drawing // nil between two
}

// A drawing is one run of redraw. It reads the controls, so they stay put meanwhile.
type drawing struct {
	cancel          context.CancelCauseFunc
	outputs         chan []Output
	slow, abandoned bool
}

// listen returns the advice to show in place of the controls.
func (l *listener) listen() string {
	silence := time.NewTimer(l.patience.page)
	var turnsSlow <-chan time.Time
	var drawn <-chan []Output
	for stale := false; ; {
		select {
		case <-l.interrupts:
			return afterDone
		case <-silence.C:
			return afterLoss
		case r := <-l.reports:
			switch r.Event {
			case "done":
				return afterDone
			case "gone":
				return afterLoss
			}
			l.take(r)
			if silence.Reset(l.patience.page); l.wanted.Hidden {
				silence.Reset(l.patience.hiddenPage)
			}
		case <-turnsSlow:
			l.drawing.slow = true
			l.markBusy(true)
		case outputs := <-drawn:
			stale, turnsSlow, drawn = l.present(outputs), nil, nil
		}
		moved := differ(l.controls, l.wanted.Positions)
		switch d := l.drawing; {
		case d == nil && (moved || stale):
			move(l.controls, l.wanted.Positions)
			l.drawing, l.cancelled = startDrawing(l.redraw), nil
			stale, turnsSlow, drawn = false, time.After(l.patience.quick), l.drawing.outputs
		case d != nil && (moved && d.slow || l.cancelled != nil):
			d.abandon()
		}
	}
}

func (l *listener) take(r report) {
	if r.Serial > l.wanted.Serial {
		l.wanted = r
	}
	if r.Event == "cancel" && l.drawing != nil {
		l.cancelled = r.Positions
	}
}

// present ends a drawing, and reports whether the results on the page are now out of date.
func (l *listener) present(outputs []Output) (stale bool) {
	d := l.drawing
	l.drawing = nil
	if d.slow {
		l.markBusy(false)
	}
	switch {
	case !d.abandoned:
		l.show(outputs)
	case slices.Equal(l.cancelled, l.wanted.Positions):
		move(l.controls, l.cancelled)
		l.show([]Output{Note(Neutral, "This choice was cancelled", "Move a control to try another.")})
	default:
		return true
	}
	return false
}

// finish stops the last drawing, whose results would not belong to the controls'
// positions. It reports false if that drawing goes on.
func (l *listener) finish() bool {
	if l.drawing == nil {
		return true
	}
	l.drawing.abandon()
	l.show([]Output{Note(Neutral, "This choice was not finished", "")})
	select {
	case <-l.drawing.outputs:
		return true
	case <-time.After(l.patience.unstoppable):
		return false
	}
}

func startDrawing(redraw func() []Output) *drawing {
	ctx, cancel := context.WithCancelCause(context.Background())
	d := &drawing{cancel: cancel, outputs: make(chan []Output, 1)}
	go func() {
		var outputs []Output
		stop.Within(ctx, func() { outputs = redraw() })
		d.outputs <- outputs
	}()
	return d
}

func (d *drawing) abandon() {
	d.abandoned = true
	d.cancel(errAbandoned)
}

// differ reports whether move would change a control.
func differ(controls []Control, positions []int) bool { return move(slices.Clone(controls), positions) }

// move sets the controls' positions, and reports whether any changed.
func move(controls []Control, positions []int) (moved bool) {
	for i, position := range positions[:min(len(positions), len(controls))] {
		if c := &controls[i]; position != c.Position && position >= 0 && position < len(c.Options) {
			c.Position, moved = position, true
		}
	}
	return moved
}
