package study_test

import (
	"context"
	"errors"
	"fmt"
	"syscall"
	"testing"
	"time"

	"pushsum/pkg/study"
)

// A stopper starts a study and stops it once ready is true. It reports false if the study ended first.
type stopper func(t *testing.T, p study.Plan, dir string, ready func() bool) bool

func byContext(t *testing.T, p study.Plan, dir string, ready func() bool) bool {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	go func() {
		for ctx.Err() == nil && !ready() {
			time.Sleep(2 * time.Millisecond)
		}
		stop()
	}()
	err := study.Run(p, study.Settings{Dir: dir, Workers: 1, Quiet: true, Context: ctx}).Err
	if err != nil && !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	return err != nil
}

func bySignal(t *testing.T, p study.Plan, dir string, ready func() bool) bool {
	run := command("--out", dir, "--workers", "1", save(t, p)).start(t)
	if run.until(ready) {
		_ = run.Process.Signal(syscall.SIGINT) // it may have just ended
	}
	if <-run.ended; run.ProcessState.Success() {
		return false
	}
	run.expect(t, 130, "the same command resumes")
	return true
}

func TestAStoppedBoundIsComputedOnResuming(t *testing.T) {
	for name, stop := range map[string]stopper{"Context": byContext, "SIGINT": bySignal} {
		t.Run(name, func(t *testing.T) {
			inTime(t, 120, func(vertices int) bool {
				dir := t.TempDir()
				p := study.Plan{Graphs: []string{"path:5", fmt.Sprintf("grid:4x%d", vertices/4)}, Protocols: []string{"async"}, Best: true}
				inSecondBound := func() bool {
					if records(dir, "") == 0 {
						return false
					}
					time.Sleep(30 * time.Millisecond)
					return true
				}
				if !stop(t, p, dir, inSecondBound) || records(dir, "") == 2 && succeeded(dir) {
					return false
				}
				command("--out", dir, save(t, p)).expect(t, 0, tally(1, 1))
				expectResults(t, dir, leftAlone(t, p))
				return true
			})
		})
	}
}

// succeeded reports whether all of a folder's points have a result, and none a failure.
func succeeded(dir string) bool {
	for _, reason := range study.Collect(dir).Col("error").Records() {
		if reason != "" {
			return false
		}
	}
	return true
}
