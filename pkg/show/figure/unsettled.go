package figure

import (
	"pushsum/internal/engine/settling"
	"pushsum/internal/output/chart"
)

// flagUnsettled flags the rows, drawn at xs and ys, in which one of these columns
// comes from a simulation that has not settled.
func (b *builder) flagUnsettled(marks settling.Marks, xs, ys []float64, columns ...string) {
	if !marks.Cover(columns...) {
		return
	}
	for _, row := range marks.Rows {
		b.Flags = append(b.Flags, chart.Flag{X: xs[row], Y: ys[row]})
	}
	b.stepsToTry = max(b.stepsToTry, marks.StepsToTry)
}

func (b *builder) explainFlags() {
	if b.Flags != nil {
		b.addEntry(chart.Entry{Label: "not settled: " + settling.Advice(b.stepsToTry), Flag: true})
	}
}
