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

// A report is the page's answer to a try at connecting, or its message about all of its controls.
type report struct {
	Try       int
	Serial    int // reports can overtake each other inside GoNB
	Positions []int
	Done      bool
}

// Interact shows the controls above first, and replaces first with what redraw
// returns whenever they move. It ends when the reader presses Done or
// interrupts the kernel, or as soon as it is clear that there is no reader.
//
// GoNB's own widgets wait for ever when no browser answers, so these use the
// channel beneath them.
func Interact(controls []Control, first []Output, redraw func() []Output) {
	if !Running() || os.Getenv(StaticVariable) != "" {
		Show(summary(controls))
		for _, out := range first {
			Show(out)
		}
		return
	}
	id := NewID()
	Update(id, connecting())
	shown := replace(id, first, 0)
	defer func() { Update(id, summary(controls)) }()

	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	reports, connected := connect(id, interrupts)
	if !connected {
		return
	}
	Update(id, Output{HTML: controlsHTML(id, controls)})

	var latest report
	for !latest.Done {
		select {
		case <-interrupts:
			return
		case r := <-reports:
			latest = newest(latest, r, reports)
		}
		if move(controls, latest.Positions) {
			shown = replace(id, redraw(), shown)
		}
	}
}

// newest skips the reports that piled up during a redraw.
func newest(latest, next report, waiting <-chan report) report {
	for {
		if next.Serial > latest.Serial {
			latest = next
		}
		select {
		case next = <-waiting:
		default:
			return latest
		}
	}
}

// move sets the controls' positions, and reports whether any changed.
func move(controls []Control, positions []int) (moved bool) {
	for i, position := range positions[:min(len(positions), len(controls))] {
		if c := &controls[i]; position != c.Position && position >= 0 && position < len(c.Options) {
			c.Position, moved = position, true
		}
	}
	return moved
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

func summary(controls []Control) Output {
	settings := make([]string, len(controls))
	for i, c := range controls {
		const longest = 120 // a graph's spec may list thousands of weights
		settings[i] = c.Label + " = " + suffix.Shorten(c.Options[c.Position], longest)
	}
	return Note(Neutral, strings.Join(settings, ", "), "Run this cell in JupyterLab to move the controls.")
}

func controlsHTML(id string, controls []Control) string {
	var b strings.Builder
	for _, c := range controls {
		b.WriteString(`<label style="white-space:nowrap">` + Escape(c.Label) + " ")
		if c.Slider {
			fmt.Fprintf(&b, `<input type="range" min="0" max="%d" value="%d" data-values="%s" style="vertical-align:middle;width:14em">`+
				` <output style="display:inline-block;min-width:4em">%s</output>`,
				len(c.Options)-1, c.Position, Escape(strings.Join(c.Options, " ")), Escape(c.Options[c.Position]))
		} else {
			b.WriteString(`<select style="max-width:24em">`)
			for i, option := range c.Options {
				selected := ""
				if i == c.Position {
					selected = " selected"
				}
				fmt.Fprintf(&b, `<option value="%d"%s>%s</option>`, i, selected, Escape(option))
			}
			b.WriteString("</select>")
		}
		b.WriteString("</label>")
	}
	return Block("", fmt.Sprintf(controlsPage, id, b.String()))
}

const controlsPage = `<div id="%[1]s" class="pushsum-controls" style="display:flex;flex-wrap:wrap;gap:8px 24px;align-items:center;margin:6px 0">
%[2]s<button type="button" title="End this cell, so that others can run">Done</button></div>
<script>(() => {
  const panel = document.getElementById("%[1]s");
  if (!panel || !globalThis.gonb_comm) return;
  const inputs = [...panel.querySelectorAll("input, select")];
  const send = (done) => {
    globalThis.pushsumSerial = (globalThis.pushsumSerial ?? 0) + 1;
    gonb_comm.send(panel.id, JSON.stringify({Serial: pushsumSerial, Positions: inputs.map((input) => +input.value), Done: done}));
  };
  for (const input of inputs) input.addEventListener("input", () => {
    if (input.dataset.values) input.nextElementSibling.textContent = input.dataset.values.split(" ")[input.value];
    send(false);
  });
  panel.querySelector("button").addEventListener("click", () => send(true));
})();</script>`
