package notebook

import (
	"fmt"

	"pushsum/internal/base/printable"
	"pushsum/internal/base/progress"
)

func init() {
	if Running() {
		cell := NewID()
		progress.SetDisplay(func(s progress.State) { Update(fmt.Sprint(cell, "-", s.ID), progressBar(s)) })
	}
}

// progressBar draws a running job. A finished one leaves nothing behind, so
// that saved notebooks hold results only.
func progressBar(s progress.State) Output {
	if s.Finished {
		return Output{}
	}
	value := ""
	if s.Total > 0 {
		value = fmt.Sprintf(` value="%.3f"`, s.Fraction())
	}
	return Output{
		Text: printable.Line(s.Label) + ": " + s.Text(),
		HTML: Block("", Escape(s.Label)+` <progress class="pushsum-progress"`+value+` style="vertical-align:middle"></progress> `+s.Text()),
	}
}
