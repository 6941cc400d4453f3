// Package progress reports how far a long job has come. A job that ends
// within a second shows nothing.
package progress

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	firstReport = time.Second
	nextReport  = 500 * time.Millisecond
)

// State is one report on a job.
type State struct {
	ID          int64 // the same in all reports on one job
	Label       string
	Done, Total int64 // Total is 0 when it is unknown
	Elapsed     time.Duration
	Finished    bool
}

// Fraction returns the part of the job that is done, in [0, 1].
func (s State) Fraction() float64 {
	if s.Total <= 0 {
		return 0
	}
	return min(1, float64(s.Done)/float64(s.Total))
}

// Text describes the progress in words, such as "40%, 12s left".
func (s State) Text() string {
	elapsed := s.Elapsed.Round(time.Second)
	switch {
	case s.Total <= 0 && s.Done == 0: // a job that has no steps to count
		return fmt.Sprintf("%v so far", elapsed)
	case s.Total <= 0:
		return fmt.Sprintf("%d done in %v", s.Done, elapsed)
	case s.Finished || s.Done == 0:
		return fmt.Sprintf("%d%% in %v", int(100*s.Fraction()), elapsed)
	}
	const century = 100 * 365 * 24 * float64(time.Hour)
	left := time.Duration(min(float64(s.Elapsed)*(1/s.Fraction()-1), century))
	return fmt.Sprintf("%d%%, %v left", int(100*s.Fraction()), left.Round(time.Second))
}

var (
	displayLock sync.Mutex
	display     = toTerminal
	lastID      atomic.Int64
	reportAll   atomic.Bool
)

// SetDisplay sends all later reports to show, one at a time, in place of the
// terminal.
func SetDisplay(show func(State)) {
	displayLock.Lock()
	defer displayLock.Unlock()
	display = show
}

// Record returns the last report on each job that ends within work, however
// short, so that a test need not wait for one to show.
func Record(work func()) (ended []State) {
	displayLock.Lock()
	previous := display
	display = func(s State) {
		if s.Finished {
			ended = append(ended, s)
		}
	}
	displayLock.Unlock()
	reportAll.Store(true)
	defer SetDisplay(previous)
	defer reportAll.Store(false)
	work()
	return ended
}

// toTerminal redraws one line, and keeps logs and pipes clean.
func toTerminal(s State) {
	if info, err := os.Stderr.Stat(); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return
	}
	const width = 24
	filled := int(width * s.Fraction())
	fmt.Fprintf(os.Stderr, "\r%s [%s%s] %s\x1b[K", s.Label,
		strings.Repeat("#", filled), strings.Repeat("-", width-filled), s.Text())
	if s.Finished {
		fmt.Fprintln(os.Stderr)
	}
}

// A Bar follows one job. It is safe for concurrent use, and a nil Bar is silent.
type Bar struct {
	done  atomic.Int64
	start time.Time

	lock  sync.Mutex
	state State
	timer *time.Timer
	shown bool
}

// Start begins a job of total units of work.
func Start(label string, total int64) *Bar {
	b := &Bar{start: time.Now(), state: State{ID: lastID.Add(1), Label: label, Total: total}}
	b.lock.Lock()
	defer b.lock.Unlock()
	b.timer = time.AfterFunc(firstReport, b.tick)
	return b
}

// StartIfLong is Start for a job that is mostly too short to be worth a timer.
// Below a rough count of its inner steps, it allocates nothing and returns nil.
func StartIfLong(label string, total int64, innerSteps float64) *Bar {
	const fewSteps = 1e5
	if innerSteps < fewSteps {
		return nil
	}
	return Start(label, total)
}

// Add records units of finished work.
func (b *Bar) Add(units int64) {
	if b != nil {
		b.done.Add(units)
	}
}

// Done ends the job, whether or not its work is complete.
func (b *Bar) Done() {
	if b == nil {
		return
	}
	b.lock.Lock()
	defer b.lock.Unlock()
	b.timer.Stop()
	wasRunning := !b.state.Finished
	b.state.Finished = true
	if wasRunning && (b.shown || reportAll.Load()) {
		b.report()
	}
}

func (b *Bar) tick() {
	b.lock.Lock()
	defer b.lock.Unlock()
	if !b.state.Finished {
		b.shown = true
		b.report()
		b.timer.Reset(nextReport)
	}
}

func (b *Bar) report() {
	b.state.Done, b.state.Elapsed = b.done.Load(), time.Since(b.start)
	displayLock.Lock()
	defer displayLock.Unlock()
	display(b.state)
}
