package recipes

import (
	"fmt"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
)

// sensorField lists the links of a random geometric graph. With this seed two
// sensors hear only each other, so the notebook has a disconnected file to mend.
func sensorField() dataframe.DataFrame {
	edges := graphs.RandomGeometric(100, 0.16, 5).Edges()
	if edges.Err != nil {
		return edges
	}
	name := func(vertex float64) string { return fmt.Sprintf("s%03.0f", vertex+1) }
	links, to := frame.NewTable("source", "target"), edges.Col("to").Float()
	for i, from := range edges.Col("from").Float() {
		links.Add(name(from), name(to[i]))
	}
	return links.Frame()
}
