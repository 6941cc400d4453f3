package notebook

import (
	_ "embed" // for the panel's script
	"fmt"
	"strings"
)

//go:embed panel.js
var panelScript string

// The panel starts out dead, and only its script brings it to life. So it says
// what to do wherever it is shown again: after a reload, or in a saved notebook.
// It hides the controls there, whose first positions need not fit the output.
const panelPage = `<div id="%[1]s" class="pushsum-controls" style="margin:6px 0">
<fieldset disabled aria-label="Controls" style="display:none;flex-wrap:wrap;gap:8px 24px;align-items:center;border:0;margin:0;padding:2px">
%[2]s<span><button type="button" name="cancel" disabled title="Abandon the choice that is being worked out (Esc)">Cancel</button>
<button type="button" name="done" title="End this cell, so that others can run">Done</button></span></fieldset>
<div role="status" style="min-height:1.6em;padding:2px">%[3]s</div></div>
<script>(%[4]s)("%[1]s")</script>`

func panel(id string, controls []Control) Output {
	var inputs strings.Builder
	for _, c := range controls {
		inputs.WriteString(`<label style="white-space:nowrap">` + Escape(c.Label) + " " + input(c) + "</label>")
	}
	return Output{HTML: Block("", fmt.Sprintf(panelPage, id, inputs.String(), afterLoss, panelScript))}
}

func input(c Control) string {
	label, value := Escape(c.Label), Escape(c.Options[c.Position])
	if c.Slider {
		return fmt.Sprintf(`<input type="range" aria-label="%s" min="0" max="%d" value="%d" aria-valuetext="%s" data-values="%s" style="vertical-align:middle;width:14em">`+
			` <output style="display:inline-block;min-width:4em">%[4]s</output>`,
			label, len(c.Options)-1, c.Position, value, Escape(strings.Join(c.Options, " ")))
	}
	var options strings.Builder
	for i, option := range c.Options {
		selected := ""
		if i == c.Position {
			selected = " selected"
		}
		fmt.Fprintf(&options, `<option value="%d"%s>%s</option>`, i, selected, Escape(option))
	}
	return `<select aria-label="` + label + `" style="max-width:24em">` + options.String() + "</select>"
}

// busyMark shows nothing itself, but tells the panel. Replacing the panel would take the keyboard's focus from it.
func busyMark(id string, busy bool) Output {
	return Output{HTML: fmt.Sprintf(`<script>document.getElementById("%s")?.markBusy?.(%t)</script>`, id, busy)}
}
