package figure_test

import (
	"fmt"

	"pushsum/pkg/graphs"
	"pushsum/pkg/show/figure"
)

// In a notebook these examples show pictures. Elsewhere they print one line.
func ExamplePlot() {
	figure.Plot(graphs.Hypercube(8).Spectrum(), "nu", "multiplicity")
	// Output: [figure: multiplicity against ν]
}

func ExamplePanels() {
	g := graphs.Petersen()
	spectrum := figure.Scatter(g.Spectrum(), "lambda", "multiplicity").VLine(0, "")
	figure.Panels(figure.Graph(g), spectrum).Title("The Petersen graph").Show()
	// Output: [figure: a graph on 10 vertices; multiplicity against eigenvalue λ]
}

func ExampleFigure_Err() {
	fmt.Println(figure.Scatter(graphs.Cycle(5).Edges(), "from", "until").Err())
	// Output: show: no column "until"; the frame has from, to, weight
}
