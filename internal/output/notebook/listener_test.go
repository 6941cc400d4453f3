package notebook

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"pushsum/internal/base/stop"
)

// A pageMove is a report that the page sends some time after the one before.
type pageMove struct {
	after time.Duration
	report
}

func choose(after time.Duration, serial, position int, event string) pageMove {
	return pageMove{after, report{Serial: serial, Positions: []int{position}, Event: event}}
}

// play returns all that the reader sees, each with its time, on a clock that only pretends.
func play(moves ...pageMove) string {
	start, reports := time.Now(), make(chan report, len(moves))
	var seen []string
	see := func(what any) { seen = append(seen, fmt.Sprint(time.Since(start), " ", what)) }
	controls := []Control{{Options: []string{"first", "quick", "slow", "stubborn"}}}
	l := listener{
		controls: controls, reports: reports, patience: usualPatience,
		show:     func(outputs []Output) { see(strings.Split(outputs[0].Text, ":")[0]) },
		markBusy: func(busy bool) { see(map[bool]string{true: "busy", false: "idle"}[busy]) },
		redraw: func() []Output {
			choice := controls[0].Options[controls[0].Position]
			switch choice {
			case "slow":
				select {
				case <-time.After(10 * time.Second):
				case <-stop.Context().Done():
				}
			case "stubborn":
				time.Sleep(10 * time.Second)
			default:
				time.Sleep(100 * time.Millisecond)
			}
			return []Output{{Text: choice}}
		},
	}
	go func() {
		for _, m := range moves {
			time.Sleep(m.after)
			reports <- m.report
		}
	}()
	see(map[string]string{afterDone: "done", afterLoss: "lost"}[l.listen()])
	if !l.finish() {
		see("goes on")
	}
	time.Sleep(time.Hour)
	return strings.Join(seen, ", ")
}

func TestWhatTheReaderSees(t *testing.T) {
	const s, ms = time.Second, time.Millisecond
	for name, c := range map[string]struct {
		moves []pageMove
		want  string
	}{
		"a quick choice has no busy mark": {[]pageMove{choose(0, 1, 1, ""), choose(s, 2, 1, "done")}, "100ms quick, 1s done"},
		"a slow one has":                  {[]pageMove{choose(0, 1, 2, ""), choose(11*s, 2, 2, "done")}, "500ms busy, 10s idle, 10s slow, 11s done"},
		"a drag finishes each quick drawing, and skips to the newest": {
			[]pageMove{choose(0, 1, 1, ""), choose(10*ms, 3, 0, ""), choose(10*ms, 2, 2, ""), choose(s, 4, 0, "done")}, "100ms quick, 200ms first, 1.02s done"},
		"moving on abandons": {[]pageMove{choose(0, 1, 2, ""), choose(2*s, 2, 1, ""), choose(s, 3, 1, "done")}, "500ms busy, 2s idle, 2.1s quick, 3s done"},
		"a cancelled choice stays so": {
			[]pageMove{choose(0, 1, 2, ""), choose(2*s, 2, 2, "cancel"), choose(s, 3, 2, ""), choose(s, 4, 1, ""), choose(s, 5, 1, "done")},
			"500ms busy, 2s idle, 2s This choice was cancelled, 4.1s quick, 5s done"},
		"cancel with nothing to cancel": {[]pageMove{choose(0, 1, 0, "cancel"), choose(s, 2, 1, ""), choose(s, 3, 1, "done")}, "1.1s quick, 2s done"},
		"coming back to an abandoned choice draws it again": {
			[]pageMove{choose(0, 1, 3, ""), choose(s, 2, 1, ""), choose(s, 3, 3, ""), choose(19*s, 4, 3, "done")},
			"500ms busy, 10s idle, 10.5s busy, 20s idle, 20s stubborn, 21s done"},
		"a reload ends a drawing":   {[]pageMove{choose(0, 1, 2, ""), choose(s, 2, 2, "gone")}, "500ms busy, 1s lost, 1s This choice was not finished"},
		"a drawing that cannot end": {[]pageMove{choose(0, 1, 3, ""), choose(s, 2, 3, "done")}, "500ms busy, 1s done, 1s This choice was not finished, 4s goes on"},
		"a page that falls silent":  {[]pageMove{choose(15*s, 1, 0, "")}, "35s lost"},
		"a hidden page has longer":  {[]pageMove{{s, report{Serial: 1, Hidden: true}}, {60 * s, report{Serial: 2, Hidden: true}}}, "3m31s lost"},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				if got := play(c.moves...); got != c.want {
					t.Errorf("got  %s\nwant %s", got, c.want)
				}
			})
		})
	}
}
