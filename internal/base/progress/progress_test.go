package progress

import (
	"testing"
	"time"
)

func TestText(t *testing.T) {
	for want, state := range map[string]State{
		"25%, 30s left": {Done: 1, Total: 4, Elapsed: 10 * time.Second},
		"100% in 2s":    {Done: 4, Total: 4, Elapsed: 2 * time.Second, Finished: true},
		"3s so far":     {Elapsed: 3 * time.Second},
		"7 done in 3s":  {Done: 7, Elapsed: 3 * time.Second},
	} {
		if got := state.Text(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestALongJobReportsAndEndsOnce(t *testing.T) {
	reports := make(chan State, 100)
	SetDisplay(func(s State) { reports <- s })
	defer SetDisplay(toTerminal)
	bar := Start("long", 4)
	bar.Add(1)
	if first := <-reports; first.Label != "long" || first.Finished {
		t.Errorf("the first report is %+v", first)
	}
	bar.Add(3)
	bar.Done()
	bar.Done()
	close(reports)
	finished := 0
	for report := range reports {
		if report.Finished && report.Done == 4 {
			finished++
		}
	}
	if finished != 1 {
		t.Errorf("%d final reports", finished)
	}
}
