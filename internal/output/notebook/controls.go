package notebook

import (
	"fmt"
	"os"
	"os/signal"
	"strings"

	"pushsum/internal/graph/suffix"
)

// StaticVariable names the environment variable that says no browser is attached.
const StaticVariable = "PUSHSUM_STATIC"

// A Control selects one of its options by position.
type Control struct {
	Label    string
	Options  []string
	Position int
	Slider   bool // else a menu
}

// Interact shows the controls above first, and replaces first with what redraw
// returns whenever they move. It ends when the reader presses Done or
// interrupts the kernel, or as soon as it is clear that there is no reader.
//
// GoNB's own widgets wait for ever when no browser answers, so these use the
// channel beneath them.
func Interact(controls []Control, first []Output, redraw func() []Output) {
	const needsLab = "Run this cell in JupyterLab to move the controls."
	if !Running() || os.Getenv(StaticVariable) != "" {
		Show(summary(controls, needsLab))
		for _, out := range first {
			Show(out)
		}
		return
	}
	id := NewID()
	Update(id, connecting())
	shown := replace(id, first, 0)

	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	reports, connected := connect(id, interrupts)
	if !connected {
		Update(id, summary(controls, needsLab))
		return
	}
	Update(id, panel(id, controls))
	l := listener{
		controls: controls, redraw: redraw, reports: reports, interrupts: interrupts, patience: usualPatience,
		show:     func(outputs []Output) { shown = replace(id, outputs, shown) },
		markBusy: func(busy bool) { Update(id+"-busy", busyMark(id, busy)) },
	}
	ending := l.listen()
	Update(id, summary(controls, ending))
	if !l.finish() {
		exit(errUnstoppable)
	}
}

// replace puts outputs in the places of those shown before, and returns their number.
func replace(id string, outputs []Output, before int) int {
	for i := range max(before, len(outputs)) {
		var out Output
		if i < len(outputs) {
			out = outputs[i]
		}
		Update(fmt.Sprint(id, "-", i), out)
	}
	return len(outputs)
}

func summary(controls []Control, advice string) Output {
	settings := make([]string, len(controls))
	for i, c := range controls {
		const longest = 120 // a graph's spec may list thousands of weights
		settings[i] = c.Label + " = " + suffix.Shorten(c.Options[c.Position], longest)
	}
	return Note(Neutral, strings.Join(settings, ", "), advice)
}
